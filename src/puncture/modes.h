/* The puncture's modes on one radial panel, as Chebyshev series in r.
 *
 * They are held in the rotated frame, where few m' matter, as plain doubles that can be sent to
 * another rank: a header, then for each l the coefficients [field][j][term]. A slice is the same
 * for one l alone. */
#ifndef GHZ_PUNCTURE_MODES_H
#define GHZ_PUNCTURE_MODES_H

#include "base/buffer.h"
#include "puncture/quadrature.h"

typedef struct {
  double from, to; /* r - r0 */
  size_t least_terms;
  int lmax;
  double tolerance;
} ghz_panel_request;

/* Raises the numbers of azimuths and of radial nodes until both series have decayed. */
ghz_status ghz_puncture_modes(const ghz_puncture *puncture, const ghz_panel_request *request,
                              ghz_tables *tables, ghz_arena *arena, ghz_buffer *modes,
                              ghz_error *error);

/* Of a panel's modes, or of a slice. */
size_t ghz_modes_terms(const double *modes);
size_t ghz_slice_length(const double *modes);
void ghz_modes_slice(const double *modes, int l, double *slice);

/* Rotates a slice to the frame of the orbit: series[term][component][m], for the static components,
 * with `stride` = ghz_padded(l + 1) numbers in a row. Returns how many terms stand above the noise;
 * the others are not written. `scratch` holds 4 (l + 2) stride doubles. */
size_t ghz_slice_rotate(const double *slice, int l, const double *quarter_turn, double *scratch,
                        double *series);

#endif
