/* Vacuum perturbations of Kerr that have no psi0: pure gauge, and changes of mass and spin. */
#ifndef GHZ_KERR_BACKGROUND_GAUGE_H
#define GHZ_KERR_BACKGROUND_GAUGE_H

#include "kerr/background/operators.h"

/* Every vector that turns with the orbit and keeps l^a h_ab = 0, in terms of three functions of
 * angle A, B and Y. At a = 0, xi_l = A, xi_n = B + i w r A - A / r and xi_m = r Y + eth A. */
void ghz_residual_gauge(const ghz_calculus *k, ghz_expression xi[3]);

/* L_Xi g_ab for Xi = -u (alpha d/dt + beta d/dphi). */
ghz_expression ghz_kerr_xi(const ghz_calculus *k, ghz_component ab);

/* The vector zeta, linear in alpha and beta, for which L_(Xi + zeta) g has no l components. The
 * shadow's gauge vector xi_S is zeta plus a residual gauge. */
void ghz_zeta(const ghz_calculus *k, ghz_expression zeta[3]);

/* g-dot_ab: the change of the metric with delta M and delta a. It has no l components. */
ghz_expression ghz_kerr_g_dot(const ghz_calculus *k, ghz_component ab);

/* On one sphere, a vector's radial derivative can remove the l components of any tensor. These give
 * the other components of a tensor once that is done; and those of L_xi g and its radial
 * derivative, in terms of the vector on the sphere, if L_xi g is to have no l components. */
ghz_expression ghz_without_l(const ghz_calculus *k, ghz_component ab);
void ghz_lie_without_l(const ghz_calculus *k, ghz_component ab, ghz_expression lie[2]);

#endif
