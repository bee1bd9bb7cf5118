#include "numerics/boundary_series.h"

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
static bool add_term(partial_sum *sum, ghz_complex term, int n)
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
static inline ghz_complex image(const ghz_ode *e, double n, int j)
{
  switch (j) {
  case 0: return e->p1[2] * n + e->p0[1];
  case 1: return e->p2[2] * (n * (n - 1)) + e->p1[1] * n + e->p0[0];
  case 2: return e->p2[1] * (n * (n - 1)) + e->p1[0] * n;
  default: return e->p2[0] * (n * (n - 1));
  }
}

static inline ghz_complex inverse(ghz_complex z)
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

bool ghz_series_at_infinity(const ghz_ode *ode, int power, ghz_complex x, int count, ghz_complex *d,
                            int *exponent)
{
  const bool regular = ode->p1[2] == 0; /* then image 0 vanishes, and image 1 leads */
  const ghz_complex u = inverse(x);
  partial_sum sum = {.count = count};
  ghz_complex t[3] = {1, 0, 0}; /* the terms n, n + 1 and n + 2 */
  for (int n = power; n > power - MOST_TERMS && !add_term(&sum, t[0], n); n--) {
    const ghz_complex rest = regular ? image(ode, n, 2) * t[0] + u * image(ode, n + 1, 3) * t[1]
                                     : image(ode, n, 1) * t[0] + u * image(ode, n + 1, 2) * t[1] +
                                           u * u * image(ode, n + 2, 3) * t[2];
    t[2] = t[1];
    t[1] = t[0];
    t[0] = -u * inverse(regular ? image(ode, n - 1, 1) : image(ode, n - 1, 0)) * rest;
    if (!(ghz_size(t[0]) < 1e280)) { return false; }
  }
  int scale = 0;
  (void)frexp(ghz_size(x), &scale);
  ghz_complex leading = 1;
  const ghz_complex base = power > 0 ? ghz_scaled(x, -scale) : ghz_scaled(u, scale);
  for (int i = 0; i < abs(power); i++) { leading *= base; }
  if (!finish(&sum, x, leading, d, exponent)) { return false; }
  *exponent += power * scale;
  return true;
}
