/* One mode as an orbit's records hold it, and its fields in the tube. */
#ifndef GHZ_SCHWARZSCHILD_FIELDS_STORED_H
#define GHZ_SCHWARZSCHILD_FIELDS_STORED_H

#include "numerics/chebyshev.h"
#include "schwarzschild/scheme/shadow.h"
#include "spacetime/fields.h"
#include "spacetime/orbit.h"

#include <stdbool.h>

typedef struct {
  const ghz_orbit *orbit;
  ghz_geodesic geodesic;
  ghz_mode mode; /* m >= 0 */
  ghz_view record;
  double rmin, rmax;       /* both r0 if there is no tube */
  const double (*ends)[2]; /* of each panel, in r - r0 */
  size_t terms;            /* on a panel */
} ghz_stored_mode;

/* For the mode |m|. Fails, saying what the orbit holds, if it lacks that. */
ghz_status ghz_stored_mode_of(const ghz_orbit *orbit, int l, int m, ghz_stored_mode *stored,
                              ghz_error *error);

/* The mode's row of a GHZ_PER_MODE column of complex numbers. */
const ghz_complex *ghz_stored_row(const ghz_stored_mode *stored, ghz_column_id column);

static inline bool ghz_in_tube(const ghz_stored_mode *stored, double r)
{
  return stored->ends && r >= stored->rmin && r <= stored->rmax;
}

/* A place in the tube. Where two panels meet, a radius belongs to the inner one. */
typedef struct {
  int panel;
  double offset; /* r - r0 */
} ghz_tube_point;

ghz_tube_point ghz_tube_point_at(const ghz_stored_mode *stored, double r);

/* W and three derivatives. */
void ghz_stored_window(const ghz_stored_mode *stored, ghz_tube_point place, double w[4]);

/* Derivatives 0..count-1 of conj(Phi^M). */
void ghz_stored_hertz(const ghz_stored_mode *stored, ghz_tube_point place, size_t count,
                      ghz_complex *phi);
ghz_tensor ghz_stored_corrector(const ghz_stored_mode *stored, ghz_tube_point place);
ghz_tensor ghz_stored_puncture(const ghz_stored_mode *stored, ghz_tube_point place);

ghz_shadow ghz_stored_shadow(const ghz_stored_mode *stored);
ghz_shadow_gauge ghz_stored_gauge(const ghz_stored_mode *stored);

/* The component of a tensor that the field names. */
static inline ghz_jet ghz_field_of_tensor(const ghz_field *field, const ghz_mode *mode, double r,
                                          const ghz_tensor *h)
{
  return field->bls ? ghz_tensor_bls(mode, ghz_radius_at(r), ghz_phase(mode->w * ghz_tortoise(r)),
                                     h, field->bls)
                    : ghz_tensor_on_legs(mode, h, field->a, field->b);
}

#endif
