#include "schwarzschild/background/particle.h"

#include "numerics/harmonics.h"

/* T_ab = 8 pi u_a u_b delta(r - r0) delta^2(angles) / (r0^2 u^t), where u_l = -u^t, u_n = -E/2 and
 * u_m = i L / (sqrt2 r0). */
ghz_particle ghz_particle_in_mode(const ghz_geodesic *orbit, const ghz_mode *mode,
                                  const double *quarter_turn)
{
  ghz_particle p;
  for (int s = -GHZ_SPIN_MOST; s <= GHZ_SPIN_MOST; s++) {
    p.harmonic[s + GHZ_SPIN_MOST] = ghz_equatorial_harmonic(quarter_turn, s, mode->l, mode->m);
  }
  p.phase = ghz_phase(mode->w * ghz_tortoise(orbit->r0));
  const double l = -orbit->ut, n = -orbit->energy / 2,
               m = orbit->momentum / (GHZ_SQRT2 * orbit->r0);
  const ghz_complex lower[GHZ_COMPONENTS] = {l * l,     l * n,     n * n, m * m,
                                             I * l * m, I * n * m, -m * m};
  /* u^l = -u_n, u^n = -u_l, u^m = u_b. A reflected component adds as much again. */
  const ghz_complex upper[GHZ_COMPONENTS] = {n * n,         2 * l * n,     l * l,     2 * m * m,
                                             4 * I * n * m, 4 * I * l * m, -2 * m * m};
  const double density = 8 * GHZ_PI / (orbit->r0 * orbit->r0 * orbit->ut);
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    const double y = p.harmonic[GHZ_SPIN_MOST + ghz_component_spin(ab)];
    p.uu[ab] = y * upper[ab] * p.phase;
    p.stress[ab] = density * y * lower[ab] * conj(p.phase);
  }
  p.psi0 = p.stress[GHZ_MM] / ghz_radius_at(orbit->r0).f;
  return p;
}

ghz_complex ghz_contract_uu(const ghz_particle *particle, const ghz_tensor *h)
{
  ghz_complex sum = 0;
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) { sum += particle->uu[ab] * h->component[ab].value; }
  return sum;
}

/* B = (4 / pi r0) k' K(k), with k'^2 = 1 - k^2 = (r0 - 3)/(r0 - 2), and K = pi / (2 AGM(1, k')). */
double ghz_regularisation_parameter(const ghz_geodesic *orbit)
{
  const long double r0 = orbit->r0, complement = sqrtl((r0 - 3) / (r0 - 2));
  long double arithmetic = 1, geometric = complement;
  for (int i = 0; i < 12; i++) {
    const long double mean = (arithmetic + geometric) / 2;
    geometric = sqrtl(arithmetic * geometric);
    arithmetic = mean;
  }
  return (double)(2 * complement / (r0 * arithmetic));
}
