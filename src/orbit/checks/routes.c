/* The two routes to psi0^R against each other. The one that the orbit did not take is computed
 * afresh. */
#include "base/error.h"
#include "orbit/checks/trial.h"

/* Both routes get the very same puncture, unless only the point particle's amplitudes are to be
 * compared. Those get a tube across which no mode changes much, where the effective source is at
 * its best. */
ghz_status ghz_compute_other_route(const ghz_witness *w, ghz_orbit **other, ghz_error *error)
{
  ghz_options o = w->orbit->options;
  const bool of_point = !ghz_is_of_source(w);
  if (of_point && !w->has_puncture) {
    o = GHZ_DEFAULT_OPTIONS;
    o.spin = w->geodesic.spin;
    o.half_width = (w->geodesic.r0 - w->geodesic.horizon) * 4 / (16 + w->orbit->shape.lmax);
  } else { /* by its edges, since the default tube may depend on the route */
    o.half_width = 0;
    o.rmin = w->rmin;
    o.rmax = w->rmax;
  }
  o.weyl = of_point ? GHZ_WEYL_EFFECTIVE_SOURCE : GHZ_WEYL_SUBTRACTION;
  o.integrator = GHZ_INTEGRATOR_SPECTRAL;
  o.fields = GHZ_FIELDS_ALL;
  o.lmax = w->orbit->shape.lmax;
  o.accuracy = 0;
  return ghz_orbit_compute(&o, w->geodesic.r0, other, error);
}

/* The integral of the effective source cancels down to the retarded field, wherever the puncture is
 * larger than that. It also takes the puncture's jump at r0 for the particle. */
static ghz_status survey_block(ghz_witness *w, int block, double integration, ghz_loss *losses,
                               ghz_error *error)
{
  const ghz_places at = ghz_places_of(w, false);
  const double r0 = w->geodesic.r0;
  const double reach = sqrt(w->inwards) * r0 / w->rmin * pow(w->rmax / r0, 3); /* of the kernel */
  ghz_sampled puncture, field, at_r0;
  GHZ_TRY(ghz_witness_sample(w, GHZ_PUNCTURE, block, at.count, at.r, &puncture, error));
  GHZ_TRY(ghz_witness_sample(w, GHZ_NO_STRING, block, at.count, at.r, &field, error));
  GHZ_TRY(ghz_witness_sample(w, GHZ_NO_STRING, block, 1, &r0, &at_r0, error));
  for (size_t row = 0; row < field.judged; row++) {
    const ghz_indices mode = ghz_mode_at(w, block, row);
    if (mode.l < 2) { continue; }
    ghz_loss *own = &losses[ghz_mode_number(mode.l, mode.m)];
    for (size_t cell = row * at.count; cell < (row + 1) * at.count; cell++) {
      const double length = ghz_length_at(mode.l, at.r[cell % at.count]);
      const double left = reach * (integration * puncture.size[cell] +
                                   30 * ghz_shared_rounding(w, &puncture, cell));
      own->amplitude = fmax(own->amplitude, left / ghz_size_over(&field.s.h[cell], length));
      own->psi0 = fmax(own->psi0, left / (10 * length * length));
    }
    const double jump = ghz_noise_at_r0(w, block, row, 1);
    own->amplitude += jump / at_r0.size[row];
    own->psi0 += jump / pow(ghz_length_at(mode.l, r0), 2);
  }
  return GHZ_OK;
}

ghz_status ghz_survey_losses(ghz_witness *w, double integration, ghz_loss *losses, ghz_error *error)
{
  GHZ_TRY(ghz_witness_measure(w, error));
  for (int block = 0; block <= w->orbit->shape.lmax; block++) {
    ghz_arena_reset(&w->arena);
    GHZ_TRY(survey_block(w, block, integration, losses, error));
  }
  return GHZ_OK;
}

static ghz_loss loss_of(const ghz_trial *t, ghz_indices mode)
{
  return t->losses[ghz_mode_number(mode.l, mode.m)];
}

double ghz_amplitude_error(const ghz_trial *t, ghz_indices mode)
{
  return t->own->integration + (ghz_is_of_source(t->own) ? loss_of(t, mode).amplitude : 0);
}

/* Over the largest value of psi0^R itself, which is a small difference of psi0^ret and psi0^P. */
ghz_status ghz_check_weyl_routes(const ghz_trial *t, int block, ghz_error *error)
{
  ghz_witness *w = t->own;
  const ghz_places at = ghz_places_of(w, true);
  ghz_sampled own, other, retarded;
  GHZ_TRY(ghz_witness_sample(w, GHZ_PSI0_RESIDUAL, block, at.count, at.r, &own, error));
  GHZ_TRY(ghz_witness_sample(w, GHZ_PSI0_RETARDED, block, at.count, at.r, &retarded, error));
  ghz_arena_reset(&t->other->arena);
  GHZ_TRY(ghz_witness_sample(t->other, GHZ_PSI0_RESIDUAL, block, at.count, at.r, &other, error));
  for (size_t row = 0; row < own.judged; row++) {
    const ghz_indices mode = ghz_mode_at(w, block, row);
    double largest = 0, terms = 0, difference = 0;
    /* Of the radii in vacuum, only the two next to the tube. */
    for (size_t cell = row * at.count + 2; cell < (row + 1) * at.count - 2; cell++) {
      largest = ghz_larger(largest, cabs(own.s.h[cell].mm.value));
      terms = fmax(terms, cabs(retarded.s.h[cell].mm.value));
      difference = ghz_larger(difference, cabs(own.s.h[cell].mm.value - other.s.h[cell].mm.value));
    }
    if (mode.l >= 2) {
      ghz_judge(t, mode, difference / largest,
                (w->integration * terms + loss_of(t, mode).psi0) / largest);
    }
  }
  return GHZ_OK;
}

static ghz_complex entry_of(const ghz_view *record, ghz_column_id id, size_t row)
{
  const double *column = record->column[id];
  return ghz_column_at(id)->is_complex ? ((const ghz_complex *)column)[row] : column[row];
}

/* Every amplitude and flux beyond the tube, from the point particle and from the effective source.
 * Next to the underflow a number has no digits. */
ghz_status ghz_check_amplitudes(const ghz_trial *t, int block, ghz_error *error)
{
  static const ghz_column_id columns[] = {
      GHZ_COLUMN_HERTZ_INSIDE,       GHZ_COLUMN_HERTZ_OUTSIDE,    GHZ_COLUMN_PSI0_INSIDE,
      GHZ_COLUMN_PSI0_OUTSIDE,       GHZ_COLUMN_Z_INFINITY,       GHZ_COLUMN_Z_HORIZON,
      GHZ_COLUMN_MODE_FLUX_INFINITY, GHZ_COLUMN_MODE_FLUX_HORIZON};
  const ghz_orbit *orbit = t->own->orbit;
  const ghz_view own = ghz_orbit_view(orbit, block), other = ghz_orbit_view(t->other->orbit, block);
  (void)error;
  for (size_t row = 0; row < ghz_rows_up_to(orbit, block, orbit->shape.lmax); row++) {
    const ghz_indices mode = ghz_mode_at(t->own, block, row);
    for (size_t c = 0; c < sizeof columns / sizeof *columns; c++) {
      const ghz_complex fresh = entry_of(&other, columns[c], row);
      ghz_judge(t, mode, cabs(entry_of(&own, columns[c], row) - fresh) / fmax(cabs(fresh), 1e-280),
                loss_of(t, mode).amplitude +
                    t->own->integration * (mode.l + 1) * (1 + log(t->own->geodesic.r0) / 8));
    }
  }
  return GHZ_OK;
}
