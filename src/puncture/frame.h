/* The metric about the particle, in Cartesian coordinates that turn with it, so that nothing
 * depends on time. A spacetime supplies it.
 *
 * The axes x, y and z point outwards, along the orbit and north. Lengths are in units of r0, and
 * each coordinate is scaled so that g^ij = delta^ij at the particle. */
#ifndef GHZ_PUNCTURE_FRAME_H
#define GHZ_PUNCTURE_FRAME_H

#include "numerics/local_series.h"

typedef struct ghz_corotating {
  double r0, spin;
  double scale[4]; /* the length of a unit step in t, x, y and z */
  double speed;    /* r0 Omega */
  double ut;       /* the particle's velocity is ut d/dt */
  /* Taylor series of g_ab and g^ab, to the order at which `sum` truncates. */
  void (*metric)(const struct ghz_corotating *frame, ghz_local_sum *sum, ghz_local metric[4][4],
                 ghz_local inverse[4][4]);
} ghz_corotating;

#endif
