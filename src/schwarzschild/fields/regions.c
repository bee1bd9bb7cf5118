#include "schwarzschild/fields/regions.h"

#include "base/error.h"
#include "schwarzschild/fields/no_string.h"
#include "schwarzschild/fields/source.h"
#include "schwarzschild/scheme/hertz.h"

#include <stdlib.h>
#include <string.h>

ghz_status ghz_require_radius(double r, ghz_error *error)
{
  if (r > GHZ_HORIZON && isfinite(r)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "r = %.15g is out of range: fields need r > 2", r);
}

/* The Hertz potential behind a kind of field, at each radius; zero if it has none. */
static ghz_status potentials(const ghz_stored_mode *stored, ghz_field_kind kind, size_t count,
                             const double *r, ghz_arena *arena, ghz_potential **phi,
                             ghz_error *error)
{
  const bool of_point =
                 kind == GHZ_PSI0_RETARDED || kind == GHZ_HERTZ_NO_STRING || kind == GHZ_NO_STRING,
             of_residual = kind == GHZ_PSI0_RESIDUAL || kind == GHZ_HERTZ || kind == GHZ_HAT ||
                           kind == GHZ_RESIDUAL || kind == GHZ_TOTAL;
  *phi = GHZ_ZEROS(arena, ghz_potential, count);
  ghz_potential *in_vacuum = GHZ_TAKE(arena, ghz_potential, count);
  double *radii = GHZ_TAKE(arena, double, count);
  if (arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  if (of_point) { return ghz_no_string_potential(stored, count, r, arena, *phi, error); }
  if (!of_residual) { return GHZ_OK; }
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    if (!ghz_in_tube(stored, r[i])) { radii[used++] = r[i]; }
  }
  GHZ_TRY(ghz_no_string_potential(stored, used, radii, arena, in_vacuum, error));
  for (size_t i = 0; i < count; i++) {
    if (ghz_in_tube(stored, r[i])) {
      ghz_stored_hertz(stored, ghz_tube_point_at(stored, r[i]), kind == GHZ_PSI0_RESIDUAL ? 7 : 5,
                       (*phi)[i].d);
    } else {
      (*phi)[i] = *in_vacuum++;
    }
  }
  return GHZ_OK;
}

/* chi xi_S, the part of the shadow's gauge vector that is removed. chi is 1 from rmax on, and
 * 1 - W between r0 and rmax. */
static ghz_vector tapered_gauge(const ghz_stored_mode *stored, double r)
{
  double chi[4] = {r >= stored->rmax, 0, 0, 0};
  if (r > stored->geodesic.r0 && r < stored->rmax) {
    ghz_stored_window(stored, ghz_tube_point_at(stored, r), chi);
    for (int k = 0; k < 4; k++) { chi[k] = (k == 0) - chi[k]; }
  }
  const ghz_shadow_gauge gauge = ghz_stored_gauge(stored);
  return ghz_gauge_vector(&stored->mode, &gauge, ghz_radius_at(r), chi);
}

/* In the shadowless gauge,
 *
 *   h^R = h-hat^- - L_Xi g                           below rmin,
 *         h-hat^M + x - L_Xi g - L_(chi xi_S) g      in the tube,
 *         h-hat^+ + g-dot                            beyond rmax.
 */
static void complete(const ghz_stored_mode *stored, ghz_radius at, ghz_tensor *h)
{
  const ghz_mode *mode = &stored->mode;
  if (at.r > stored->rmax) {
    const ghz_tensor kerr = ghz_g_dot(mode, at, &stored->geodesic);
    ghz_tensor_add(h, 1, &kerr);
    return;
  }
  const ghz_tensor xi = ghz_xi_perturbation(mode, at, *stored->record.column[GHZ_COLUMN_HELD]);
  ghz_tensor_add(h, -1, &xi);
  if (at.r < stored->rmin) { return; }
  const ghz_tensor x = ghz_stored_corrector(stored, ghz_tube_point_at(stored, at.r));
  ghz_tensor_add(h, 1, &x);
  if (stored->orbit->options.window == GHZ_WINDOW_SMOOTH) {
    const ghz_vector vector = tapered_gauge(stored, at.r);
    const ghz_tensor gauge = ghz_lie_derivative(mode, at, &vector);
    ghz_tensor_add(h, -1, &gauge);
  }
}

