/* The puncture on spheres of constant t and r, in the rotated angles (alpha, beta) whose north pole
 * is the particle. The orbit runs towards beta = 0. */
#ifndef GHZ_PUNCTURE_SPHERE_H
#define GHZ_PUNCTURE_SPHERE_H

#include "numerics/lanes.h"
#include "numerics/tensor.h"
#include "puncture/expansion.h"

/* Ten real functions: the real parts of the static components, then the imaginary parts of the
 * three with spin. By the two reflections of the orbit, a real part is a series in cos(k beta) and
 * an imaginary part one in sin(k beta), with k odd if the component has one t, and even if not. So
 * a quarter of each ring is enough. */
enum { GHZ_SPHERE_FIELDS = GHZ_COMPONENTS + 3 };

static inline ghz_static_component ghz_field_component(int field)
{
  return field < GHZ_COMPONENTS ? field : field - 3;
}

/* The least k of a field. */
static inline int ghz_field_first_k(int field)
{
  return ghz_field_component(field) == GHZ_TR || ghz_field_component(field) == GHZ_TM;
}

/* The fields on the ring alpha, at `azimuths` angles given by their cosines and sines, for `radii`
 * values of (r - r0)/r0, a multiple of GHZ_LANES up to GHZ_TERMS_MOST. Fills
 * fields[field][azimuth][radius]. Returns the mean size of the terms that were summed, which sets
 * the rounding error. */
double ghz_puncture_on_ring(const ghz_puncture *puncture, double alpha, size_t azimuths,
                            const double *cosines, const double *sines, size_t radii,
                            const double *offsets, double *fields);

#endif
