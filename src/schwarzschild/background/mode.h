/* A mode sY_lm exp(-i w u), and a symmetric tensor's components in it on the Kinnersley tetrad. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_MODE_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_MODE_H

#include "numerics/tensor.h"
#include "schwarzschild/background/radius.h"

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

/* Any of the sixteen h_ab. */
ghz_jet ghz_tensor_on_legs(const ghz_mode *mode, const ghz_tensor *h, ghz_leg a, ghz_leg b);

/* The Barack-Lousto-Sago mode h_i, i = 1..10, in t slicing (the paper's appendix B, inverted). */
ghz_jet ghz_tensor_bls(const ghz_mode *mode, ghz_radius at, const ghz_tensor *h, int i);

/* `phase` is exp(-i w r*), which takes a mode from t to u slicing. */
ghz_tensor ghz_tensor_from_static(const ghz_mode *mode, ghz_radius at, ghz_complex phase,
                                  const ghz_real_jet h[GHZ_COMPONENTS]);

#endif
