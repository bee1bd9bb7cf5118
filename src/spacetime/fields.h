/* The fields that can be sampled, by name. */
#ifndef GHZ_SPACETIME_FIELDS_H
#define GHZ_SPACETIME_FIELDS_H

#include "base/parameters.h"
#include "numerics/tensor.h"

typedef enum {
  GHZ_PSI0_RETARDED,
  GHZ_PSI0_PUNCTURE,
  GHZ_PSI0_RESIDUAL,
  GHZ_HERTZ,
  GHZ_HERTZ_NO_STRING,
  GHZ_HERTZ_SHADOW,
  GHZ_GAUGE, /* a vector; those that follow are tensors */
  GHZ_PUNCTURE,
  GHZ_SOURCE,
  GHZ_HAT,
  GHZ_CORRECTOR,
  GHZ_RESIDUAL,
  GHZ_TOTAL,
  GHZ_NO_STRING,
  GHZ_SHADOW,
  GHZ_FIELD_KINDS
} ghz_field_kind;

typedef struct {
  ghz_field_kind kind;
  ghz_leg a, b; /* a vector has only `a` */
  int bls;      /* a Barack-Lousto-Sago index in place of the legs, or 0 */
  int spin;
} ghz_field;

/* Fails, saying what there is, unless a calculation with these options has that field. */
ghz_status ghz_field_named(const ghz_options *options, const char *name, ghz_field *field,
                           ghz_error *error);

#endif
