/* The components of a symmetric tensor's mode, on a null tetrad. */
#ifndef GHZ_NUMERICS_TENSOR_H
#define GHZ_NUMERICS_TENSOR_H

#include "numerics/jet.h"

/* The legs of the tetrad; b is the conjugate of m. */
typedef enum { GHZ_L, GHZ_N, GHZ_M, GHZ_B, GHZ_LEGS } ghz_leg;

static inline int ghz_leg_spin(ghz_leg a) { return (a == GHZ_M) - (a == GHZ_B); }

/* g^ab = -l n - n l + m b + b m: raising an index takes the partner's component, with a sign. */
static inline ghz_leg ghz_leg_partner(ghz_leg a) { return a ^ 1; }
static inline double ghz_leg_sign(ghz_leg a) { return a < GHZ_M ? -1 : 1; }

/* Reflection in the equator gives the other three components: exchanging m and b multiplies one of
 * spin s by parity * (-1)^s. So the four of spin 0 vanish in odd modes. */
typedef enum {
  GHZ_LL,
  GHZ_LN,
  GHZ_NN,
  GHZ_MB,
  GHZ_LM,
  GHZ_NM,
  GHZ_MM,
  GHZ_COMPONENTS
} ghz_component;

static const ghz_leg ghz_component_legs[GHZ_COMPONENTS][2] = {
    {GHZ_L, GHZ_L}, {GHZ_L, GHZ_N}, {GHZ_N, GHZ_N}, {GHZ_M, GHZ_B},
    {GHZ_L, GHZ_M}, {GHZ_N, GHZ_M}, {GHZ_M, GHZ_M}};

static inline int ghz_component_spin(ghz_component ab)
{
  return ab < GHZ_LM ? 0 : ab < GHZ_MM ? 1 : 2;
}

typedef union {
  struct {
    ghz_jet ll, ln, nn, mb, lm, nm, mm;
  };
  ghz_jet component[GHZ_COMPONENTS];
} ghz_tensor;

/* h += factor * other */
static inline void ghz_tensor_add(ghz_tensor *h, double factor, const ghz_tensor *other)
{
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    h->component[ab] = ghz_jet_add(h->component[ab], ghz_jet_times(factor, other->component[ab]));
  }
}

/* The same tensor on the legs d/dt, d/dr, m and b, in t slicing. Time reversal about the particle
 * makes a puncture's modes real, once the components with one t are divided by i. If the hole
 * spins, the legs are Carter's: ((r^2 + a^2) d/dt + a d/dphi) / r^2 for d/dt, and (1 + i a
 * cos(theta) / r) m for m. */
typedef enum { GHZ_TT, GHZ_TR, GHZ_RR, GHZ_TRACE, GHZ_TM, GHZ_RM, GHZ_SHEAR } ghz_static_component;

#endif
