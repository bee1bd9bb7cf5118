/* The connection and curvature about the particle, as Taylor series. Index 0 is t, on which nothing
 * depends. */
#ifndef GHZ_PUNCTURE_GEOMETRY_H
#define GHZ_PUNCTURE_GEOMETRY_H

#include "puncture/frame.h"

typedef struct {
  ghz_local at[4][4];
} ghz_local_tensor;

typedef struct {
  ghz_local_tensor metric, inverse;
  ghz_local christoffel[4][4][4]; /* Gamma^a_bc */
  ghz_local raised[4][4][4];      /* g^bd Gamma^a_dc */
  ghz_local riemann[4][4][4][4];  /* R^c_ab^d, at [a][b][c][d] */
} ghz_geometry;

/* To the accuracy that a puncture of this order needs. */
void ghz_geometry_expand(ghz_geometry *geometry, const ghz_corotating *frame, int order,
                         ghz_local_sum *sum);

/* gradient[c] = nabla_c h_ab for a symmetric h, to the order at which `sum` truncates. */
void ghz_geometry_gradient(const ghz_geometry *geometry, const ghz_local_tensor *h,
                           ghz_local_sum *sum, ghz_local_tensor gradient[4]);

#endif
