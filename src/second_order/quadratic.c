#include "second_order/quadratic.h"

#include "base/error.h"
#include "numerics/stencil.h"
#include "second_order/pieces.h"
#include "second_order/spheres.h"
#include "spacetime/window.h"

#include <stdlib.h>

enum { NODES = GHZ_PIECE_NODES };
enum { TIER = 10 }; /* lmax is rounded up to a multiple, so that low modes do not depend on it */
#define DENSITY 4.0 /* of the mesh about the particle */
#define SAFETY 2.0  /* on the estimate of the tail */
#define NOISE 1e-10 /* what the errors of h itself may leave, relative to the largest mode */

struct ghz_quadratic {
  ghz_scratch scratch;
  ghz_arena arena;
  ghz_zones zones;
  ghz_puncture puncture;

  /* The last piece, if lmax > 0. Its modes and their errors are kept divided by `envelope`. */
  ghz_piece piece;
  int lmax;
  double node[NODES]; /* r - origin */
  ghz_sphere sphere[NODES];
  double error[GHZ_LMAX_MOST + 1][GHZ_COMPONENTS]; /* the largest up to each l */
};

/* What is left of a component without this factor is analytic at the horizon, where each derivative
 * along l brings a pole, and has a limit at the particle. */
static ghz_real_jet envelope(const ghz_quadratic *q, ghz_component ab, double r, double offset)
{
  static const int poles[GHZ_COMPONENTS] = {
      [GHZ_LL] = 2, [GHZ_LN] = 1, [GHZ_MB] = 1, [GHZ_LM] = 2, [GHZ_NM] = 1, [GHZ_MM] = 1};
  const double x = 1 / offset, y = 1 / ghz_fine_delta(&q->zones.geodesic, r),
               slope = 2 * (r - 1) * y;
  ghz_real_jet f = {x * x, -2 * x * x * x, 6 * x * x * x * x};
  for (int k = 0; k < poles[ab] && q->piece.slicing == GHZ_PIECE_INSIDE; k++) {
    f = ghz_real_jet_multiply(f, (ghz_real_jet){y, -slope * y, 2 * y * (slope * slope - y)});
  }
  return f;
}

static double node_angle(int i) { return GHZ_PI * (i + 0.5) / NODES; }

static void place_spheres(ghz_quadratic *q, ghz_window window)
{
  const ghz_piece *p = &q->piece;
  const ghz_zones *zones = &q->zones;
  for (int i = 0; i < NODES; i++) {
    const double x = q->node[i] = p->from + (p->to - p->from) * (1 - cos(node_angle(i))) / 2;
    ghz_sphere *sphere = &q->sphere[i];
    *sphere = (ghz_sphere){p->origin + x, (p->origin - zones->geodesic.r0) + x};
    ghz_window_at(window, zones->edge[0], zones->edge[zones->panels], sphere->offset,
                  sphere->window);
  }
}

