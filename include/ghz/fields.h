/* An orbit's fields, at any radius or point. */
#ifndef GHZ_FIELDS_H
#define GHZ_FIELDS_H

#include <ghz/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The mode (l, m) of a field, such as "residual_nn", at `count` radii r > 2, for either sign of m.
 *  `samples` receives 6 doubles a radius: the complex value, d/dr and d^2/dr^2. At r0 they are the
 *  limits from inside; at rmin and rmax, those from within the tube. */
GHZ_API ghz_status ghz_orbit_sample(const ghz_orbit *orbit, const char *field, int l, int m,
                                    size_t count, const double *r, double *samples,
                                    ghz_error *error);

/** A field summed over every mode. `points` holds (t, r, theta, phi) for each of `count` points.
 *  `values` receives a complex number a point. `truncation`, unless NULL, receives a real one: an
 *  estimate of what the modes beyond lmax would add, infinite where the sum does not converge. */
GHZ_API ghz_status ghz_orbit_sample_points(const ghz_orbit *orbit, const char *field, size_t count,
                                           const double *points, double *values, double *truncation,
                                           ghz_error *error);

#ifdef __cplusplus
}
#endif
#endif
