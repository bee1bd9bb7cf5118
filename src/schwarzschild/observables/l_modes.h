/* What the modes of one l add to each sum over l. */
#ifndef GHZ_SCHWARZSCHILD_OBSERVABLES_L_MODES_H
#define GHZ_SCHWARZSCHILD_OBSERVABLES_L_MODES_H

#include "schwarzschild/scheme/scheme.h"
#include "spacetime/sums.h"

ghz_l_modes ghz_l_modes_of(const ghz_solution *solution);

/* The s = -2 amplitude Z of one mode, at the horizon (GHZ_INSIDE) or at infinity, and its flux. */
ghz_complex ghz_mode_z(const ghz_solution *solution, const ghz_amplitudes *amplitudes,
                       ghz_side side, size_t m);
double ghz_mode_flux(const ghz_solution *solution, const ghz_amplitudes *amplitudes, ghz_side side,
                     size_t m);

#endif
