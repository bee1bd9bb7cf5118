/* The fields of one mode at any radii, put together from the three regions. */
#ifndef GHZ_SCHWARZSCHILD_FIELDS_REGIONS_H
#define GHZ_SCHWARZSCHILD_FIELDS_REGIONS_H

#include "schwarzschild/fields/stored.h"
#include "spacetime/fields.h"
#include "spacetime/sampler.h"

/* Every component of a tensor other than the source. The array lasts until the next call. */
ghz_status ghz_sample_tensor(ghz_sampler *sampler, const ghz_stored_mode *stored,
                             ghz_field_kind kind, size_t count, const double *r, ghz_tensor **h,
                             ghz_error *error);

/* Fails if a value is not finite. */
ghz_status ghz_sample_field(ghz_sampler *sampler, const ghz_stored_mode *stored,
                            const ghz_field *field, size_t count, const double *r, ghz_jet *values,
                            ghz_error *error);

/* Fails unless r lies outside the horizon. */
ghz_status ghz_require_radius(double r, ghz_error *error);

#endif
