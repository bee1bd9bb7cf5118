#include "schwarzschild/background/teukolsky.h"

#include "base/error.h"
#include "numerics/boundary_series.h"

/* The asymptotic series is in error by exp(-2 |w r|). */
#define WAVE_ZONE 19.0
enum { MOST_TRIES = 60 };

ghz_ode ghz_horizon_equation(const ghz_mode *mode) { return ghz_teukolsky(2, mode->l, -mode->w); }

/* The factor P obeys Delta P' = (4 (r - 1) - 2 i w r^2) P; differentiate that by Leibniz's rule. */
void ghz_horizon_factor(const ghz_mode *mode, double r, int count, ghz_complex *d)
{
  const ghz_complex iw = ghz_rectangular(0, mode->w);
  const double over_delta = 1 / (r * (r - 2));
  d[0] = 1;
  for (int k = 0; k + 1 < count; k++) {
    ghz_complex sum = ((4 - 2 * k) * (r - 1) - 2 * r * r * iw) * d[k];
    if (k > 0) { sum += k * (5 - k - 4 * r * iw) * d[k - 1]; }
    if (k > 1) { sum -= 2 * k * (k - 1) * iw * d[k - 2]; }
    d[k + 1] = over_delta * sum;
  }
}

/* In powers of r - 1, midway between the singular points, the terms cancel least. */
bool ghz_up_series(int s, const ghz_mode *mode, ghz_complex r, int count, ghz_complex *d,
                   int *exponent)
{
  if (mode->w != 0 && mode->w * ghz_size(r - 1) < WAVE_ZONE) { return false; }
  const ghz_ode in_x = ghz_teukolsky(s, mode->l, mode->w), centred = ghz_ode_about(&in_x, -1);
  const int power = mode->w != 0 ? -2 * s - 1 : -mode->l - s - 1;
  return ghz_series_at_infinity(&centred, power, r - 1, count, d, exponent);
}

ghz_status ghz_start_in(const ghz_mode *mode, double r, ghz_ode_path *path, ghz_error *error)
{
  const ghz_ode ode = ghz_horizon_equation(mode);
  double x = fmin(r - 2, 0.5); /* the series converges for x < 2 */
  for (int tries = 0; tries < MOST_TRIES; tries++) {
    ghz_complex d[2];
    int exponent = 0;
    if (ghz_series_at_zero(&ode, x, 2, d, &exponent)) {
      *path = (ghz_ode_path){ode, x, {d[0], d[1], exponent}, r - 2};
      return GHZ_OK;
    }
    x /= 3;
  }
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "m = %d: the series at the horizon did not converge",
                  mode->m);
}

/* Up the imaginary axis the series has terms of one sign, and "up" is the solution that grows on
 * the way back: the ingoing one, which would swamp it along the real axis, dies out. */
ghz_status ghz_start_up(int s, const ghz_mode *mode, double r, ghz_ode_path *path, ghz_error *error)
{
  const double end = r - 2;
  double height = mode->w != 0 ? fmax(2 * end, 1.01 * WAVE_ZONE / mode->w) : 2 * end;
  ghz_complex x = end;
  for (int tries = 0; tries < MOST_TRIES; tries++) {
    ghz_complex d[2];
    int exponent = 0;
    if (ghz_up_series(s, mode, tries ? x + 2 : r, 2, d, &exponent)) {
      *path = (ghz_ode_path){ghz_teukolsky(s, mode->l, mode->w), x, {d[0], d[1], exponent}, end};
      return GHZ_OK;
    }
    x = ghz_rectangular(-1, height);
    height *= 1.5;
  }
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "m = %d: the series at infinity did not converge",
                  mode->m);
}

/* r^4 psi4 = -[(mu1 mu2)^2 conj(Phi) - 12 dPhi/dt] / 8, and reflection makes Phi's mode parity
 * times that of conj(Phi). The sign is Teukolsky's, which published amplitudes follow: psi4 tends
 * to half the second time derivative of h_+ - i h_x. */
ghz_complex ghz_psi4_per_hertz(const ghz_mode *mode)
{
  const double angular = (mode->l - 1.0) * mode->l * (mode->l + 1) * (mode->l + 2);
  return -ghz_rectangular(angular, 12 * mode->parity * mode->w) / 8;
}

static double squared(ghz_complex z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

/* |Z|^2 / (4 pi w^2) */
double ghz_flux_at_infinity(const ghz_mode *mode, ghz_complex z)
{
  return squared(z / mode->w) / (4 * GHZ_PI);
}

/* The same times 4^9 w^4 (w^2 + 1/16)(w^2 + 1/4) / p, with p = (mu1 mu2)^4 + 144 w^2
 * (Teukolsky and Press 1974). */
double ghz_flux_at_horizon(const ghz_mode *mode, ghz_complex z)
{
  const double w2 = mode->w * mode->w, p = squared(8 * ghz_psi4_per_hertz(mode));
  return 262144 * w2 * w2 * (w2 + 1.0 / 16) * (w2 + 1.0 / 4) / p * ghz_flux_at_infinity(mode, z);
}
