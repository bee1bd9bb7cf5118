#include "cli/results/digits.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>

/* (units +- bound) * 10^place */
typedef struct {
  long long units;
  int bound, place;
} rounded;

static rounded round_to_error(double value, double uncertainty)
{
  /* No double has more than 17 digits, however small the error is said to be. */
  int place = (int)floor(log10(fmax(uncertainty, 1e-16 * fabs(value))));
  for (;; place++) {
    const long double unit = powl(10, place), exact = fabs(value) / unit, units = roundl(exact);
    const long double bound = ceill(uncertainty / unit + fabsl(exact - units));
    if (bound < 10) { return (rounded){(long long)units, (int)bound, place}; }
  }
}

bool cli_digits_need_exponent(double value) { return fabs(value) < 1e-4 || fabs(value) >= 10; }

cli_digits cli_digits_of(double value, double uncertainty, bool forces_exponent)
{
  cli_digits result = {"unknown"};
  if (!isfinite(value) || !isfinite(uncertainty)) { return result; }
  if (uncertainty <= 0) {
    snprintf(result.text, sizeof result.text, "%s", ghz_number_write(value).text);
    return result;
  }
  const rounded r = round_to_error(value, uncertainty);
  char digits[21];
  const int count = snprintf(digits, sizeof digits, "%lld", r.units);
  const int exponent = r.place + count - 1;
  const char *sign = value < 0 && r.units > 0 ? "-" : "";
  if (!forces_exponent && exponent < 0 && exponent >= -4) {
    snprintf(result.text, sizeof result.text, "%s0.%.*s%s(%d)", sign, -exponent - 1, "000", digits,
             r.bound);
  } else {
    const int used = snprintf(result.text, sizeof result.text, "%s%c%s%s(%d)", sign, digits[0],
                              count > 1 ? "." : "", digits + 1, r.bound);
    if (forces_exponent || exponent != 0) {
      snprintf(result.text + used, sizeof result.text - (size_t)used, "e%+03d", exponent);
    }
  }
  return result;
}
