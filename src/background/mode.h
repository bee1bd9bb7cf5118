/* A mode sY_lm exp(-i w u), and a symmetric tensor's components in it on the Kinnersley tetrad. */
#ifndef GHZ_BACKGROUND_MODE_H
#define GHZ_BACKGROUND_MODE_H

#include "background/geodesic.h"
#include "numerics/jet.h"

typedef struct {
  int l, m;
  double w;
  double mu1, mu2; /* mu1^2 = l (l + 1), mu2^2 = (l - 1)(l + 2) */
  double parity;   /* (-1)^(l + m) */
} ghz_mode;

static inline ghz_mode ghz_mode_of(const ghz_geodesic *orbit, int l, int m)
{
  return (ghz_mode){l,
                    m,
                    m * orbit->omega,
                    sqrt(l * (l + 1.0)),
                    l ? sqrt((l - 1.0) * (l + 2)) : 0,
                    ghz_sign_power(l + m)};
}

/* The legs of the tetrad; b is the conjugate of m. */
typedef enum { GHZ_L, GHZ_N, GHZ_M, GHZ_B, GHZ_LEGS } ghz_leg;

static inline int ghz_leg_spin(ghz_leg a) { return (a == GHZ_M) - (a == GHZ_B); }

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
void ghz_tensor_add(ghz_tensor *h, double factor, const ghz_tensor *other);

/* Any of the sixteen h_ab. */
ghz_jet ghz_tensor_on_legs(const ghz_mode *mode, const ghz_tensor *h, ghz_leg a, ghz_leg b);

/* The Barack-Lousto-Sago mode h_i, i = 1..10, in t slicing (the paper's appendix B, inverted). */
ghz_jet ghz_tensor_bls(const ghz_mode *mode, ghz_radius at, const ghz_tensor *h, int i);

/* The same tensor on the legs d/dt, d/dr, m and b, in t slicing. Time reversal about the particle
 * makes a puncture's modes real, once the components with one t are divided by i. */
typedef enum { GHZ_TT, GHZ_TR, GHZ_RR, GHZ_TRACE, GHZ_TM, GHZ_RM, GHZ_SHEAR } ghz_static_component;

/* `phase` is exp(-i w r*), which takes a mode from t to u slicing. */
ghz_tensor ghz_tensor_from_static(const ghz_mode *mode, ghz_radius at, ghz_complex phase,
                                  const ghz_real_jet h[GHZ_COMPONENTS]);

#endif
