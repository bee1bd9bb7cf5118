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

/* a + i b */
static inline ghz_jet joined(double a_factor, ghz_real_jet a, double b_factor, ghz_real_jet b)
{
  return (ghz_jet){ghz_rectangular(a_factor * a.value, b_factor * b.value),
                   ghz_rectangular(a_factor * a.d1, b_factor * b.d1),
                   ghz_rectangular(a_factor * a.d2, b_factor * b.d2)};
}

/* l = d/dt / f + d/dr and n = (d/dt - f d/dr) / 2. */
ghz_tensor ghz_tensor_from_static(const ghz_mode *mode, ghz_radius at, ghz_complex phase,
                                  const ghz_real_jet h[GHZ_COMPONENTS])
{
  const double x = at.inverse / at.f; /* 1 / (r - 2) */
  const ghz_real_jet f = f_jet(at), over_f = {at.r * x, -2 * x * x, 4 * x * x * x};
  const ghz_jet to_u = slicing_jet(mode->w, at, phase), zero = {0};
  ghz_tensor out;
  out.lm =
      ghz_jet_multiply(to_u, joined(1, h[GHZ_RM], 1, ghz_real_jet_multiply(over_f, h[GHZ_TM])));
  out.nm =
      ghz_jet_multiply(to_u, joined(-0.5, ghz_real_jet_multiply(f, h[GHZ_RM]), 0.5, h[GHZ_TM]));
  out.mm = ghz_jet_weight(h[GHZ_SHEAR], to_u);
  if (mode->parity < 0) {
    out.ll = out.ln = out.nn = out.mb = zero;
    return out;
  }
  const ghz_real_jet tt = ghz_real_jet_multiply(over_f, h[GHZ_TT]),
                     rr = ghz_real_jet_multiply(f, h[GHZ_RR]);
  const ghz_real_jet sum = {tt.value + rr.value, tt.d1 + rr.d1, tt.d2 + rr.d2};
  const ghz_real_jet half_difference = {(tt.value - rr.value) / 2, (tt.d1 - rr.d1) / 2,
                                        (tt.d2 - rr.d2) / 2};
  out.ll = ghz_jet_multiply(to_u, ghz_jet_weight(over_f, joined(1, sum, 2, h[GHZ_TR])));
  out.nn = ghz_jet_multiply(to_u, ghz_jet_weight(f, joined(0.25, sum, -0.5, h[GHZ_TR])));
  out.ln = ghz_jet_weight(half_difference, to_u);
  out.mb = ghz_jet_weight(h[GHZ_TRACE], to_u);
  return out;
}
