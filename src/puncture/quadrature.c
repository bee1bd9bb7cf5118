#include "puncture/quadrature.h"

#include "base/error.h"
#include "numerics/matrix.h"

#include <string.h>

/* Rings are projected in batches, which makes the matrix products long enough to be efficient. */
enum { POINTS = GHZ_GAUSS_POINTS, BATCH = 2 * POINTS, DEEPEST = 40 };

typedef struct {
  ghz_quadrature task;
  ghz_tables *tables;
  ghz_rotated_modes *result;
  size_t n;                /* radial nodes */
  double *offsets;         /* (r - r0) / r0 */
  double *cosines, *sines; /* of beta */
  double *fourier[2][2];   /* [first k][imaginary part]: the weights of cos or sin(k beta) */
  double *ring;            /* the fields on one ring */
  double *series;          /* [ring][field][j][node]: the batch's Fourier coefficients */
  double *signed_order, *harmonics; /* scratch for one m' */
  size_t rings;                     /* in the batch so far */
  double alpha[BATCH], weight[BATCH];
} integral;

static size_t ring_length(const integral *s) { return GHZ_SPHERE_FIELDS * s->task.azimuths * s->n; }

static ghz_status prepare(integral *s, ghz_arena *arena, ghz_error *error)
{
  const size_t n = s->n, azimuths = s->task.azimuths, ls = (size_t)s->task.lmax + 1;
  const size_t orders = azimuths < (ls + 1) / 2 ? azimuths : (ls + 1) / 2;
  const size_t cells = GHZ_SPHERE_FIELDS * orders * ls * n;
  *s->result = (ghz_rotated_modes){.modes = GHZ_ZEROS(arena, double, cells), .orders = orders};
  s->offsets = GHZ_TAKE(arena, double, n);
  s->cosines = GHZ_TAKE(arena, double, azimuths);
  s->sines = GHZ_TAKE(arena, double, azimuths);
  for (int i = 0; i < 4; i++) {
    s->fourier[i / 2][i % 2] = GHZ_TAKE(arena, double, (azimuths * azimuths));
  }
  s->ring = GHZ_TAKE(arena, double, ring_length(s));
  s->series = GHZ_TAKE(arena, double, (BATCH * ring_length(s)));
  s->signed_order = GHZ_TAKE(arena, double, (BATCH * n));
  s->harmonics = GHZ_TAKE(arena, double, (BATCH * ls));
  double *circle = GHZ_TAKE(arena, double, 8 * azimuths); /* cos of the multiples of half a step */
  if (arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }

  for (size_t i = 0; i < n; i++) {
    s->offsets[i] = ghz_panel_node(&s->task.panel, i) / s->task.puncture->frame.r0;
  }
  for (size_t i = 0; i < 8 * azimuths; i++) {
    circle[i] = (double)cosl(GHZ_PI_LONG * i / (4 * azimuths));
  }
  for (size_t i = 0; i < azimuths; i++) {
    s->cosines[i] = circle[2 * i + 1];
    s->sines[i] = circle[2 * (azimuths - i) - 1];
    for (size_t k = 0; k < 2 * azimuths; k++) {
      for (size_t part = 0; part < 2; part++) {
        const size_t angle = (k * (2 * i + 1) + part * 6 * azimuths) % (8 * azimuths);
        s->fourier[k % 2][part][k / 2 * azimuths + i] = circle[angle] / (double)azimuths;
      }
    }
  }
  return GHZ_OK;
}

/* out = a + sign b, for each ring */
GHZ_KERNEL void combine(const integral *s, const double *a, double sign, const double *b,
                        double *out)
{
  for (size_t ring = 0, at = 0; ring < s->rings; ring++, at += ring_length(s)) {
    for (size_t i = 0; i < s->n; i += GHZ_LANES, out += GHZ_LANES) {
      *(ghz_lanes *)out =
          *(const ghz_lanes *)(a + at + i) + sign * *(const ghz_lanes *)(b + at + i);
    }
  }
}

/* mode(l, m') += the sum over rings of weight sY_lm'(alpha) F_m'(alpha), where F_(+-k) is the
 * cosine coefficient of the real part, plus or minus the sine coefficient of the imaginary part. */
