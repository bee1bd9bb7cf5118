#include "schwarzschild/scheme/hertz.h"

#include "base/error.h"

#include <string.h>

/* The unknowns are the derivatives of conj(Phi), from the third down. */
enum { LEVELS = 4 };

/* d^4 conj(Phi) / dr^4 = 2 psi0^R */
static void slope(const ghz_cascade *cascade, size_t level, double x, const ghz_complex *psi0,
                  const ghz_complex *y, ghz_complex *out)
{
  (void)x;
  if (level > 0) {
    memcpy(out, y + (level - 1) * cascade->stride, cascade->count * sizeof *out);
    return;
  }
  for (size_t m = 0; m < cascade->count; m++) { out[m] = 2 * psi0[m]; }
}

/* With psi0^R = A delta' + B delta + ..., the second derivative jumps by 2A and the third by 2B. */
static void jump(const void *context, int edge, size_t m, ghz_complex *y)
{
  const ghz_source *source = context;
  const ghz_deltas psi0 = ghz_psi0_deltas(source, edge, m);
  y[0] += 2 * psi0.delta;
  y[source->multipole->stride] += 2 * psi0.delta_prime;
}

ghz_status ghz_invert(const ghz_source *source, const ghz_vacuum *vacuum,
                      const ghz_weyl_scalar *weyl, ghz_hertz *hertz, ghz_error *error)
{
  const ghz_multipole *s = source->multipole;
  const size_t row = LEVELS * s->stride;
  *hertz = (ghz_hertz){s, weyl->psi0, GHZ_TAKE(s->arena, ghz_complex, (s->nodes + 1) * row)};
  double *size = GHZ_TAKE(s->arena, double, row);
  if (s->arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }

  memset(hertz->y, 0, row * sizeof *hertz->y);
  for (size_t m = 0; m < s->count; m++) {
    ghz_complex phi[LEVELS];
    ghz_vacuum_at_node(s, vacuum, GHZ_INSIDE, 0, m, LEVELS, phi);
    for (size_t k = 0; k < LEVELS; k++) {
      hertz->y[(LEVELS - 1 - k) * s->stride + m] = weyl->outside.amplitude[GHZ_INSIDE][m] * phi[k];
    }
  }
  double unit = pow(ghz_mode_length(s), 2);
  for (size_t k = 0; k < LEVELS; k++) {
    for (size_t m = 0; m < s->stride; m++) {
      size[(LEVELS - 1 - k) * s->stride + m] = unit * source->size[m];
    }
    unit *= (double)(k + 1) / ghz_tube_length(s);
  }
  const ghz_cascade cascade = {LEVELS, 1, s->count, s->stride, slope, source, size};
  return ghz_cross_tube(s, &cascade, jump, false, weyl->psi0, hertz->y, error);
}

void ghz_hertz_at_node(const ghz_hertz *hertz, size_t node, size_t m, ghz_complex phi[5])
{
  const ghz_multipole *s = hertz->multipole;
  for (size_t k = 0; k < LEVELS; k++) {
    phi[k] = hertz->y[((node + 1) * LEVELS - 1 - k) * s->stride + m];
  }
  phi[4] = node < s->nodes ? 2 * hertz->psi0[node * s->stride + m] : 0;
}

/* With Phi for conj(Phi):   h_mm = 2 Phi'/r - Phi'',   h_nm = (mu2 / sqrt2)(2 Phi / r^2 - Phi'/r),
 *                           h_nn = -(mu1 mu2 / 2)(1 + parity) Phi / r^2. */
ghz_tensor ghz_reconstruct(const ghz_mode *mode, ghz_radius at, const ghz_complex phi[5])
{
  const double u = at.inverse;
  const ghz_jet potential =
      ghz_jet_weight((ghz_real_jet){u * u, -2 * u * u * u, 6 * u * u * u * u}, ghz_jet_of(phi));
  const ghz_jet slope =
      ghz_jet_weight((ghz_real_jet){u, -u * u, 2 * u * u * u}, ghz_jet_of(phi + 1));
  const double vector = mode->mu2 / GHZ_SQRT2;
  return (ghz_tensor){
      .mm = ghz_jet_add(ghz_jet_times(2, slope), ghz_jet_times(-1, ghz_jet_of(phi + 2))),
      .nm = ghz_jet_add(ghz_jet_times(2 * vector, potential), ghz_jet_times(-vector, slope)),
      .nn = ghz_jet_times(-mode->mu1 * mode->mu2 / 2 * (1 + mode->parity), potential)};
}
