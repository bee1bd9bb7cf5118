/* The radial Teukolsky equation in u slicing, and the starts of its "in" and "up" solutions. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_TEUKOLSKY_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_TEUKOLSKY_H

#include "numerics/ode.h"
#include "schwarzschild/background/mode.h"

#include <ghz/ghz.h>
#include <stdbool.h>

/* In the variable x = r - 2,
 *
 *   box(s) = r^2 f d^2/dr^2 + [2 (s + 1)(r - 1) + 2 i w r^2] d/dr
 *          + 2 i w (2s + 1) r - (l - s)(l + s + 1).
 */
static inline ghz_ode ghz_teukolsky(int s, int l, double w)
{
  const ghz_complex iw = ghz_rectangular(0, w);
  return (ghz_ode){{0, 2, 1},
                   {2 * (s + 1) + 8 * iw, 2 * (s + 1) + 8 * iw, 2 * iw},
                   {4 * (2 * s + 1) * iw - (l - s) * (l + s + 1), 2 * (2 * s + 1) * iw}};
}

/* The solution of box(-2) that is ingoing at the horizon is
 *
 *   in = Delta^2 exp(-2 i w r*) g,    Delta = r^2 f,
 *
 * where g is the solution of box(+2) at -w that is 1 at the horizon. These give that equation, and
 * the derivatives 0..count-1 of the factor, each over its value. */
ghz_ode ghz_horizon_equation(const ghz_mode *mode);
void ghz_horizon_factor(const ghz_mode *mode, double r, int count, ghz_complex *d);

/* The factor's logarithmic derivative. */
static inline ghz_complex ghz_horizon_rate(const ghz_mode *mode, double r)
{
  return ghz_rectangular(4 * (r - 1), -2 * mode->w * r * r) * (1 / (r * (r - 2)));
}

/* The solution of box(s) that is outgoing at infinity goes there as r^(-2s-1), or as r^(-l-s-1) if
 * it is static. This gives its derivatives at r by a series, if that is accurate. */
bool ghz_up_series(int s, const ghz_mode *mode, ghz_complex r, int count, ghz_complex *d,
                   int *exponent);

/* A path for g, or for "up", that ends at r. It starts as near to r as the series allow. */
ghz_status ghz_start_in(const ghz_mode *mode, double r, ghz_ode_path *path, ghz_error *error);
ghz_status ghz_start_up(int s, const ghz_mode *mode, double r, ghz_ode_path *path,
                        ghz_error *error);

/* Z / c, where conj(Phi) = c times "in" or "up", and r^4 psi4 = Z times the same. */
ghz_complex ghz_psi4_per_hertz(const ghz_mode *mode);

/* The energy flux of one mode that is not static, from its amplitude Z. */
double ghz_flux_at_infinity(const ghz_mode *mode, ghz_complex z);
double ghz_flux_at_horizon(const ghz_mode *mode, ghz_complex z);

#endif