static void project_field(integral *s, int field, size_t j, int l0)
{
  const size_t n = s->n, ls = (size_t)s->task.lmax + 1, per_field = s->task.azimuths * n;
  const int real = (int)ghz_field_component(field);
  const double *values = s->series + (size_t)real * per_field + j * n;
  size_t stride = ring_length(s);
  if (ghz_component_spin((ghz_component)real) > 0) {
    combine(s, values, field == real ? 1 : -1, values + 3 * per_field, s->signed_order);
    values = s->signed_order;
    stride = n;
  }
  double *modes =
      s->result->modes + (((size_t)field * s->result->orders + j) * ls + (size_t)l0) * n;
  ghz_multiply(&(ghz_product){ls - (size_t)l0, s->rings, n, s->harmonics + (size_t)l0 * s->rings,
                              s->rings, 1, values, stride, modes, n, true});
}

static ghz_status project_batch(integral *s, ghz_error *error)
{
  /* Fields that share their harmonics are neighbours here. */
  static const int fields[GHZ_SPHERE_FIELDS] = {GHZ_TT,     GHZ_RR,       GHZ_TRACE, GHZ_TR,
                                                GHZ_TM,     GHZ_RM,       GHZ_SHEAR, GHZ_TM + 3,
                                                GHZ_RM + 3, GHZ_SHEAR + 3};
  double sine[BATCH], cosine[BATCH], versine[BATCH];
  for (size_t i = 0; i < s->rings; i++) {
    sine[i] = sin(s->alpha[i] / 2);
    cosine[i] = cos(s->alpha[i] / 2);
    versine[i] = 2 * sine[i] * sine[i];
  }
  for (size_t j = 0; j < s->result->orders && s->rings > 0; j++) {
    for (int i = 0; i < GHZ_SPHERE_FIELDS; i++) {
      const int field = fields[i],
                spin = ghz_component_spin((ghz_component)ghz_field_component(field));
      const int k = (field < GHZ_COMPONENTS ? 1 : -1) * (2 * (int)j + ghz_field_first_k(field));
      const int l0 = ghz_lowest_l(spin, k);
      if (l0 > s->task.lmax) { continue; }
      if (field != GHZ_RR && field != GHZ_TRACE) {
        const ghz_harmonic_step *steps = ghz_table_harmonic_steps(s->tables, spin, k);
        if (!steps) { return GHZ_OUT_OF_MEMORY(error); }
        double *seeds = s->harmonics + (size_t)l0 * s->rings;
        ghz_harmonic_seeds(spin, k, s->rings, sine, cosine, s->weight, seeds);
        ghz_harmonics_climb(steps, l0, s->task.lmax, s->rings, versine, s->harmonics);
      }
      project_field(s, field, j, l0);
    }
  }
  s->rings = 0;
  return GHZ_OK;
}

/* The Fourier coefficients on one ring. Returns the size of the terms summed. */
static double sample_ring(integral *s, double alpha, double *series)
{
  const size_t azimuths = s->task.azimuths, per_field = azimuths * s->n;
  const double bound = ghz_puncture_on_ring(s->task.puncture, alpha, azimuths, s->cosines, s->sines,
                                            s->n, s->offsets, s->ring);
  for (int f = 0; f < GHZ_SPHERE_FIELDS; f++) {
    ghz_multiply_dense(azimuths, azimuths, s->n,
                       s->fourier[ghz_field_first_k(f)][f >= GHZ_COMPONENTS],
                       s->ring + (size_t)f * per_field, series + (size_t)f * per_field);
  }
  return bound;
}

/* Integrals over one Gauss panel, each the mean over the radii of a sum over the fields. */
typedef struct {
  double size, last_fourier, last_legendre;
} measures;

