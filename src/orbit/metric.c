/* The public function that gives a tensor's Boyer-Lindquist components as matrices. */
#include "base/error.h"
#include "orbit/sampler.h"

#include <stdio.h>
#include <stdlib.h>

enum { PAIRS = 10 };

static ghz_status fill_metric(ghz_sampler *sampler, size_t count, const double *points, double *h,
                              double *truncation, ghz_error *error)
{
  double *values = calloc(count + 1, sizeof(double[3 * PAIRS]));
  if (!values) { return GHZ_OUT_OF_MEMORY(error); }
  double *doubts = truncation ? values + 2 * PAIRS * count : NULL;
  const ghz_status status = ghz_sampler_points(sampler, count, points, values, doubts, error);
  for (size_t n = 0; n < PAIRS * count && status == GHZ_OK; n++) {
    const ghz_field *field = &sampler->fields[n / count].field;
    const size_t upper = 16 * (n % count) + 4 * field->a + field->b;
    const size_t lower = 16 * (n % count) + 4 * field->b + field->a;
    h[upper] = h[lower] = values[2 * n];
    if (truncation) { truncation[upper] = truncation[lower] = doubts[n]; }
  }
  free(values);
  return status;
}

ghz_status ghz_orbit_metric(const ghz_orbit *orbit, const ghz_options *how, const char *tensor,
                            size_t count, const double *points, double *h, double *truncation,
                            ghz_error *error)
{
  static const char *const pairs[PAIRS] = {"tt",     "tr",   "ttheta",     "tphi",     "rr",
                                           "rtheta", "rphi", "thetatheta", "thetaphi", "phiphi"};
  GHZ_REQUIRE(error, orbit && tensor && (count == 0 || (points && h)));
  char text[PAIRS][80];
  const char *names[PAIRS];
  for (int n = 0; n < PAIRS; n++) {
    snprintf(text[n], sizeof text[n], "%.64s_%s", tensor, pairs[n]);
    names[n] = text[n];
  }
  ghz_sampler *sampler = NULL;
  GHZ_TRY(ghz_sampler_create(orbit, how, PAIRS, names, -1, &sampler, error));
  const ghz_status status = fill_metric(sampler, count, points, h, truncation, error);
  ghz_sampler_destroy(&sampler);
  return status;
}
