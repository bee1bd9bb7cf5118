#include "schwarzschild/checks/modes.h"

#include "base/error.h"
#include "schwarzschild/background/einstein.h"

/* Where each panel is sampled: between the nodes, and by its ends, where a series errs most. */
static const double fractions[] = {1e-6, 0.013, 0.19, 0.47, 0.83, 1 - 1e-6};
enum {
  EACH_PANEL = sizeof fractions / sizeof *fractions,
  MOST_RADII = GHZ_PANELS_MOST * EACH_PANEL + 8
};

static size_t tube_radii(const ghz_stored_mode *stored, double *r)
{
  size_t count = 0;
  for (int p = 0; p < stored->orbit->shape.panels; p++) {
    const double *ends = stored->ends[p];
    for (size_t i = 0; i < EACH_PANEL; i++) {
      r[count++] = stored->geodesic.r0 + ends[0] + fractions[i] * (ends[1] - ends[0]);
    }
  }
  return count;
}

/* The largest of the components and their derivatives, each derivative taken over the length on
 * which the mode changes. */
static double size_of(const ghz_tensor *h, double length)
{
  double size = 0;
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    const ghz_jet *c = &h->component[ab];
    size = ghz_larger(
        size, ghz_larger(cabs(c->value), length * ghz_larger(cabs(c->d1), length * cabs(c->d2))));
  }
  return size;
}

static double length_at(const ghz_mode *mode, double r) { return r / (mode->l + 1); }

double ghz_puncture_size(const ghz_stored_mode *stored)
{
  const double r0 = stored->geodesic.r0;
  const ghz_tensor puncture = ghz_stored_puncture(stored, ghz_tube_point_at(stored, r0));
  return size_of(&puncture, length_at(&stored->mode, r0));
}

/* The rounding error in the puncture's first or second derivative at r0, over the mode's size. Each
 * derivative of a series on the narrower of the two panels there amplifies it some 60 times. */
static double rounding_at_r0(const ghz_mode_subject *s, int derivatives)
{
  const double r0 = s->stored->geodesic.r0;
  const int inner = ghz_tube_point_at(s->stored, r0).panel;
  const double width = fmin(-s->stored->ends[inner][0], s->stored->ends[inner + 1][1]);
  const double gain = 60 * fmax(1, 2 * length_at(&s->stored->mode, r0) / width);
  return DBL_EPSILON * pow(gain, derivatives) * s->largest / s->size;
}

/* E_ab(h^R + h^P) = 0. The three components that are not stored follow by reflection. */
ghz_status ghz_check_einstein(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  const ghz_stored_mode *stored = s->stored;
  const ghz_mode *mode = &stored->mode;
  double r[MOST_RADII];
  size_t count = tube_radii(stored, r);
  for (int i = 0; i < 3; i++) {
    r[count++] = GHZ_HORIZON + (stored->rmin - GHZ_HORIZON) * (0.09 + 0.45 * i);
    r[count++] = stored->rmax * (1.01 + i * i);
  }
  ghz_tensor *h = NULL;
  GHZ_TRY(ghz_sample_tensor(s->sampler, stored, GHZ_TOTAL, count, r, &h, error));
  for (size_t i = 0; i < count; i++) {
    const double length = length_at(mode, r[i]);
    const double scale = fmax(s->size, size_of(&h[i], length)) / (length * length);
    for (ghz_component ab = mode->parity > 0 ? 0 : GHZ_LM; ab < GHZ_COMPONENTS; ab++) {
      if (ghz_component_spin(ab) > mode->l) { continue; }
      v->residual =
          ghz_larger(v->residual, cabs(ghz_einstein(ab)(mode, ghz_radius_at(r[i]), &h[i])) / scale);
    }
  }
  return GHZ_OK;
}

/* h-hat^S + x^S = g-dot + L_Xi g + L_(xi_S) g */
ghz_status ghz_check_shadow(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  const ghz_stored_mode *stored = s->stored;
  const ghz_mode *mode = &stored->mode;
  const ghz_shadow_gauge gauge = ghz_stored_gauge(stored);
  const double r[2] = {stored->rmax, 2 * stored->rmax};
  ghz_tensor *h = NULL;
  GHZ_TRY(ghz_sample_tensor(s->sampler, stored, GHZ_SHADOW, 2, r, &h, error));
  for (int i = 0; i < 2; i++) {
    const ghz_radius at = ghz_radius_at(r[i]);
    const double length = length_at(mode, at.r), scale = fmax(s->size, size_of(&h[i], length));
    const ghz_vector xi = ghz_gauge_vector(mode, &gauge, at, (const double[]){1, 0, 0, 0});
    const ghz_tensor parts[3] = {
        ghz_g_dot(mode, at, &stored->geodesic),
        ghz_xi_perturbation(mode, at, *stored->record.column[GHZ_COLUMN_HELD]),
        ghz_lie_derivative(mode, at, &xi)};
    for (int j = 0; j < 3; j++) { ghz_tensor_add(&h[i], -1, &parts[j]); }
    /* For l = m = 1, xi_S undoes the orbit of the centre of mass, and its terms cancel to a part
     * in r0. */
    v->rounding = 16 * DBL_EPSILON * cabs(xi.m[0]) / (length * scale);
    v->residual = ghz_larger(v->residual, size_of(&h[i], length) / scale);
  }
  return GHZ_OK;
}

