/* The linearised Einstein tensor E_ab(h) and the Weyl scalar psi0(h), on one mode. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_EINSTEIN_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_EINSTEIN_H

#include "schwarzschild/background/mode.h"

/* A second-order radial operator. */
typedef ghz_complex (*ghz_operator)(const ghz_mode *mode, ghz_radius at, const ghz_tensor *h);

ghz_complex ghz_psi0(const ghz_mode *mode, ghz_radius at, const ghz_tensor *h);

/* The operator that gives E_ab. */
ghz_operator ghz_einstein(ghz_component ab);

/* The distributions that an operator makes of h Theta(r - edge). Every jump condition of the paper
 * follows from this. */
ghz_deltas ghz_operator_at_edge(ghz_operator op, const ghz_mode *mode, ghz_radius edge,
                                const ghz_tensor *h);

#endif
