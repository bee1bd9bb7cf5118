/* Random modes, and a mode as a field on Schwarzschild spacetime in the coordinates
 * (u, r, theta, phi). */
#ifndef GHZ_TESTS_MODES_H
#define GHZ_TESTS_MODES_H

#include "schwarzschild/background/gauge.h"

#include "numbers.h"
#include "spacetime.h"

/* Whether the spin and the parity allow this component. */
bool mode_has(const ghz_mode *mode, ghz_component ab);

/* l <= 6 and m >= 0. It names the case too. */
ghz_mode draw_mode(uint64_t *seed);
ghz_tensor draw_tensor(uint64_t *seed, const ghz_mode *mode);
ghz_vector draw_vector(uint64_t *seed, const ghz_mode *mode);

typedef struct {
  field x[4];
  geometry geometry;
  ghz_complex leg[GHZ_LEGS][4]; /* the Kinnersley tetrad */
  field dual[GHZ_LEGS][4];      /* its dual basis: -n_a, -l_a, b_a and m_a */
} place;

/* At phi = 0. */
place place_at(double u, double r, double theta);

/* radial(r) sY_lm(theta, phi) exp(-i w u) */
field scalar_of_mode(const place *p, const ghz_mode *mode, int spin, ghz_jet radial);

perturbation perturbation_of_mode(const place *p, const ghz_mode *mode, const ghz_tensor *h);

#endif