/* The modes of h^R on each sphere, in the piece's slicing, and room for those of the source. */
static ghz_status sample_residual(ghz_quadratic *q, const ghz_subject *what, int lmax,
                                  ghz_error *error)
{
  const int top = what->orbit->shape.lmax;
  const size_t modes = ghz_mode_number(top + 1, 0);
  ghz_tensor *sampled = GHZ_TAKE(&q->arena, ghz_tensor, (modes * NODES)),
             *sliced = GHZ_TAKE(&q->arena, ghz_tensor, (modes * NODES));
  double r[NODES];
  for (int i = 0; i < NODES; i++) {
    r[i] = q->sphere[i].r;
    q->sphere[i].residual = sliced + (size_t)i * modes;
    q->sphere[i].source = GHZ_TAKE(&q->arena, ghz_components, ghz_mode_number(lmax + 1, 0));
  }
  if (q->arena.exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  ghz_subject residual = *what;
  residual.kind = GHZ_RESIDUAL;
  GHZ_TRY(ghz_sample_orbit(&q->scratch, &residual, top, NODES, r, sampled, error));
  for (size_t i = 0; i < NODES; i++) {
    for (int m = 0; m <= top; m++) {
      const ghz_jet phase = ghz_slicing_phase(&q->zones.geodesic, (int)q->piece.slicing * m, r[i]);
      for (int n = m * GHZ_COMPONENTS; n < (top + 1) * GHZ_COMPONENTS; n++) {
        const size_t mode = ghz_mode_number(n / GHZ_COMPONENTS, m);
        sliced[i * modes + mode].component[n % GHZ_COMPONENTS] =
            ghz_jet_multiply(phase, sampled[mode * NODES + i].component[n % GHZ_COMPONENTS]);
      }
    }
  }
  return GHZ_OK;
}

/* The last l at which a component is above 1e-9 of its largest mode. Products of two modes beyond
 * it are lost in rounding. */
static int last_that_matters(const ghz_tensor *h, int top)
{
  double largest[GHZ_COMPONENTS] = {0};
  int last = 0;
  for (int l = 0; l <= top; l++) {
    for (int n = 0; n < (l + 1) * GHZ_COMPONENTS; n++) {
      const int ab = n % GHZ_COMPONENTS;
      const double size = ghz_size(h[ghz_mode_number(l, n / GHZ_COMPONENTS)].component[ab].value);
      largest[ab] = fmax(largest[ab], size);
      if (size > 1e-9 * largest[ab]) { last = l; }
    }
  }
  return last;
}

/* In Kerr the connection has harmonics too, which fall as the powers of a / (r + |r + i a|). */
static int degree_of_connection(double spin, double r)
{
  return spin == 0 ? 0 : 4 + (int)ceil(30 / asinh(r / fabs(spin)));
}

static double aspect_of(const ghz_quadratic *q) { return fmin(1, q->puncture.frame.scale[2]); }

/* The source on some of the spheres, from the modes l <= top of h^R. With `extra` the mesh is
 * finer. Near the particle it leaves out the products of two of the highest modes, whose share is
 * below that of the truncation. */
static ghz_status integrate(ghz_quadratic *q, int top, int lmax, int extra, size_t count,
                            const ghz_sphere *spheres, ghz_error *error)
{
  const ghz_geodesic *g = &q->zones.geodesic;
  ghz_sphere_task task = {g, NULL, (int)q->piece.slicing, top, lmax};
  if (q->piece.slicing == GHZ_PIECE_IN_TUBE) {
    task.puncture = &q->puncture;
    ghz_mesh_graded(top + lmax + 6 + 8 * extra, ghz_piece_distance(&q->zones, &q->piece),
                    aspect_of(q), DENSITY + extra, &q->arena, &task.mesh);
  } else {
    const int order = 2 * top + lmax + 8 * extra;
    ghz_mesh_even(order + degree_of_connection(g->spin, spheres->r), order, &q->arena, &task.mesh);
  }
  GHZ_TRY(ghz_source_on_spheres(&task, count, spheres, &q->arena, error));
  for (size_t n = 0; n < count * GHZ_COMPONENTS; n++) {
    const ghz_sphere *sphere = &spheres[n / GHZ_COMPONENTS];
    const double size = envelope(q, n % GHZ_COMPONENTS, sphere->r, sphere->offset).value;
    for (size_t mode = 0; mode < ghz_mode_number(lmax + 1, 0); mode++) {
      sphere->source[mode].component[n % GHZ_COMPONENTS] /= size;
    }
  }
  return GHZ_OK;
}

/* The last term of a mode's Chebyshev series, which bounds the error of interpolation. */
static double last_term(const ghz_quadratic *q, size_t mode, int ab)
{
  ghz_complex sum = 0;
  for (int i = 0; i < NODES; i++) {
    sum += ghz_sign_power(i) * sin(node_angle(i)) * q->sphere[i].source[mode].component[ab];
  }
  return 2 * cabs(sum) / NODES;
}

/* The sphere nearest to the particle is done again, with fewer modes of h^R and a finer mesh. So
 * the change shows the errors of truncation, quadrature and rounding together. */
static ghz_status estimate_errors(ghz_quadratic *q, const ghz_orbit *orbit, int top, int lmax,
                                  ghz_error *error)
{
  const ghz_sphere *first = &q->sphere[q->sphere[0].offset < 0 ? NODES - 1 : 0];
  const int held = orbit->shape.lmax, lower = held - (held < 20 ? 2 : held / 10 * 2);
  ghz_sphere again = *first;
  again.source = GHZ_TAKE(&q->arena, ghz_components, ghz_mode_number(lmax + 1, 0));
  GHZ_TRY(integrate(q, lower < top ? lower : top, lmax, 1, 1, &again, error));
  const double tail =
      ghz_piece_tail(&q->zones, &q->piece, orbit->options.order, aspect_of(q), lower, held);
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    double worst = 0;
    for (int l = 0; l <= lmax; l++) {
      for (size_t mode = ghz_mode_number(l, 0); mode <= ghz_mode_number(l, l); mode++) {
        const ghz_complex value = first->source[mode].component[ab];
        worst = ghz_larger(worst,
                           SAFETY * fmax(1, tail) * cabs(value - again.source[mode].component[ab]) +
                               last_term(q, mode, ab) + NOISE * cabs(value));
      }
      q->error[l][ab] = worst;
    }
    if (!isfinite(worst)) {
      return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "near r = %.6g the quadratic source overflows",
                      first->r);
    }
  }
  return GHZ_OK;
}