GHZ_KERNEL measures measure(const integral *s, const ghz_gauss *rule)
{
  const size_t per_field = s->task.azimuths * s->n;
  const double *weight = s->weight + s->rings;
  ghz_lanes size = {0}, last = {0}, legendre = {0};
  for (size_t f = 0; f < GHZ_COMPONENTS; f++) {
    for (size_t i = 0; i < s->n; i += GHZ_LANES) {
      const double *first = s->series + s->rings * ring_length(s) + f * per_field + i;
      ghz_lanes top[2] = {{0}};
      for (size_t p = 0; p < POINTS; p++, first += ring_length(s)) {
        const ghz_lanes value = weight[p] * *(const ghz_lanes *)first;
        size += ghz_lanes_abs(value);
        last += weight[p] * ghz_lanes_abs(*(const ghz_lanes *)(first + per_field - s->n));
        for (int k = 0; k < 2; k++) { top[k] += rule->top[k][p] * value; }
      }
      legendre += ghz_lanes_abs(top[0]) + ghz_lanes_abs(top[1]);
    }
  }
  const double n = (double)s->n;
  return (measures){ghz_lanes_sum(size) / n, ghz_lanes_sum(last) / n, ghz_lanes_sum(legendre) / n};
}

/* Takes the Gauss panel into the batch if it meets the tolerance. */
static bool try_panel(integral *s, double from, double to)
{
  const ghz_gauss *rule = ghz_table_gauss(s->tables);
  const double half = (to - from) / 2;
  double bound = 0;
  for (size_t p = 0, ring = s->rings; p < POINTS; p++, ring++) {
    s->alpha[ring] = from + half * (1 + rule->node[p]);
    s->weight[ring] = 2 * GHZ_PI * half * rule->weight[p] * sin(s->alpha[ring]);
    bound += s->weight[ring] * sample_ring(s, s->alpha[ring], s->series + ring * ring_length(s));
  }
  const measures m = measure(s, rule);
  const double error =
      m.size * ghz_gauss_error(m.last_legendre / m.size, half * (s->task.lmax + 0.5));
  /* A mode of high l comes from within 1/l of the pole, where the integral is about 1/(l r0). */
  const double scale = fmax(m.size, 1 / (s->task.puncture->frame.r0 * s->task.lmax));
  if (!(error <= s->task.tolerance * scale)) { return false; }
  s->rings += POINTS;
  s->result->size += m.size;
  s->result->rounding += DBL_EPSILON * bound;
  s->result->last_fourier += m.last_fourier;
  return true;
}

/* The angle within which the integrand changes on the sphere nearest to the particle. The sphere
 * through the particle needs nothing special: there the integrand is analytic. */
static double finest_angle(const integral *s)
{
  double nearest = INFINITY;
  for (size_t i = 0; i < s->n; i++) {
    if (s->offsets[i] != 0) { nearest = fmin(nearest, fabs(s->offsets[i]) / (1 + s->offsets[i])); }
  }
  return nearest * s->task.puncture->frame.scale[2] / s->task.puncture->frame.scale[1];
}

/* Panels grow away from the pole until the harmonics limit them; one that fails is halved. */
ghz_status ghz_integrate_sphere(const ghz_quadrature *quadrature, ghz_tables *tables,
                                ghz_arena *arena, ghz_rotated_modes *result, ghz_error *error)
{
  integral s = {
      .task = *quadrature, .tables = tables, .result = result, .n = quadrature->panel.grid->n};
  GHZ_TRY(prepare(&s, arena, error));
  double widest = 1;
  while (ghz_gauss_error(0, widest / 2 * (quadrature->lmax + 4)) > quadrature->tolerance) {
    widest *= 0.95;
  }
  double from = 0, width = fmin(widest, 1.5 * finest_angle(&s));
  for (int failures = 0; from < GHZ_PI;) {
    const double left = GHZ_PI - from,
                 to = left <= width ? GHZ_PI : from + left / ceil(left / width);
    if (try_panel(&s, from, to)) {
      from = to;
      width = fmin(widest, 1.8 * from);
      failures = 0;
      if (s.rings == BATCH) { GHZ_TRY(project_batch(&s, error)); }
    } else if (++failures < DEEPEST) {
      width = (to - from) / 2;
    } else {
      return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL,
                      "the quadrature did not converge at the angle %.3g from the particle", from);
    }
  }
  return project_batch(&s, error);
}
