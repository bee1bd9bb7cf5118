/* The paper's worldtube method:
 *
 *   psi0^R = C^up(r) psi^up + C^in(r) psi^in + T^R_mm / f,
 *
 * where C^up gathers the Green's kernel over the source below r, and C^in over that above. The
 * distributions at the tube's edges give the paper's coefficients b, and the whole integrals its
 * amplitudes a. In this form the source needs two derivatives of the puncture, not four. */
#include "base/error.h"
#include "schwarzschild/scheme/weyl.h"

typedef struct {
  const ghz_source *source;
  const ghz_vacuum *vacuum;
  ghz_side side; /* GHZ_OUTSIDE for C^up, GHZ_INSIDE for C^in */
} coefficient;

static void kernel_at(const coefficient *c, size_t node, size_t m, ghz_kernel *kernel,
                      ghz_kernel *slope)
{
  const ghz_block *s = c->source->multipole;
  ghz_complex in[6], up[6];
  ghz_vacuum_at_node(s, c->vacuum, GHZ_INSIDE, node, m, 6, in);
  ghz_vacuum_at_node(s, c->vacuum, GHZ_OUTSIDE, node, m, 6, up);
  ghz_green_kernel(&s->modes[m], ghz_node_radius(s, node).r, in, up, c->side, kernel, slope);
}

static void slope(const ghz_cascade *cascade, size_t level, double x, const ghz_complex *integrand,
                  const ghz_complex *y, ghz_complex *out)
{
  (void)level, (void)x, (void)y;
  for (size_t m = 0; m < cascade->count; m++) { out[m] = integrand[m]; }
}

/* The integral of K (a delta + b delta') is K a - K' b. */
static void jump(const void *context, int edge, size_t m, ghz_complex *y)
{
  const coefficient *c = context;
  const ghz_block *s = c->source->multipole;
  const ghz_deltas ll = ghz_stress_deltas(c->source, GHZ_LL, edge, m);
  const ghz_deltas lm = ghz_stress_deltas(c->source, GHZ_LM, edge, m);
  const ghz_deltas mm = ghz_stress_deltas(c->source, GHZ_MM, edge, m);
  ghz_kernel kernel, change;
  kernel_at(c, edge < s->plan->panels ? s->first_node[edge] : s->nodes - 1, m, &kernel, &change);
  *y += ghz_kernel_apply(&kernel, ll.delta, lm.delta, mm.delta) -
        ghz_kernel_apply(&change, ll.delta_prime, lm.delta_prime, mm.delta_prime);
}

/* Finds one coefficient, and adds its term to psi0^R. */
static ghz_status add_term(const coefficient *c, ghz_weyl_scalar *weyl, ghz_error *error)
{
  const ghz_source *source = c->source;
  const ghz_block *s = source->multipole;
  const bool inwards = c->side == GHZ_INSIDE;
  ghz_complex *integrand = GHZ_ZEROS(s->arena, ghz_complex, s->nodes * s->stride);
  ghz_complex *y = GHZ_ZEROS(s->arena, ghz_complex, (s->nodes + 1) * s->stride);
  double *size = GHZ_TAKE(s->arena, double, s->stride);
  if (s->arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }

  for (size_t i = 0; i < s->nodes; i++) {
    const size_t node = inwards ? s->nodes - 1 - i : i;
    const ghz_complex *stress = source->stress + node * GHZ_SOURCES * s->stride;
    for (size_t m = 0; m < s->count; m++) {
      ghz_kernel kernel, change;
      kernel_at(c, node, m, &kernel, &change);
      integrand[i * s->stride + m] =
          (inwards ? -1 : 1) * ghz_kernel_apply(&kernel, stress[GHZ_SOURCE_LL * s->stride + m],
                                                stress[GHZ_SOURCE_LM * s->stride + m],
                                                source->stress_mm[node * s->stride + m]);
    }
  }
  /* An error in C counts most where the integration starts, as its solution is largest there. */
  const size_t start = (inwards ? s->nodes - 1 : 0) * s->stride;
  for (size_t m = 0; m < s->stride; m++) {
    const double largest = m < s->count ? ghz_size(c->vacuum->at_nodes[c->side][start + m][0]) : 1;
    size[m] = source->size[m] * pow(ghz_mode_length(s), 2) / fmax(1, largest);
  }
  const ghz_cascade cascade = {1, 1, s->count, s->stride, slope, c, size};
  GHZ_TRY(ghz_cross_tube(s, &cascade, jump, inwards, integrand, y, error));

  for (size_t i = 0; i < s->nodes; i++) {
    const size_t node = inwards ? s->nodes - 1 - i : i;
    for (size_t m = 0; m < s->count; m++) {
      ghz_complex phi[5];
      ghz_vacuum_at_node(s, c->vacuum, c->side, node, m, 5, phi);
      weyl->psi0[node * s->stride + m] += y[i * s->stride + m] * phi[4] / 2;
    }
  }
  weyl->outside.amplitude[c->side] = y + s->nodes * s->stride;
  return GHZ_OK;
}

ghz_status ghz_weyl_by_effective_source(const ghz_source *source, const ghz_vacuum *vacuum,
                                        ghz_weyl_scalar *weyl, ghz_error *error)
{
  const ghz_block *s = source->multipole;
  weyl->psi0 = GHZ_ZEROS(s->arena, ghz_complex, s->nodes * s->stride);
  if (!weyl->psi0) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t node = 0; node < s->nodes; node++) {
    for (size_t m = 0, cell = node * s->stride; m < s->count; m++, cell++) {
      weyl->psi0[cell] = source->stress_mm[cell] / ghz_node_radius(s, node).f;
    }
  }
  GHZ_TRY(add_term(&(coefficient){source, vacuum, GHZ_OUTSIDE}, weyl, error));
  return add_term(&(coefficient){source, vacuum, GHZ_INSIDE}, weyl, error);
}
