/* The fields that operators make of the puncture: psi0^P, and T^R = -E(h^P). Their derivatives come
 * from their own series on each panel. */
#ifndef GHZ_SCHWARZSCHILD_FIELDS_SOURCE_H
#define GHZ_SCHWARZSCHILD_FIELDS_SOURCE_H

#include "schwarzschild/fields/stored.h"
#include "spacetime/fields.h"
#include "spacetime/sampler.h"

/* Leaves the values outside the tube as they are. */
ghz_status ghz_sample_source(ghz_sampler *sampler, const ghz_stored_mode *stored,
                             const ghz_field *field, size_t count, const double *r, ghz_jet *values,
                             ghz_error *error);

#endif
