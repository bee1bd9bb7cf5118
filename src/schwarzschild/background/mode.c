#include "schwarzschild/background/mode.h"

static inline ghz_real_jet f_jet(ghz_radius at)
{
  const double u = at.inverse;
  return (ghz_real_jet){at.f, 2 * u * u, -4 * u * u * u};
}

/* exp(-i w r*) from its value, with dr* / dr = 1/f. */
static inline ghz_jet slicing_jet(double w, ghz_radius at, ghz_complex phase)
{
  const double rate = -w / at.f, change = -2 * rate * at.inverse * at.inverse / at.f;
  return (ghz_jet){phase, rate * ghz_times_i(phase), ghz_rectangular(-rate * rate, change) * phase};
}

ghz_jet ghz_tensor_bls(const ghz_mode *mode, ghz_radius at, ghz_complex phase, const ghz_tensor *h,
                       int i)
{
  const ghz_real_jet f = f_jet(at);
  const double sign = i == 1 || i == 4 || i == 8 ? 1 : -1, vector = -GHZ_SQRT2 * mode->mu1;
  ghz_jet sum; /* h_i / r, in u slicing */
  switch (i) {
  case 1:
  case 2:
    sum = ghz_jet_add(ghz_jet_times(0.5, ghz_jet_weight(f, ghz_jet_weight(f, h->ll))),
                      ghz_jet_times(2 * sign, h->nn));
    break;
  case 3: sum = ghz_jet_times(2, h->ln); break;
  case 6: sum = ghz_jet_times(2, h->mb); break;
  case 7:
  case 10: sum = ghz_jet_times(2 * mode->mu1 * mode->mu2, h->mm); break;
  default:
    sum = ghz_jet_times(vector,
                        ghz_jet_add(ghz_jet_weight(f, h->lm), ghz_jet_times(2 * sign, h->nm)));
  }
  const ghz_complex of_parity = i <= 7 ? (1 + mode->parity) / 2 : I * (1 - mode->parity) / 2;
  const ghz_jet to_t = slicing_jet(-mode->w, at, of_parity * phase);
  return ghz_jet_multiply(to_t, ghz_jet_weight((ghz_real_jet){at.r, 1, 0}, sum));
}
