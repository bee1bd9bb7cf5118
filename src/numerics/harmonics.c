#include "numerics/harmonics.h"

#include "base/parameters.h"
#include "numerics/lanes.h"
#include "numerics/scalar.h"

#include <stdlib.h>

/* At pi/2,  sqrt((l+k)(l-k+1)) d_(m,k-1) + sqrt((l-k)(l+k+1)) d_(m,k+1) = -2 m d_mk.
 * It is stable downwards from d_ml = 2^-l sqrt(binomial(2l, l + m)). */
void ghz_wigner_quarter_turn(int l, double *d)
{
  long double ladder[GHZ_TOP_MOST + 2] = {0}, edge = ldexpl(1, -l);
  for (int k = 0; k <= l + 1; k++) { ladder[k] = sqrtl((long double)(l + k) * (l - k + 1)); }
  for (int m = l; m >= 0; m--) {
    long double above = 0, here = edge;
    for (int k = l; k >= 0; k--) {
      /* Parity makes d_m0 vanish, and d_0k by itself; rounding would leave a trace. */
      d[k * (l + 1) + m] = k == 0 && (l + m) % 2 ? 0 : (double)here;
      const long double below = k ? (-2 * m * here - ladder[k + 1] * above) / ladder[k] : 0;
      above = here;
      here = below;
    }
    edge *= sqrtl((long double)(l + m) / (l - m + 1));
  }
}

double ghz_equatorial_harmonic(const double *d, int s, int l, int m)
{
  if (abs(s) > l) { return 0; }
  const int sign = ghz_sign_power(s > 0 ? s + l + m : s); /* d_(m,-k) = (-1)^(l+m) d_mk */
  return sign * sqrt((2 * l + 1) / (4 * GHZ_PI)) * d[abs(s) * (l + 1) + m];
}

/* p is the Jacobi polynomial P_n^(a,b)(cos theta) / P_n^(a,b)(1) of degree n = l - l0, times the
 * seed, with a = |m + s| and b = |m - s|. */
void ghz_harmonic_steps(int s, int m, int lmax, ghz_harmonic_step *steps)
{
  const int l0 = ghz_lowest_l(s, m), a = abs(m + s), b = abs(m - s);
  const int sign = ghz_sign_power(s) * (m + s > 0 ? ghz_sign_power(a) : 1);
  long double squared = 1; /* of d^l / p_l */
  for (int i = 1; i <= a; i++) { squared *= (long double)(b + i) / i; }
  for (int l = l0; l <= lmax; l++) {
    const long double n = l - l0, common = (n + a + 1) * (n + a + b + 1);
    steps[l].norm = (double)(sign * sqrtl(squared * (2 * l + 1) / (4 * GHZ_PI_LONG)));
    steps[l].carry = l > l0 ? (double)(n * (n + b) * (l + 1) / (common * l)) : 0;
    steps[l].rate = (double)((2 * l + 1) * (l + 1) / common);
    squared *= common / ((n + 1) * (n + b + 1));
  }
}

/* factor x^n. What falls below 1e-150 is dropped, since subnormal numbers are slow. */
GHZ_INLINE ghz_lanes times_power(ghz_lanes factor, ghz_lanes x, int n)
{
  for (; n > 0; n /= 2) {
    if (n % 2) { factor = ghz_lanes_above(factor * x, 1e-150); }
    x = ghz_lanes_above(x * x, 1e-150);
  }
  return factor;
}

GHZ_KERNEL void seed(int s, int m, size_t count, const double *sine, const double *cosine,
                     const double *weight, double *seeds)
{
  for (size_t i = 0; i < count; i += GHZ_LANES) {
    const ghz_lanes part =
        times_power(*(const ghz_lanes *)(weight + i), *(const ghz_lanes *)(sine + i), abs(m + s));
    *(ghz_lanes *)(seeds + i) = times_power(part, *(const ghz_lanes *)(cosine + i), abs(m - s));
  }
}

void ghz_harmonic_seeds(int s, int m, size_t count, const double *sine, const double *cosine,
                        const double *weight, double *seeds)
{
  seed(s, m, count, sine, cosine, weight, seeds);
}

/* `width` vectors climb together, so that their latencies overlap. */
GHZ_INLINE void climb_some(const ghz_harmonic_step *steps, int l0, int lmax, size_t count,
                           const double *x, double *y, size_t width)
{
  ghz_lanes p[4], change[4] = {{0}}, versine[4];
  GHZ_UNROLL
  for (size_t j = 0; j < width; j++) {
    p[j] = ((const ghz_lanes *)(y + (size_t)l0 * count))[j];
    versine[j] = ((const ghz_lanes *)x)[j];
  }
  for (int l = l0; l <= lmax; l++) {
    const ghz_harmonic_step step = steps[l];
    GHZ_UNROLL
    for (size_t j = 0; j < width; j++) {
      ((ghz_lanes *)(y + (size_t)l * count))[j] = step.norm * p[j];
      change[j] = step.carry * change[j] - step.rate * versine[j] * p[j];
      p[j] += change[j];
    }
  }
}

GHZ_KERNEL void climb(const ghz_harmonic_step *steps, int l0, int lmax, size_t count,
                      const double *x, double *y)
{
  const size_t lanes = GHZ_LANES;
  size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
    climb_some(steps, l0, lmax, count, x + i, y + i, 4);
  }
  for (; i < count; i += lanes) { climb_some(steps, l0, lmax, count, x + i, y + i, 1); }
}

void ghz_harmonics_climb(const ghz_harmonic_step *steps, int l0, int lmax, size_t count,
                         const double *x, double *y)
{
  climb(steps, l0, lmax, count, x, y);
}

void ghz_harmonics_at(const ghz_harmonic_step *north, const ghz_harmonic_step *south, int s, int m,
                      int lmax, double theta, double *y)
{
  /* sY_lm(pi - theta) = (-1)^(l+m) (-s)Y_lm(theta) */
  const int l0 = ghz_lowest_l(s, m), mirrored = theta > GHZ_PI / 2;
  const double half = (mirrored ? GHZ_PI - theta : theta) / 2, sine = sin(half);
  for (int l = 0; l <= lmax; l++) { y[l] = 0; }
  if (l0 > lmax) { return; }
  const double x[GHZ_LANES] = {2 * sine * sine}, ones[GHZ_LANES] = {1};
  const double sines[GHZ_LANES] = {sine}, cosines[GHZ_LANES] = {cos(half)};
  double rows[GHZ_TOP_MOST + 1][GHZ_LANES];
  seed(mirrored ? -s : s, m, GHZ_LANES, sines, cosines, ones, rows[l0]);
  climb(mirrored ? south : north, l0, lmax, GHZ_LANES, x, rows[0]);
  for (int l = l0; l <= lmax; l++) { y[l] = (mirrored ? ghz_sign_power(l + m) : 1) * rows[l][0]; }
}
