/* The shifts, at fixed orbital frequency, of the spin precession and the tidal eigenvalues along
 * the orbit (Dolan, Nolan, Ottewill, Warburton and Wardell 2015, arXiv:1406.4890). Each is linear
 * in h^R, and unchanged by a gauge vector that turns with the orbit. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_INVARIANTS_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_INVARIANTS_H

#include "schwarzschild/background/derivatives.h"

enum { GHZ_PRECESSION, GHZ_TIDE_E1, GHZ_TIDE_E2, GHZ_TIDE_E3, GHZ_TIDE_B, GHZ_INVARIANTS };

void ghz_invariant_shifts(const ghz_geodesic *orbit, const ghz_derivatives *h,
                          double shift[GHZ_INVARIANTS]);

#endif
