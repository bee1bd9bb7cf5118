/* Vacuum perturbations that have no psi0: pure gauge, and changes of mass and spin. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_GAUGE_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_GAUGE_H

#include "schwarzschild/background/mode.h"

/* The covariant components of a vector's mode, each with three radial derivatives.
 * xi_b = -parity xi_m. */
typedef struct {
  ghz_complex l[4], n[4], m[4];
} ghz_vector;

/* L_xi g_ab = 2 nabla_(a xi_b) */
ghz_tensor ghz_lie_derivative(const ghz_mode *mode, ghz_radius at, const ghz_vector *xi);

/* L_Xi g_ab for Xi = -u (alpha d/dt + beta d/dphi). `held` is alpha for l = 0, beta for l = 1. */
ghz_tensor ghz_xi_perturbation(const ghz_mode *mode, ghz_radius at, double held);

/* g-dot_ab, towards the Kerr solution that has the particle's energy and angular momentum added. */
ghz_tensor ghz_g_dot(const ghz_mode *mode, ghz_radius at, const ghz_geodesic *orbit);

#endif