static ghz_status fill_piece(ghz_quadratic *q, const ghz_subject *what, int lmax, ghz_error *error)
{
  q->lmax = 0;
  ghz_arena_reset(&q->arena);
  place_spheres(q, what->orbit->options.window);
  GHZ_TRY(sample_residual(q, what, lmax, error));
  int top = what->orbit->shape.lmax;
  if (q->piece.slicing != GHZ_PIECE_IN_TUBE) {
    const int needed = last_that_matters(q->sphere[NODES / 2].residual, top) + lmax + 4;
    top = needed < top ? needed : top;
  }
  GHZ_TRY(integrate(q, top, lmax, 0, NODES, q->sphere, error));
  GHZ_TRY(estimate_errors(q, what->orbit, top, lmax, error));
  q->lmax = lmax;
  return GHZ_OK;
}

/* The modes of one radius lie `stride` apart in h. */
static void interpolate(const ghz_quadratic *q, int lmax, double r, size_t stride, ghz_tensor *h,
                        double *truncation)
{
  const ghz_geodesic *g = &q->zones.geodesic;
  ghz_real_jet weight[NODES], size[GHZ_COMPONENTS];
  ghz_stencil(NODES, q->node, r - q->piece.origin, weight);
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    size[ab] = envelope(q, ab, r, r - g->r0);
    if (truncation) { truncation[ab] = size[ab].value * q->error[lmax][ab]; }
  }
  for (int m = 0; m <= lmax; m++) {
    const ghz_jet phase = ghz_slicing_phase(g, -(int)q->piece.slicing * m, r);
    for (int n = m * GHZ_COMPONENTS; n < (lmax + 1) * GHZ_COMPONENTS; n++) {
      const size_t mode = ghz_mode_number(n / GHZ_COMPONENTS, m);
      const int ab = n % GHZ_COMPONENTS;
      ghz_jet sum = {0};
      for (int i = 0; i < NODES; i++) {
        const ghz_complex f = q->sphere[i].source[mode].component[ab];
        sum = ghz_jet_add(sum, (ghz_jet){weight[i].value * f, weight[i].d1 * f, weight[i].d2 * f});
      }
      h[mode * stride].component[ab] = ghz_jet_multiply(phase, ghz_jet_weight(size[ab], sum));
    }
  }
}

static ghz_status create(const ghz_orbit *orbit, ghz_quadratic **state, ghz_error *error)
{
  ghz_quadratic *q = *state = calloc(1, sizeof *q);
  if (!q) { return GHZ_OUT_OF_MEMORY(error); }
  q->zones = ghz_zones_of(orbit);
  const ghz_corotating frame = orbit->spacetime->frame(&q->zones.geodesic);
  const ghz_status status =
      ghz_puncture_expand(&frame, orbit->options.order, &q->arena, &q->puncture, error);
  if (status != GHZ_OK) { ghz_quadratic_destroy(state); }
  return status;
}

ghz_status ghz_quadratic_sample(ghz_quadratic **state, const ghz_subject *what, int lmax,
                                size_t count, const double *r, ghz_tensor *h, double *truncation,
                                ghz_error *error)
{
  if (!*state) { GHZ_TRY(create(what->orbit, state, error)); }
  ghz_quadratic *q = *state;
  const int tier = lmax > TIER ? (lmax + TIER - 1) / TIER * TIER : TIER;
  for (size_t i = 0; i < count; i++) {
    const ghz_piece piece = ghz_piece_at(&q->zones, what->orbit->options.window, tier, r[i]);
    if (q->lmax != tier || piece.origin != q->piece.origin || piece.from != q->piece.from) {
      q->piece = piece;
      GHZ_TRY(fill_piece(q, what, tier, error));
    }
    interpolate(q, lmax, r[i], count, h + i, truncation ? truncation + i * GHZ_COMPONENTS : NULL);
  }
  return GHZ_OK;
}

void ghz_quadratic_destroy(ghz_quadratic **state)
{
  if (!*state) { return; }
  ghz_scratch_release(&(*state)->scratch);
  ghz_arena_release(&(*state)->arena);
  free(*state);
  *state = NULL;
}
