/* The fields that can be sampled, by name. */
#ifndef GHZ_FIELDS_NAMES_H
#define GHZ_FIELDS_NAMES_H

#include "background/mode.h"
#include "support/parameters.h"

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

/* The component of a tensor that the field names. */
static inline ghz_jet ghz_field_of_tensor(const ghz_field *field, const ghz_mode *mode, double r,
                                          const ghz_tensor *h)
{
  return field->bls ? ghz_tensor_bls(mode, ghz_radius_at(r), h, field->bls)
                    : ghz_tensor_on_legs(mode, h, field->a, field->b);
}

#endif
