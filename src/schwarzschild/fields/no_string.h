/* The no-string Hertz potential at any radius, from its amplitudes at r0. */
#ifndef GHZ_SCHWARZSCHILD_FIELDS_NO_STRING_H
#define GHZ_SCHWARZSCHILD_FIELDS_NO_STRING_H

#include "base/arena.h"
#include "numerics/boundary_series.h"
#include "schwarzschild/fields/stored.h"

/* Derivatives 0..6 of conj(Phi). The last three are twice psi0 and its derivatives. */
typedef struct {
  ghz_complex d[GHZ_DERIVATIVES];
} ghz_potential;

/* conj(Phi^-) where r <= r0, and conj(Phi^+) beyond. Fastest if the radii are in order. */
ghz_status ghz_no_string_potential(const ghz_stored_mode *stored, size_t count, const double *r,
                                   ghz_arena *arena, ghz_potential *phi, ghz_error *error);

#endif
