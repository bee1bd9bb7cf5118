/* The public function that sums a field's modes at points of spacetime:
 *
 *   F = the sum over l, m of F_lm(r) sY_lm(theta, 0) exp(i m (phi - Omega u)).
 */
#include "base/error.h"
#include "numerics/tables.h"
#include "schwarzschild/fields/regions.h"

#include <stdlib.h>
#include <string.h>

/* Points are taken in order of radius, until they have this many radii. */
enum { BLOCK = 512, LS = GHZ_LMAX_MOST + 1 };

typedef struct {
  double r, theta;
  size_t index;
} point;

typedef struct {
  const ghz_orbit *orbit;
  ghz_field field;
  ghz_sampler sampler;
  double omega;
  size_t radii;
  double r[BLOCK];
  ghz_jet jets[BLOCK];
  ghz_complex modes[BLOCK][LS]; /* of one m */
  double norm[BLOCK][LS];       /* the root of the sum over m of |F_lm|^2 */
} block;

static int by_radius_then_angle(const void *first, const void *second)
{
  const point *a = first, *b = second;
  return a->r != b->r ? (a->r > b->r) - (a->r < b->r)
                      : (a->theta > b->theta) - (a->theta < b->theta);
}

static ghz_status sample_modes(block *b, int m, ghz_error *error)
{
  for (int l = m; l <= b->orbit->shape.lmax; l++) {
    ghz_stored_mode stored;
    GHZ_TRY(ghz_stored_mode_of(b->orbit, l, m, &stored, error));
    GHZ_TRY(ghz_sample_field(&b->sampler, &stored, &b->field, b->radii, b->r, b->jets, error));
    b->omega = stored.geodesic.omega;
    for (size_t i = 0; i < b->radii; i++) {
      b->modes[i][l] = b->jets[i].value;
      b->norm[i][l] = hypot(b->norm[i][l], (m ? GHZ_SQRT2 : 1) * cabs(b->jets[i].value));
    }
  }
  return GHZ_OK;
}

/* Adds the modes of this m, which may be negative. */
static void add_modes(const block *b, int m, size_t count, const point *sorted,
                      const double *points, ghz_complex *values)
{
  const int s = b->field.spin, lmax = b->orbit->shape.lmax;
  ghz_harmonic_step north[LS], south[LS];
  ghz_harmonic_steps(s, m, lmax, north);
  ghz_harmonic_steps(-s, m, lmax, south);
  double y[LS] = {0};
  for (size_t i = 0, at = 0; i < count; i++) {
    at += sorted[i].r != b->r[at];
    if (i == 0 || sorted[i].theta != sorted[i - 1].theta) {
      ghz_harmonics_at(north, south, s, m, lmax, sorted[i].theta, y);
    }
    ghz_complex sum = 0;
    for (int l = lmax; l >= abs(m); l--) {
      sum += y[l] * (m < 0 ? ghz_sign_power(l) * conj(b->modes[at][l]) : b->modes[at][l]);
    }
    const double *p = points + 4 * sorted[i].index;
    values[sorted[i].index] += sum * ghz_phase(m * (p[3] - b->omega * (p[0] - ghz_tortoise(p[1]))));
  }
}

/* By the addition theorem, no point of the sphere gets more than sqrt((2l + 1) / 4 pi) times the
 * norm from one l. Beyond lmax that is taken to follow the power law of its last values, which
 * overstates an exponential decay. Pairs of l are joined, since odd and even l can differ. */
static double truncation_of(const double *norm, int lmax)
{
  if (lmax < GHZ_LMAX_LEAST) { return INFINITY; }
  double bound[LS] = {0}, largest = 0;
  for (int l = 0; l <= lmax; l++) {
    bound[l] = sqrt((2 * l + 1) / (4 * GHZ_PI)) * norm[l];
    largest = fmax(largest, bound[l]);
  }
  const int earlier = lmax - (lmax >= 16 ? lmax / 8 * 2 : 2);
  const double last = bound[lmax] + bound[lmax - 1], rounding = 64 * DBL_EPSILON * lmax * largest;
  if (last <= rounding) { return rounding; }
  if (earlier < 3) { return INFINITY; }
  const double power =
      log((bound[earlier] + bound[earlier - 1]) / last) / log((double)lmax / earlier);
  return power > 1 ? last * lmax / (power - 1) + rounding : INFINITY;
}

static ghz_status sum_blocks(block *b, size_t count, const point *sorted, const double *points,
                             ghz_complex *values, double *truncation, ghz_error *error)
{
  const int lmax = b->orbit->shape.lmax;
  for (size_t taken = 0; count > 0; count -= taken, sorted += taken) {
    b->radii = 0;
    for (taken = 0; taken < count; taken++) {
      if (b->radii > 0 && sorted[taken].r == b->r[b->radii - 1]) { continue; }
      if (b->radii == BLOCK) { break; }
      b->r[b->radii++] = sorted[taken].r;
    }
    memset(b->norm, 0, b->radii * sizeof *b->norm);
    for (int m = lmax; m >= 0; m--) {
      GHZ_TRY(sample_modes(b, m, error));
      add_modes(b, m, taken, sorted, points, values);
      if (m > 0) { add_modes(b, -m, taken, sorted, points, values); }
    }
    for (size_t i = 0, at = 0; i < taken && truncation; i++) {
      at += sorted[i].r != b->r[at];
      truncation[sorted[i].index] = truncation_of(b->norm[at], lmax);
    }
  }
  return GHZ_OK;
}

static ghz_status require_point(const double *p, ghz_error *error)
{
  if (!isfinite(p[0]) || !isfinite(p[3]) || !(p[2] >= 0 && p[2] <= GHZ_PI)) {
    return GHZ_FAIL(
        error, GHZ_ERROR_INPUT,
        "the point (%g, %g, %g, %g) is out of range: it needs finite t and phi, and 0 <= "
        "theta <= pi",
        p[0], p[1], p[2], p[3]);
  }
  return ghz_require_radius(p[1], error);
}

ghz_status ghz_orbit_sample_points(const ghz_orbit *orbit, const char *field, size_t count,
                                   const double *points, double *values, double *truncation,
                                   ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && field && (count == 0 || (points && values)));
  ghz_field named;
  GHZ_TRY(ghz_field_named(&orbit->options, field, &named, error));
  if (named.bls) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "%s is the coefficient of a tensor harmonic, and has no value at a point; "
                    "sum a tetrad component instead",
                    field);
  }
  for (size_t i = 0; i < count; i++) { GHZ_TRY(require_point(points + 4 * i, error)); }
  if (count == 0) { return GHZ_OK; }

  block *b = calloc(1, sizeof *b);
  point *sorted = calloc(count, sizeof *sorted);
  ghz_status status = b && sorted ? GHZ_OK : GHZ_OUT_OF_MEMORY(error);
  if (status == GHZ_OK) {
    for (size_t i = 0; i < count; i++) {
      sorted[i] = (point){points[4 * i + 1], points[4 * i + 2], i};
    }
    qsort(sorted, count, sizeof *sorted, by_radius_then_angle);
    memset(values, 0, 2 * count * sizeof *values);
    b->orbit = orbit;
    b->field = named;
    status = sum_blocks(b, count, sorted, points, (ghz_complex *)values, truncation, error);
    ghz_sampler_release(&b->sampler);
  }
  free(b);
  free(sorted);
  return status;
}
