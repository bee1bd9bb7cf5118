#include "schwarzschild/fields/stored.h"

#include "base/error.h"
#include "spacetime/window.h"

#include <stdlib.h>
#include <string.h>

ghz_status ghz_stored_mode_of(const ghz_orbit *orbit, int l, int m, ghz_stored_mode *stored,
                              ghz_error *error)
{
  GHZ_TRY(ghz_orbit_require_mode(orbit, l, m, error));
  const ghz_view summary = ghz_orbit_view(orbit, GHZ_SUMMARY);
  const double r0 = *summary.column[GHZ_COLUMN_R0];
  *stored = (ghz_stored_mode){.orbit = orbit,
                              .geodesic = ghz_geodesic_of(0, r0),
                              .record = ghz_orbit_view(orbit, l),
                              .rmin = r0,
                              .rmax = r0};
  stored->mode = ghz_mode_of(&stored->geodesic, l, abs(m));
  if (orbit->shape.panels > 0) {
    stored->rmin = *summary.column[GHZ_COLUMN_RMIN];
    stored->rmax = *summary.column[GHZ_COLUMN_RMAX];
    stored->ends = (const double(*)[2])summary.column[GHZ_COLUMN_PANEL_EDGES];
    stored->terms = (size_t)(orbit->shape.terms / orbit->shape.panels);
  }
  return GHZ_OK;
}

const ghz_complex *ghz_stored_row(const ghz_stored_mode *stored, ghz_column_id column)
{
  return (const ghz_complex *)stored->record.column[column] +
         (ptrdiff_t)stored->mode.m * ghz_column_at(column)->width;
}

ghz_tube_point ghz_tube_point_at(const ghz_stored_mode *stored, double r)
{
  ghz_tube_point place = {0, r - stored->geodesic.r0};
  while (place.panel + 1 < stored->orbit->shape.panels &&
         place.offset > stored->ends[place.panel][1]) {
    place.panel++;
  }
  return place;
}

void ghz_stored_window(const ghz_stored_mode *stored, ghz_tube_point place, double w[4])
{
  ghz_window_at(stored->orbit->options.window, stored->ends[0][0],
                stored->ends[stored->orbit->shape.panels - 1][1], place.offset, w);
}

static void evaluate(const ghz_stored_mode *stored, ghz_column_id id, ghz_tube_point place,
                     size_t count, ghz_complex *derivatives)
{
  const double *stored_terms = ghz_series_in(&stored->record, id, stored->orbit->shape,
                                             stored->mode.m, stored->mode.parity > 0, place.panel);
  if (!stored_terms) {
    memset(derivatives, 0, count * sizeof *derivatives);
    return;
  }
  ghz_complex series[GHZ_TERMS_MOST];
  const bool is_complex = ghz_column_at(id)->is_complex;
  for (size_t k = 0; k < stored->terms; k++) {
    series[k] = is_complex ? ((const ghz_complex *)stored_terms)[k] : stored_terms[k];
  }
  const double *ends = stored->ends[place.panel];
  ghz_series_evaluate(series, stored->terms, ends[0], ends[1], place.offset, count, derivatives);
}

static ghz_jet jet_at(const ghz_stored_mode *stored, ghz_column_id id, ghz_tube_point place)
{
  ghz_complex d[3];
  evaluate(stored, id, place, 3, d);
  return ghz_jet_of(d);
}

void ghz_stored_hertz(const ghz_stored_mode *stored, ghz_tube_point place, size_t count,
                      ghz_complex *phi)
{
  evaluate(stored, GHZ_COLUMN_HERTZ, place, count, phi);
}

ghz_tensor ghz_stored_corrector(const ghz_stored_mode *stored, ghz_tube_point place)
{
  return (ghz_tensor){.mb = jet_at(stored, GHZ_COLUMN_CORRECTOR_MB, place),
                      .nm = jet_at(stored, GHZ_COLUMN_CORRECTOR_NM, place),
                      .nn = jet_at(stored, GHZ_COLUMN_CORRECTOR_NN, place)};
}

ghz_tensor ghz_stored_puncture(const ghz_stored_mode *stored, ghz_tube_point place)
{
  double w[4];
  ghz_stored_window(stored, place, w);
  ghz_real_jet h[GHZ_COMPONENTS];
  for (int c = 0; c < GHZ_COMPONENTS; c++) {
    const ghz_jet bare = jet_at(stored, ghz_puncture_column(c), place);
    h[c] = ghz_real_jet_multiply((ghz_real_jet){w[0], w[1], w[2]},
                                 (ghz_real_jet){creal(bare.value), creal(bare.d1), creal(bare.d2)});
  }
  /* In two factors, as the scheme has it, so that h^P and h^R share the rounding of r*(r0). */
  const double r0 = stored->geodesic.r0, frequency = stored->mode.w;
  const ghz_complex phase = ghz_phase(-frequency * ghz_tortoise(r0)) *
                            ghz_phase(-frequency * ghz_tortoise_from(r0, place.offset));
  return ghz_tensor_from_static(&stored->mode, ghz_radius_at(r0 + place.offset), phase, h);
}

ghz_shadow ghz_stored_shadow(const ghz_stored_mode *stored)
{
  ghz_shadow shadow;
  memcpy(&shadow, ghz_stored_row(stored, GHZ_COLUMN_SHADOW), sizeof shadow);
  return shadow;
}

ghz_shadow_gauge ghz_stored_gauge(const ghz_stored_mode *stored)
{
  ghz_shadow_gauge gauge;
  memcpy(&gauge, ghz_stored_row(stored, GHZ_COLUMN_GAUGE), sizeof gauge);
  return gauge;
}
