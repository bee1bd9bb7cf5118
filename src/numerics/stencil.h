/* The weights that interpolate and differentiate values given at a few nodes. */
#ifndef GHZ_NUMERICS_STENCIL_H
#define GHZ_NUMERICS_STENCIL_H

#include "numerics/jet.h"

/* Lagrange's polynomial of each of the n distinct nodes, with two derivatives, at x. */
static inline void ghz_stencil(size_t n, const double *node, double x, ghz_real_jet *weight)
{
  for (size_t i = 0; i < n; i++) {
    weight[i] = (ghz_real_jet){1, 0, 0};
    for (size_t j = 0; j < n; j++) {
      if (j == i) { continue; }
      const double gap = node[i] - node[j];
      weight[i] = ghz_real_jet_multiply(weight[i], (ghz_real_jet){(x - node[j]) / gap, 1 / gap, 0});
    }
  }
}

#endif
