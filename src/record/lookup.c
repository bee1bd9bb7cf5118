/* The public functions that find an orbit's numbers by name. */
#include "record/orbit.h"
#include "support/error.h"

#include <stdio.h>
#include <string.h>

/* Columns first, first + step, ... before end. */
typedef struct {
  const char *kind;
  int first, end, step;
} column_range;

static const column_range radii = {"radius", GHZ_COLUMN_R0, GHZ_COLUMN_VALUES, 1};
static const column_range values = {"value", GHZ_COLUMN_VALUES, GHZ_COLUMN_FITS, 2};
static const column_range sums = {"mode sum", GHZ_COLUMN_L_MODES, GHZ_COLUMN_L_MODE_NOISE, 1};
static const column_range amplitudes = {"amplitude", GHZ_COLUMN_Z_INFINITY, GHZ_COLUMN_PSI0_AT_R0,
                                        1};

static const char *name_in(column_range range, size_t index)
{
  if (index >= (size_t)((range.end - range.first) / range.step)) { return NULL; }
  return ghz_column_leaf(range.first + (int)index * range.step);
}

const char *ghz_value_name(size_t index) { return name_in(values, index); }
const char *ghz_l_mode_name(size_t index) { return name_in(sums, index); }

static int index_in(column_range range, const char *name)
{
  for (int i = range.first; i < range.end; i += range.step) {
    if (strcmp(name, ghz_column_leaf(i)) == 0) { return i; }
  }
  return -1;
}

/* The column of that name, or why the orbit has none. */
static ghz_status find(const ghz_orbit *orbit, column_range range, const char *name, int *index,
                       ghz_error *error)
{
  *index = index_in(range, name);
  if (*index < 0) {
    char known[512] = "";
    for (size_t i = 0, used = 0; name_in(range, i); i++, used = strlen(known)) {
      snprintf(known + used, sizeof known - used, " %s", name_in(range, i));
    }
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "no %s is called '%.64s'; there are:%s", range.kind,
                    name, known);
  }
  const ghz_column *column = ghz_column_at(*index);
  if (ghz_column_exists(column, &orbit->options)) { return GHZ_OK; }
  if (orbit->options.scheme != GHZ_SCHEME_GHZ) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s is left out: the no-string scheme has no puncture",
                    name);
  }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                  "%s is left out: at order %d, h^R has too few derivatives at the particle; use "
                  "order %d or more",
                  name, orbit->options.order, column->needs.order);
}

ghz_status ghz_orbit_value(const ghz_orbit *orbit, const char *name, double *value,
                           double *uncertainty, ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && name && value);
  if (uncertainty) { *uncertainty = 0; }
  if (strcmp(name, "lmax") == 0) {
    *value = orbit->shape.lmax;
    return GHZ_OK;
  }
  const bool exact = index_in(radii, name) >= 0;
  int index = 0;
  GHZ_TRY(find(orbit, exact ? radii : values, name, &index, error));
  if (!exact && !orbit->has_sums) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s needs every mode, but only one l was computed",
                    name);
  }
  const ghz_view summary = ghz_orbit_view(orbit, GHZ_SUMMARY);
  *value = *summary.column[index];
  if (uncertainty && !exact) { *uncertainty = *summary.column[index + 1]; }
  return GHZ_OK;
}

ghz_status ghz_orbit_l_mode(const ghz_orbit *orbit, const char *name, int l, double *value,
                            ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && name && value);
  int index = 0;
  GHZ_TRY(find(orbit, sums, name, &index, error));
  if (l < 0 || l > orbit->shape.lmax || orbit->multipoles[l].count == 0) {
    return ghz_orbit_require_mode(orbit, l, 0, error);
  }
  *value = *ghz_orbit_view(orbit, l).column[index];
  return GHZ_OK;
}

ghz_status ghz_orbit_amplitude(const ghz_orbit *orbit, const char *name, int l, int m,
                               double value[2], ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && name && value);
  int index = 0;
  GHZ_TRY(find(orbit, amplitudes, name, &index, error));
  GHZ_TRY(ghz_orbit_require_mode(orbit, l, m, error));
  const double *column = ghz_orbit_view(orbit, l).column[index];
  const size_t row = (size_t)(m < 0 ? -m : m);
  if (ghz_column_at(index)->is_complex) {
    const double sign = m < 0 && l % 2 ? -1 : 1;
    value[0] = sign * column[2 * row];
    value[1] = (m < 0 ? -sign : sign) * column[2 * row + 1];
  } else {
    value[0] = column[row];
    value[1] = 0;
  }
  return GHZ_OK;
}
