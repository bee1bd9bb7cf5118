#include "numerics/boundary_series.h"

#include "numerics/lanes.h"

#include <stdlib.h>

enum { MOST_TERMS = 4000 };
#define MOST_CANCELLATION 16

/* The sum of terms t_n = a_n x^n, with x^j times its derivative j. */
typedef struct {
  int count, negligible;
  ghz_complex d[GHZ_DERIVATIVES];
  double magnitude; /* of the terms, without their signs */
} partial_sum;

/* True once three terms in a row have changed nothing, as then no later one can. */
GHZ_INLINE bool add_term(partial_sum *sum, ghz_complex term, int n)
{
  sum->magnitude += ghz_size(term);
  for (int j = 0; j + 1 < sum->count; j++) {
    sum->d[j] += term;
    term *= n - j;
  }
  ghz_complex *highest = &sum->d[sum->count - 1];
  *highest += term;
  const bool small = ghz_size(term) <= DBL_EPSILON / 8 * ghz_size(*highest);
  sum->negligible = small ? sum->negligible + 1 : 0;
  return sum->negligible >= 3 && abs(n) > sum->count;
}

static bool finish(const partial_sum *sum, ghz_complex x, ghz_complex factor, ghz_complex *d,
                   int *exponent)
{
  if (sum->negligible < 3 || !isfinite(sum->magnitude) ||
      sum->magnitude > MOST_CANCELLATION * ghz_size(sum->d[0])) {
    return false;
  }
  (void)frexp(sum->magnitude, exponent);
  for (int j = 0; j < sum->count; j++, factor /= x) {
    d[j] = factor * ghz_scaled(sum->d[j], -*exponent);
  }
  return true;
}

/* The operator takes x^n to the sum over j = 0..3 of image(n, j) x^(n+1-j). */
GHZ_INLINE ghz_complex image(const ghz_ode *e, double n, int j)
{
  switch (j) {
  case 0: return e->p1[2] * n + e->p0[1];
  case 1: return e->p2[2] * (n * (n - 1)) + e->p1[1] * n + e->p0[0];
  case 2: return e->p2[1] * (n * (n - 1)) + e->p1[0] * n;
  default: return e->p2[0] * (n * (n - 1));
  }
}

GHZ_INLINE ghz_complex inverse(ghz_complex z)
{
  return conj(z) * (1 / (creal(z) * creal(z) + cimag(z) * cimag(z)));
}

bool ghz_series_at_zero(const ghz_ode *ode, double x, int count, ghz_complex *d, int *exponent)
{
  partial_sum sum = {.count = count};
  ghz_complex before = 0, term = 1;
  for (int n = 0; n < MOST_TERMS && !add_term(&sum, term, n); n++) {
    const ghz_complex factor = -x * inverse(image(ode, n + 1, 2));
    const ghz_complex next = factor * (image(ode, n, 1) * term + x * image(ode, n - 1, 0) * before);
    before = term;
    term = next;
  }
  return finish(&sum, x, 1, d, exponent);
}

/* Stops at a term that would overflow, which leaves the sum unfinished. */
GHZ_INLINE partial_sum sum_at_infinity(const ghz_ode *ode, int power, ghz_complex u, int count)
{
  const bool regular = ode->p1[2] == 0; /* then image 0 vanishes, and image 1 leads */
  partial_sum sum = {.count = count};
  ghz_complex t[3] = {1, 0, 0}; /* the terms n, n + 1 and n + 2 */
  for (int n = power; n > power - MOST_TERMS && ghz_size(t[0]) < 1e280 && !add_term(&sum, t[0], n);
       n--) {
    /* The ratios do not wait for the terms, so successive terms overlap in the processor. */
    const ghz_complex ratio = -u * inverse(image(ode, n - 1, regular));
    const ghz_complex first = ratio * image(ode, n, 1 + regular),
                      second = ratio * u * image(ode, n + 1, 2 + regular);
    const ghz_complex earlier =
        second * t[1] + (regular ? 0 : ratio * u * u * image(ode, n + 2, 3) * t[2]);
    t[2] = t[1];
    t[1] = t[0];
    t[0] = first * t[0] + earlier;
  }
  return sum;
}

/* The start of every path asks for a value and a slope, so that case is compiled apart. */
GHZ_KERNEL partial_sum start_at_infinity(const ghz_ode *ode, int power, ghz_complex u)
{
  return sum_at_infinity(ode, power, u, 2);
}

bool ghz_series_at_infinity(const ghz_ode *ode, int power, ghz_complex x, int count, ghz_complex *d,
                            int *exponent)
{
  const ghz_complex u = inverse(x);
  const partial_sum sum =
      count == 2 ? start_at_infinity(ode, power, u) : sum_at_infinity(ode, power, u, count);
  int scale = 0;
  (void)frexp(ghz_size(x), &scale);
  ghz_complex leading = 1;
  const ghz_complex base = power > 0 ? ghz_scaled(x, -scale) : ghz_scaled(u, scale);
  for (int i = 0; i < abs(power); i++) { leading *= base; }
  if (!finish(&sum, x, leading, d, exponent)) { return false; }
  *exponent += power * scale;
  return true;
}
