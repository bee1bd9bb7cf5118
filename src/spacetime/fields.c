#include "spacetime/fields.h"

#include "base/error.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static const struct {
  const char *stem;
  bool needs_tube;
} kinds[GHZ_FIELD_KINDS] = {[GHZ_PSI0_RETARDED] = {"psi0_retarded", false},
                            [GHZ_PSI0_PUNCTURE] = {"psi0_puncture", true},
                            [GHZ_PSI0_RESIDUAL] = {"psi0_residual", true},
                            [GHZ_HERTZ] = {"hertz", false},
                            [GHZ_HERTZ_NO_STRING] = {"hertz_no_string", false},
                            [GHZ_HERTZ_SHADOW] = {"hertz_shadow", true},
                            [GHZ_GAUGE] = {"gauge_", true},
                            [GHZ_PUNCTURE] = {"puncture_", true},
                            [GHZ_SOURCE] = {"source_", true},
                            [GHZ_HAT] = {"hat_", false},
                            [GHZ_CORRECTOR] = {"corrector_", true},
                            [GHZ_RESIDUAL] = {"residual_", true},
                            [GHZ_TOTAL] = {"total_", true},
                            [GHZ_NO_STRING] = {"no_string_", false},
                            [GHZ_SHADOW] = {"shadow_", true}};

static bool is_held(const ghz_options *options, ghz_field_kind kind)
{
  return options->scheme == GHZ_SCHEME_GHZ || !kinds[kind].needs_tube;
}

static bool read_leg(char letter, ghz_leg *leg)
{
  static const char letters[] = "lnmb";
  const char *found = letter ? strchr(letters, letter) : NULL;
  if (found) { *leg = (ghz_leg)(found - letters); }
  return found != NULL;
}

/* Reads what follows the stem. */
static bool read_component(const char *text, ghz_field *field)
{
  if (field->kind < GHZ_GAUGE) {
    field->spin = 2;
    return text[0] == '\0';
  }
  if (field->kind == GHZ_GAUGE) {
    if (!read_leg(text[0], &field->a) || text[1] != '\0') { return false; }
    field->spin = ghz_leg_spin(field->a);
    return true;
  }
  if (read_leg(text[0], &field->a) && read_leg(text[1], &field->b) && text[2] == '\0') {
    field->spin = ghz_leg_spin(field->a) + ghz_leg_spin(field->b);
    return true;
  }
  if (strcmp(text, "10") == 0) { field->bls = 10; }
  if (text[0] >= '1' && text[0] <= '9' && text[1] == '\0') { field->bls = text[0] - '0'; }
  return field->bls != 0;
}

static ghz_status refuse(const ghz_options *options, const char *name, ghz_error *error)
{
  const bool tube = options->scheme == GHZ_SCHEME_GHZ;
  char held[512] = "";
  for (ghz_field_kind kind = 0; kind < GHZ_FIELD_KINDS; kind++) {
    const size_t used = strlen(held);
    const char *legs = kind < GHZ_GAUGE ? "" : kind == GHZ_GAUGE ? "A" : "AB";
    if (is_held(options, kind)) {
      snprintf(held + used, sizeof held - used, " %s%s", kinds[kind].stem, legs);
    }
  }
  return GHZ_FAIL(
      error, GHZ_ERROR_INPUT,
      "there is no field '%.64s'; the %s holds:%s (AB is ll ln lm lb nn nm nb mm mb bb, "
      "or 1 to 10%s)",
      name, tube ? "orbit" : "no-string scheme", held, tube ? "; A is l n m b" : "");
}

ghz_status ghz_field_named(const ghz_options *options, const char *name, ghz_field *field,
                           ghz_error *error)
{
  if (options->fields == GHZ_FIELDS_NONE) {
    return GHZ_FAIL(
        error, GHZ_ERROR_INPUT,
        "there are no fields: the orbit was computed with --fields none, and holds only "
        "amplitudes, l-modes and sums");
  }
  for (ghz_field_kind kind = 0; kind < GHZ_FIELD_KINDS; kind++) {
    const size_t length = strlen(kinds[kind].stem);
    *field = (ghz_field){.kind = kind};
    if (is_held(options, kind) && strncmp(name, kinds[kind].stem, length) == 0 &&
        read_component(name + length, field)) {
      return GHZ_OK;
    }
  }
  return refuse(options, name, error);
}
