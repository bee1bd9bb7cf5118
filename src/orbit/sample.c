/* The public function that samples one mode. */
#include "base/error.h"
#include "schwarzschild/fields/regions.h"

/* Radii are taken so many at a time, which bounds the scratch memory. */
enum { BLOCK = 4096 };

ghz_status ghz_orbit_sample(const ghz_orbit *orbit, const char *field, int l, int m, size_t count,
                            const double *r, double *samples, ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && field && (count == 0 || (r && samples)));
  ghz_field named;
  ghz_stored_mode stored;
  GHZ_TRY(ghz_field_named(&orbit->options, field, &named, error));
  GHZ_TRY(ghz_stored_mode_of(orbit, l, m, &stored, error));
  for (size_t i = 0; i < count; i++) { GHZ_TRY(ghz_require_radius(r[i], error)); }

  ghz_sampler sampler = {0};
  ghz_status status = GHZ_OK;
  for (size_t i = 0; i < count && status == GHZ_OK; i += BLOCK) {
    status = ghz_sample_field(&sampler, &stored, &named, count - i < BLOCK ? count - i : BLOCK,
                              r + i, (ghz_jet *)samples + i, error);
  }
  ghz_sampler_release(&sampler);
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "%s, l = %d, m = %d", field, l, m);
    return status;
  }
  /* The mode -m is (-1)^l times the conjugate; a BLS mode, of a real field, has (-1)^m. Adding 0
   * turns -0 into 0. */
  const double sign = m < 0 ? ghz_sign_power(named.bls ? m : l) : 1;
  for (size_t i = 0; i < 6 * count; i++) {
    samples[i] = (m < 0 && i % 2 ? -sign : sign) * samples[i] + 0.0;
  }
  return GHZ_OK;
}
