#include "numerics/boundary_series.h"

#include "numerics/pair.h"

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

static bool finish(const partial_sum *sum, ghz_complex over_x, ghz_complex factor, ghz_complex *d,
                   int *exponent)
{
  if (sum->negligible < 3 || !isfinite(sum->magnitude) ||
      sum->magnitude > MOST_CANCELLATION * ghz_size(sum->d[0])) {
    return false;
  }
  (void)frexp(sum->magnitude, exponent);
  for (int j = 0; j < sum->count; j++, factor *= over_x) {
    d[j] = factor * ghz_scaled(sum->d[j], -*exponent);
  }
  return true;
}

/* The operator takes x^n to the sum over j = 0..3 of image(n, j) x^(n+1-j). */
GHZ_INLINE ghz_pair image(const ghz_ode *e, ghz_lanes n, int j)
{
  ghz_pair sum = ghz_pair_of(j == 0 || j == 1 ? e->p0[1 - j] : 0);
  if (j >= 0 && j <= 2) { sum = ghz_pair_scale_add(n, ghz_pair_of(e->p1[2 - j]), sum); }
  if (j >= 1 && j <= 3) { sum = ghz_pair_scale_add(n * (n - 1), ghz_pair_of(e->p2[3 - j]), sum); }
  return sum;
}

/* The series of x^first, x^(first + way), ..., where z = x^way. Image `leading` of each term
 * cancels other images of the three before it. Their ratios do not wait for the terms, and so are
 * found for several at once. Stops at a term that would overflow, which leaves the sum unfinished.
 */
GHZ_INLINE partial_sum sum_series(const ghz_ode *ode, int first, int way, int leading,
                                  ghz_complex z, int terms, int count)
{
  partial_sum sum = {.count = count};
  ghz_complex t[3] = {1, 0, 0}; /* the latest first */
  for (int n = first; abs(n - first) < terms && ghz_size(t[0]) < 1e250;) {
    const ghz_lanes next = n + way * (ghz_lanes){1, 2, 3, 4};
    ghz_pair factor = ghz_pair_times(-1, ghz_pair_inverse(image(ode, next, leading))), ratio[3];
    GHZ_UNROLL
    for (int k = 1; k <= 3; k++) {
      factor = ghz_pair_mul(factor, ghz_pair_of(z));
      ratio[k - 1] = ghz_pair_mul(factor, image(ode, next - way * k, leading - way * k));
    }
    GHZ_UNROLL
    for (size_t i = 0; i < GHZ_LANES; i++, n += way) {
      if (add_term(&sum, t[0], n)) { return sum; }
      ghz_complex earlier = ghz_pair_get(&ratio[1], i) * t[1];
      if (leading == 0) { earlier += ghz_pair_get(&ratio[2], i) * t[2]; }
      t[2] = t[1];
      t[1] = t[0];
      t[0] = ghz_pair_get(&ratio[0], i) * t[0] + earlier;
    }
  }
  return sum;
}

/* The start of every path asks for a value and a slope, so that case is compiled apart. */
GHZ_KERNEL void sum_at_zero(const ghz_ode *ode, double x, int count, partial_sum *sum)
{
  *sum = count == 2 ? sum_series(ode, 0, 1, 2, x, MOST_TERMS, 2)
                    : sum_series(ode, 0, 1, 2, x, MOST_TERMS, count);
}

bool ghz_series_at_zero(const ghz_ode *ode, double x, int count, ghz_complex *d, int *exponent)
{
  partial_sum sum;
  sum_at_zero(ode, x, count, &sum);
  return finish(&sum, 1 / x, 1, d, exponent);
}

GHZ_KERNEL void sum_at_infinity(const ghz_ode *ode, int power, ghz_complex u, int count,
                                partial_sum *sum)
{
  if (ode->p1[2] == 0) { /* then image 0 vanishes, and the series converges */
    *sum = sum_series(ode, power, -1, 1, u, MOST_TERMS, count);
    return;
  }
  /* The ratio of terms tends to (p2[2] n^2 + p1[1] n + p0[0]) u / (p1[2] n), so from here on they
   * only grow. */
  const double a = ghz_size(ode->p2[2]), b = ghz_size(ode->p1[2]) / ghz_size(u);
  const double turn = (1.5 * b + ghz_size(ode->p1[1])) / a + sqrt(ghz_size(ode->p0[0]) / a);
  const int terms = turn < MOST_TERMS ? (int)turn + GHZ_DERIVATIVES : MOST_TERMS;
  *sum = count == 2 ? sum_series(ode, power, -1, 0, u, terms, 2)
                    : sum_series(ode, power, -1, 0, u, terms, count);
}

bool ghz_series_at_infinity(const ghz_ode *ode, int power, ghz_complex x, int count, ghz_complex *d,
                            int *exponent)
{
  const ghz_complex u = conj(x) * (1 / (creal(x) * creal(x) + cimag(x) * cimag(x)));
  partial_sum sum;
  sum_at_infinity(ode, power, u, count, &sum);
  int scale = 0;
  (void)frexp(ghz_size(x), &scale);
  ghz_complex leading = 1;
  const ghz_complex base = power > 0 ? ghz_scaled(x, -scale) : ghz_scaled(u, scale);
  for (int i = 0; i < abs(power); i++) { leading *= base; }
  if (!finish(&sum, u, leading, d, exponent)) { return false; }
  *exponent += power * scale;
  return true;
}