static ghz_tensor tensor_at(const ghz_stored_mode *stored, ghz_field_kind kind, double r,
                            const ghz_potential *phi)
{
  const ghz_radius at = ghz_radius_at(r);
  const bool in_tube = ghz_in_tube(stored, r);
  if (kind == GHZ_SHADOW && r >= stored->rmax) {
    const ghz_shadow shadow = ghz_stored_shadow(stored);
    return ghz_shadow_field(&stored->mode, &shadow, stored->rmax, at);
  }
  if (kind == GHZ_CORRECTOR && in_tube) {
    return ghz_stored_corrector(stored, ghz_tube_point_at(stored, r));
  }
  ghz_tensor h = ghz_reconstruct(&stored->mode, at, phi->d);
  if (kind == GHZ_RESIDUAL || kind == GHZ_TOTAL) { complete(stored, at, &h); }
  if ((kind == GHZ_PUNCTURE || kind == GHZ_TOTAL) && in_tube) {
    const ghz_tensor puncture = ghz_stored_puncture(stored, ghz_tube_point_at(stored, r));
    ghz_tensor_add(&h, 1, &puncture);
  }
  return h;
}

ghz_status ghz_sample_tensor(ghz_sampler *sampler, const ghz_stored_mode *stored,
                             ghz_field_kind kind, size_t count, const double *r, ghz_tensor **h,
                             ghz_error *error)
{
  ghz_arena_reset(&sampler->arena);
  ghz_potential *phi = NULL;
  *h = GHZ_TAKE(&sampler->arena, ghz_tensor, count);
  GHZ_TRY(potentials(stored, kind, count, r, &sampler->arena, &phi, error));
  for (size_t i = 0; i < count; i++) { (*h)[i] = tensor_at(stored, kind, r[i], &phi[i]); }
  return GHZ_OK;
}

static ghz_jet field_at(const ghz_stored_mode *stored, const ghz_field *field, double r,
                        ghz_potential *phi)
{
  switch (field->kind) {
  case GHZ_PSI0_RETARDED:
  case GHZ_PSI0_RESIDUAL: return ghz_jet_times(0.5, ghz_jet_of(phi->d + 4));
  case GHZ_HERTZ:
  case GHZ_HERTZ_NO_STRING: return ghz_jet_of(phi->d);
  case GHZ_HERTZ_SHADOW: {
    const ghz_shadow shadow = ghz_stored_shadow(stored);
    if (r >= stored->rmax) { ghz_shadow_hertz(&shadow, stored->rmax, r, phi->d); }
    return ghz_jet_of(phi->d);
  }
  case GHZ_GAUGE: {
    const ghz_vector xi = tapered_gauge(stored, r);
    const ghz_jet jet = ghz_jet_of(field->a == GHZ_L ? xi.l : field->a == GHZ_N ? xi.n : xi.m);
    return ghz_jet_times(field->a == GHZ_B ? -stored->mode.parity : 1, jet);
  }
  default: {
    const ghz_tensor h = tensor_at(stored, field->kind, r, phi);
    return ghz_field_of_tensor(field, &stored->mode, r, &h);
  }
  }
}

ghz_status ghz_sample_field(ghz_sampler *sampler, const ghz_stored_mode *stored,
                            const ghz_field *field, size_t count, const double *r, ghz_jet *values,
                            ghz_error *error)
{
  memset(values, 0, count * sizeof *values);
  if (stored->mode.l < abs(field->spin)) { return GHZ_OK; }
  ghz_arena_reset(&sampler->arena);
  if (field->kind == GHZ_PSI0_PUNCTURE || field->kind == GHZ_SOURCE) {
    GHZ_TRY(ghz_sample_source(sampler, stored, field, count, r, values, error));
  } else {
    ghz_potential *phi = NULL;
    GHZ_TRY(potentials(stored, field->kind, count, r, &sampler->arena, &phi, error));
    for (size_t i = 0; i < count; i++) { values[i] = field_at(stored, field, r[i], &phi[i]); }
  }
  for (size_t i = 0; i < count; i++) {
    if (!isfinite(ghz_size(values[i].value) + ghz_size(values[i].d1) + ghz_size(values[i].d2))) {
      return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "at r = %.15g the field overflows", r[i]);
    }
  }
  return GHZ_OK;
}
