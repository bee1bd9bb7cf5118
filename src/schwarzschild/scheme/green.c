#include "schwarzschild/scheme/green.h"

#include "base/error.h"
#include "schwarzschild/background/radius.h"
#include "spacetime/teukolsky.h"

/* Integration by parts moves the source's derivatives onto v = Delta^2 exp(2 i w r*) psi, with psi
 * the other side's solution. v solves the adjoint equation, which is box(-2) at -w:
 *
 *   C = [(r^2 v'' - 2 r v') T_mm + sqrt2 mu2 (2 v - r v') T_lm + mu1 mu2 v T_ll / 2] / W,
 *
 * where W = Delta^3 exp(2 i w r*) (psi^in psi^up' - psi^up psi^in') is constant. */
void ghz_green_kernel(const ghz_mode *mode, double r, const ghz_complex *in, const ghz_complex *up,
                      ghz_side side, ghz_kernel *kernel, ghz_kernel *slope)
{
  const ghz_complex *other = side == GHZ_INSIDE ? up : in;
  const ghz_complex scale = 2 / (r * (r - 2) * (in[4] * up[5] - in[5] * up[4]));
  const ghz_ode adjoint = ghz_teukolsky(-2, -1, mode);
  ghz_complex v[4] = {scale * other[4],
                      scale * (other[5] + conj(ghz_horizon_rate(mode, r)) * other[4])};
  ghz_ode_derivatives(&adjoint, r - GHZ_HORIZON, 4, v);
  const double scalar = mode->mu1 * mode->mu2 / 2, vector = GHZ_SQRT2 * mode->mu2;
  *kernel = (ghz_kernel){scalar * v[0], vector * (2 * v[0] - r * v[1]), r * (r * v[2] - 2 * v[1])};
  *slope = (ghz_kernel){scalar * v[1], vector * (v[1] - r * v[2]), r * r * v[3] - 2 * v[1]};
}

ghz_status ghz_point_amplitudes(const ghz_block *s, const ghz_vacuum *vacuum, ghz_amplitudes *point,
                                ghz_error *error)
{
  for (ghz_side side = GHZ_INSIDE; side < GHZ_SIDES; side++) {
    point->amplitude[side] = GHZ_TAKE(s->arena, ghz_complex, s->count);
    if (!point->amplitude[side]) { return GHZ_OUT_OF_MEMORY(error); }
    for (size_t m = 0; m < s->count; m++) {
      const ghz_complex *stress = s->particles[m].stress;
      ghz_kernel kernel, slope;
      ghz_green_kernel(&s->modes[m], s->geodesic.r0, vacuum->at_r0[GHZ_INSIDE][m],
                       vacuum->at_r0[GHZ_OUTSIDE][m], side, &kernel, &slope);
      point->amplitude[side][m] =
          ghz_kernel_apply(&kernel, stress[GHZ_LL], stress[GHZ_LM], stress[GHZ_MM]);
    }
  }
  return GHZ_OK;
}
