#include "record/orbit.h"

#include "support/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A redshift with a larger relative error than this gets a warning. */
#define POORLY_CONVERGED 1e-7

ghz_status ghz_orbit_create(const ghz_options *options, ghz_shape shape, ghz_orbit **orbit,
                            ghz_error *error)
{
  *orbit = calloc(1, sizeof **orbit);
  if (!*orbit) { return GHZ_OUT_OF_MEMORY(error); }
  (*orbit)->options = *options;
  (*orbit)->shape = shape;
  (*orbit)->has_sums = true;
  return GHZ_OK;
}

void ghz_orbit_destroy(ghz_orbit **orbit)
{
  if (!orbit || !*orbit) { return; }
  ghz_buffer_release(&(*orbit)->summary);
  for (int l = 0; l <= GHZ_LMAX_MOST; l++) { ghz_buffer_release(&(*orbit)->multipoles[l]); }
  free(*orbit);
  *orbit = NULL;
}

ghz_view ghz_orbit_view(const ghz_orbit *orbit, int l)
{
  const ghz_buffer *record = l == GHZ_SUMMARY ? &orbit->summary : &orbit->multipoles[l];
  return ghz_record_view(&orbit->options, orbit->shape, l, record->data, record->count);
}

static void derive_warning(ghz_orbit *orbit)
{
  const ghz_view summary = ghz_orbit_view(orbit, GHZ_SUMMARY);
  const double *delta_u = summary.column[GHZ_COLUMN_VALUES + 2 * GHZ_DELTA_U];
  const double relative = delta_u[1] / fabs(delta_u[0]), wanted = orbit->options.accuracy;
  if (wanted > 0 && !(relative <= wanted)) {
    snprintf(orbit->warning, sizeof orbit->warning,
             "could not reach the accuracy %g: the relative error in h_uu is %.1e at lmax = %d",
             wanted, relative, orbit->shape.lmax);
  } else if (wanted == 0 && !(relative <= POORLY_CONVERGED)) {
    snprintf(orbit->warning, sizeof orbit->warning,
             "poorly converged: the relative error in h_uu is %.1e at lmax = %d", relative,
             orbit->shape.lmax);
  }
}

ghz_status ghz_orbit_seal(ghz_orbit *orbit, ghz_error *error)
{
  const ghz_shape shape = orbit->shape;
  const bool tube = orbit->options.scheme == GHZ_SCHEME_GHZ;
  const bool panels_fit = tube ? shape.panels >= 2 && shape.panels <= GHZ_PANELS_MOST &&
                                     shape.terms > 0 && shape.terms % shape.panels == 0 &&
                                     shape.terms / shape.panels <= GHZ_TERMS_MOST
                               : shape.panels == 0;
  if (!panels_fit || shape.lmax < 0 || shape.lmax > GHZ_LMAX_MOST ||
      orbit->summary.count != ghz_record_length(&orbit->options, shape, GHZ_SUMMARY)) {
    return GHZ_FAIL(error, GHZ_ERROR_IO, "the sizes of the orbit's records disagree");
  }
  if (orbit->has_sums) { derive_warning(orbit); }
  return GHZ_OK;
}

const char *ghz_orbit_warning(const ghz_orbit *orbit)
{
  return orbit && orbit->warning[0] ? orbit->warning : NULL;
}

ghz_status ghz_orbit_require_mode(const ghz_orbit *orbit, int l, int m, ghz_error *error)
{
  if (l < 0 || l > orbit->shape.lmax || m < -l || m > l) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "there is no mode l = %d, m = %d: the orbit holds 0 <= l <= %d with |m| <= l",
                    l, m, orbit->shape.lmax);
  }
  if (orbit->multipoles[l].count < ghz_record_length(&orbit->options, orbit->shape, l)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "the modes of l = %d were not %s", l,
                    orbit->has_sums ? "read: ask for GHZ_READ_EVERYTHING" : "computed");
  }
  return GHZ_OK;
}
