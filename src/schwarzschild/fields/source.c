#include "schwarzschild/fields/source.h"

#include "base/error.h"
#include "schwarzschild/background/einstein.h"

/* The components of T^R, then psi0^P. */
enum { PSI0 = GHZ_COMPONENTS, IMAGES };
typedef struct {
  bool known;
  ghz_complex series[IMAGES][GHZ_TERMS_MOST];
} images;

static void expand_images(const ghz_stored_mode *stored, const ghz_chebyshev *grid, int p,
                          images *out)
{
  const ghz_panel panel = {grid, stored->ends[p][0], stored->ends[p][1]};
  for (size_t i = 0; i < grid->n; i++) {
    const ghz_tube_point place = {p, ghz_panel_node(&panel, i)};
    const ghz_radius at = ghz_radius_at(stored->geodesic.r0 + place.offset);
    const ghz_tensor h = ghz_stored_puncture(stored, place);
    for (int c = stored->mode.parity > 0 ? 0 : GHZ_LM; c < IMAGES; c++) {
      const ghz_complex value =
          c == PSI0 ? ghz_psi0(&stored->mode, at, &h) : -ghz_einstein(c)(&stored->mode, at, &h);
      for (size_t k = 0; k < grid->n; k++) {
        out->series[c][k] += grid->to_series[k * grid->n + i] * value;
      }
    }
  }
  out->known = true;
}

static ghz_jet image_at(const ghz_stored_mode *stored, const images *all, int c,
                        ghz_tube_point place)
{
  const double *ends = stored->ends[place.panel];
  ghz_complex d[3];
  ghz_series_evaluate(all[place.panel].series[c], stored->terms, ends[0], ends[1], place.offset, 3,
                      d);
  return ghz_jet_of(d);
}

ghz_status ghz_sample_source(ghz_sampler *sampler, const ghz_stored_mode *stored,
                             const ghz_field *field, size_t count, const double *r, ghz_jet *values,
                             ghz_error *error)
{
  if (!sampler->grid) { sampler->grid = ghz_chebyshev_create(stored->terms); }
  images *all = GHZ_ZEROS(&sampler->arena, images, stored->orbit->shape.panels);
  if (!all || !sampler->grid) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t i = 0; i < count; i++) {
    if (!ghz_in_tube(stored, r[i])) { continue; }
    const ghz_tube_point place = ghz_tube_point_at(stored, r[i]);
    if (!all[place.panel].known) {
      expand_images(stored, sampler->grid, place.panel, &all[place.panel]);
    }
    if (field->kind == GHZ_PSI0_PUNCTURE) {
      values[i] = image_at(stored, all, PSI0, place);
      continue;
    }
    ghz_tensor source;
    for (int c = 0; c < GHZ_COMPONENTS; c++) {
      source.component[c] = image_at(stored, all, c, place);
    }
    values[i] = ghz_field_of_tensor(field, &stored->mode, r[i], &source);
  }
  return GHZ_OK;
}
