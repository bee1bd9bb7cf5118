/* What a field's modes multiply, for programs that sum them in their own way:
 *
 *   F = the sum over l, m of F_lm(r) sY_lm(theta, 0) exp(i m angle),
 *   angle = phi - Omega t + Omega r* - r#. */
#ifndef GHZ_BASIS_H
#define GHZ_BASIS_H

#include <ghz/options.h>

#ifdef __cplusplus
extern "C" {
#endif

/** r+, for a spin from -0.999 to 0.999; else NaN. */
GHZ_API double ghz_horizon(double spin);

/** Omega, for r0 at or beyond the light ring; else NaN. */
GHZ_API double ghz_frequency(double spin, double r0);

/** The angle at the Boyer-Lindquist (t, r, phi), for the orbit of this spin and r0. NaN unless
 *  there is such an orbit, and r > r+. */
GHZ_API double ghz_mode_angle(double spin, double r0, double t, double r, double phi);

/** Goldberg's sY_lm(theta, 0) in y[l (l + 1) / 2 + m], for 0 <= m <= l <= lmax <= 200, |s| <= 4 and
 *  0 <= theta <= pi. It is 0 where l < |s|. The harmonic of -m is (-1)^(s + m) times that of -s. */
GHZ_API ghz_status ghz_spherical_harmonics(int s, int lmax, double theta, double *y,
                                           ghz_error *error);

#ifdef __cplusplus
}
#endif
#endif
