#include "numbers.h"

#include "base/parameters.h"

#include <stdio.h>
#include <string.h>

static char current_case[200];

double draw_between(uint64_t *seed, double low, double high)
{
  return low + (high - low) * ldexp((double)(draw_bits(seed) >> 11), -53);
}

ghz_complex draw_complex(uint64_t *seed)
{
  const double real = draw_between(seed, -1, 1);
  return ghz_rectangular(real, draw_between(seed, -1, 1));
}

ghz_jet draw_jet(uint64_t *seed)
{
  const ghz_complex value = draw_complex(seed), d1 = draw_complex(seed);
  return (ghz_jet){value, d1, draw_complex(seed)};
}

void in_case(const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(current_case, sizeof current_case, format, arguments);
  va_end(arguments);
}

void compare(ghz_complex got, ghz_complex wanted, double allowed, const char *file, int line)
{
  if (cabs(got - wanted) <= allowed && isfinite(allowed)) { return; }
  print_error("%s\n  got    %.17g %+.17gi\n  wanted %.17g %+.17gi\n  off by %.2g, allowed %.2g\n",
              current_case, creal(got), cimag(got), creal(wanted), cimag(wanted),
              cabs(got - wanted), allowed);
  _fail(file, line);
}

void compare_jets(ghz_jet got, ghz_jet wanted, double allowed, const char *file, int line)
{
  compare(got.value, wanted.value, allowed, file, line);
  compare(got.d1, wanted.d1, allowed, file, line);
  compare(got.d2, wanted.d2, allowed, file, line);
}

void evaluate_series(const ghz_complex *series, size_t n, double from, double to, double x,
                     size_t count, ghz_complex *derivatives)
{
  const double half_width = (to - from) / 2, t = ((x - from) - (to - x)) / (to - from);
  ghz_complex c[GHZ_TERMS_MOST];
  memcpy(c, series, n * sizeof *c);
  for (size_t d = 0; d < count; d++) {
    /* Clenshaw's sum; meanwhile c becomes the derivative, by c'_(k-1) = c'_(k+1) + 2 k c_k. */
    ghz_complex b[2] = {0, 0}, slope[2] = {0, 0};
    for (size_t k = n - 1; k > 0; k--) {
      const ghz_complex next_b = c[k] + 2 * t * b[0] - b[1];
      const ghz_complex next_slope = slope[1] + 2 * (double)k / half_width * c[k];
      c[k] = slope[0];
      b[1] = b[0];
      b[0] = next_b;
      slope[1] = slope[0];
      slope[0] = next_slope;
    }
    derivatives[d] = c[0] + t * b[0] - b[1];
    c[0] = slope[0] / 2.0;
  }
}