static ghz_status sample_psi0(const ghz_mode_subject *s, const ghz_stored_mode *stored,
                              ghz_field_kind kind, size_t count, const double *r, ghz_jet *psi0,
                              ghz_error *error)
{
  return ghz_sample_field(s->sampler, stored, &(ghz_field){.kind = kind, .spin = 2}, count, r, psi0,
                          error);
}

/* psi0(h^R + h^P) = psi0^ret */
ghz_status ghz_check_psi0(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  const ghz_mode *mode = &s->stored->mode;
  if (mode->l < 2) { return GHZ_OK; }
  double r[MOST_RADII];
  const size_t count = tube_radii(s->stored, r);
  ghz_jet retarded[MOST_RADII];
  ghz_tensor *h = NULL;
  GHZ_TRY(sample_psi0(s, s->stored, GHZ_PSI0_RETARDED, count, r, retarded, error));
  GHZ_TRY(ghz_sample_tensor(s->sampler, s->stored, GHZ_TOTAL, count, r, &h, error));
  for (size_t i = 0; i < count; i++) {
    const ghz_complex psi0 = ghz_psi0(mode, ghz_radius_at(r[i]), &h[i]);
    const double scale = fmax(s->size / pow(length_at(mode, r[i]), 2), cabs(retarded[i].value));
    v->residual = ghz_larger(v->residual, cabs(psi0 - retarded[i].value) / scale);
  }
  return GHZ_OK;
}

/* psi0^R has no jump at r0. */
ghz_status ghz_check_continuity(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  const double r0 = s->stored->geodesic.r0, r[2] = {r0, nextafter(r0, INFINITY)};
  ghz_jet psi0[2];
  GHZ_TRY(sample_psi0(s, s->stored, GHZ_PSI0_RESIDUAL, 2, r, psi0, error));
  v->residual =
      cabs(psi0[1].value - psi0[0].value) * pow(length_at(&s->stored->mode, r0), 2) / s->size;
  v->rounding = rounding_at_r0(s, 2);
  return GHZ_OK;
}

/* With the smooth window, h^R and two derivatives have no jump at rmin or rmax. */
ghz_status ghz_check_edges(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  const double rmin = s->stored->rmin, rmax = s->stored->rmax;
  const double r[4] = {nextafter(rmin, 0), rmin, rmax, nextafter(rmax, INFINITY)};
  ghz_tensor *h = NULL;
  GHZ_TRY(ghz_sample_tensor(s->sampler, s->stored, GHZ_RESIDUAL, 4, r, &h, error));
  for (int i = 0; i < 4; i += 2) {
    const double length = fmin(length_at(&s->stored->mode, r[i]), (rmax - rmin) / 4);
    const double scale = fmax(s->size, size_of(&h[i], length));
    ghz_tensor_add(&h[i], -1, &h[i + 1]);
    v->residual = ghz_larger(v->residual, size_of(&h[i], length) / scale);
  }
  return GHZ_OK;
}

/* psi0^R by subtraction and from the effective source, over its own largest value. */
ghz_status ghz_check_weyl_routes(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  if (s->stored->mode.l < 2) { return GHZ_OK; }
  double r[MOST_RADII], largest = 0, difference = 0;
  size_t count = tube_radii(s->stored, r);
  r[count++] = nextafter(s->stored->rmin, 0);
  r[count++] = nextafter(s->stored->rmax, INFINITY);
  ghz_jet own[MOST_RADII], other[MOST_RADII];
  GHZ_TRY(sample_psi0(s, s->stored, GHZ_PSI0_RESIDUAL, count, r, own, error));
  GHZ_TRY(sample_psi0(s, s->other, GHZ_PSI0_RESIDUAL, count, r, other, error));
  for (size_t i = 0; i < count; i++) {
    largest = ghz_larger(largest, cabs(own[i].value));
    difference = ghz_larger(difference, cabs(own[i].value - other[i].value));
  }
  v->residual = difference / largest;
  v->rounding =
      rounding_at_r0(s, 1) * cabs(*ghz_stored_row(s->stored, GHZ_COLUMN_PSI0_INSIDE)) / largest;
  return GHZ_OK;
}

/* The amplitudes beyond the tube, from the point particle and from the effective source. */
ghz_status ghz_check_amplitudes(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error)
{
  (void)error;
  for (int side = 0; side < 2 && s->stored->mode.l >= 2; side++) {
    const ghz_column_id column = side ? GHZ_COLUMN_HERTZ_OUTSIDE : GHZ_COLUMN_HERTZ_INSIDE;
    const ghz_complex own = *ghz_stored_row(s->stored, column);
    v->residual =
        ghz_larger(v->residual, cabs(*ghz_stored_row(s->other, column) - own) / cabs(own));
    v->rounding = rounding_at_r0(s, 1);
  }
  return GHZ_OK;
}
