#include "cli/radii.h"

#include "base/number.h"
#include "base/parameters.h"
#include "cli/input/file.h"
#include "cli/input/list.h"
#include "cli/output.h"

#include <string.h>

static ghz_status read_list(const cli_arguments *arguments, const char *name, double isco,
                            ghz_buffer *values, ghz_error *error)
{
  values->count = 0;
  const ghz_status status = ghz_list_read(cli_value(arguments, name), isco, values, error);
  if (status != GHZ_OK) { ghz_error_prefix(error, "--%s", name); }
  return status;
}

/* Leaves `values` empty if there is no file. */
static ghz_status read_file(const cli_arguments *arguments, const char *name, ghz_content content,
                            double spin, ghz_buffer *values, ghz_error *error)
{
  const ghz_wanted wanted = {
      content, spin, {cli_value(arguments, "column"), cli_value(arguments, "spin-column")}};
  GHZ_TRY(cli_require(arguments, "column", name, error));
  GHZ_TRY(cli_require(arguments, "spin-column", name, error));
  return cli_has(arguments, name) ? ghz_file_read(cli_value(arguments, name), wanted, values, error)
                                  : GHZ_OK;
}

/* ---- Orbits ---- */

static ghz_status read_spins(const cli_arguments *arguments, ghz_buffer *spins, ghz_error *error)
{
  GHZ_TRY(read_list(arguments, "spin", NAN, spins, error));
  for (size_t i = 0; i < spins->count; i++) {
    spins->data[i] += 0.0; /* not -0 */
    if (fabs(spins->data[i]) <= GHZ_SPIN_LIMIT) { continue; }
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--spin must be from -%g to %g, not %s", GHZ_SPIN_LIMIT,
                    GHZ_SPIN_LIMIT, ghz_number_write(spins->data[i]).text);
  }
  ghz_list_sort(spins, 1);
  return GHZ_OK;
}

/* What --r0 or --omega means at this spin. */
static ghz_status read_radii_at(const cli_arguments *arguments, double spin, ghz_buffer *radii,
                                ghz_error *error)
{
  if (cli_has(arguments, "r0")) {
    const ghz_status status = read_list(arguments, "r0", ghz_isco(spin), radii, error);
    if (status != GHZ_OK && strstr(cli_value(arguments, "r0"), "isco")) {
      ghz_error_prefix(error, "at spin = %s, where isco = %.6g", ghz_number_write(spin).text,
                       ghz_isco(spin));
    }
    return status;
  }
  GHZ_TRY(read_list(arguments, "omega", NAN, radii, error));
  for (size_t i = 0; i < radii->count; i++) {
    const double omega = radii->data[i];
    radii->data[i] = ghz_radius_of_frequency(spin, omega);
    if (!isnan(radii->data[i])) { continue; }
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "no orbit has omega = %s at spin = %s: it must be above 0, and below that of "
                    "the light ring, %.6g%s",
                    ghz_number_write(omega).text, ghz_number_write(spin).text,
                    1 / (pow(ghz_light_ring(spin), 1.5) + spin),
                    omega < 0 ? "; a retrograde orbit has a negative spin" : "");
  }
  return GHZ_OK;
}

static ghz_status add_orbit(ghz_buffer *orbits, double r0, double spin, ghz_error *error)
{
  return ghz_list_append(orbits, 2, (double[]){r0 == GHZ_ISCO ? ghz_isco(spin) : r0, spin}, error);
}

typedef struct {
  ghz_buffer spins, radii, missing;
} scratch;

static ghz_status release(scratch *s, ghz_status status)
{
  ghz_buffer_release(&s->spins);
  ghz_buffer_release(&s->radii);
  ghz_buffer_release(&s->missing);
  return status;
}

static ghz_status read_orbits(const cli_arguments *arguments, scratch *s, ghz_buffer *rows,
                              ghz_buffer *orbits, ghz_error *error)
{
  const bool has_spins = cli_has(arguments, "spin");
  GHZ_TRY(has_spins ? read_spins(arguments, &s->spins, error)
                    : ghz_list_append(&s->spins, 1, &(double){0}, error));
  /* The least spin has the widest light ring. */
  GHZ_TRY(read_file(arguments, "r0-file", GHZ_ORBITS, *s->spins.data, rows, error));
  if (has_spins && rows->count > 0 && !isnan(rows->data[1])) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "%.400s has a column of spins; leave out --spin, or give --spin-column none",
                    cli_value(arguments, "r0-file"));
  }
  for (size_t k = 0; k < s->spins.count; k++) {
    const double spin = s->spins.data[k];
    if (rows->count == 0) { GHZ_TRY(read_radii_at(arguments, spin, &s->radii, error)); }
    for (size_t i = 0; i < s->radii.count; i++) {
      GHZ_TRY(add_orbit(orbits, s->radii.data[i], spin, error));
    }
    for (size_t i = 0; i < rows->count; i += 2) {
      GHZ_TRY(add_orbit(orbits, rows->data[i], isnan(rows->data[i + 1]) ? spin : rows->data[i + 1],
                        error));
    }
  }
  return GHZ_OK;
}

ghz_status cli_orbits_read(const cli_arguments *arguments, ghz_buffer *rows, ghz_buffer *orbits,
                           ghz_error *error)
{
  GHZ_TRY(cli_exclude(arguments, "r0", "r0-file", error));
  GHZ_TRY(cli_exclude(arguments, "omega", "r0-file", error));
  if (!cli_has(arguments, "r0") && !cli_has(arguments, "r0-file") && !cli_has(arguments, "omega")) {
    return GHZ_FAIL(
        error, GHZ_ERROR_INPUT,
        "no radii: give --r0 LIST, such as --r0 8,9,10, or --r0-file FILE or --omega LIST");
  }
  scratch s = {0};
  GHZ_TRY(release(&s, read_orbits(arguments, &s, rows, orbits, error)));
  const size_t given = orbits->count / 2;
  ghz_list_sort(orbits, 2);
  if (rows->count > 0 && orbits->count / 2 < given && !cli_has(arguments, "quiet")) {
    cli_say("the file repeats orbits, which are computed once: %zu become %zu", given,
            orbits->count / 2);
  }
  return GHZ_OK;
}

/* ---- Places to sample ---- */

ghz_status cli_radii_read(const cli_arguments *arguments, double spin, ghz_buffer *radii,
                          ghz_error *error)
{
  GHZ_TRY(read_file(arguments, "r-file", GHZ_RADII, spin, radii, error));
  if (cli_has(arguments, "r")) { return read_list(arguments, "r", NAN, radii, error); }
  if (radii->count == 0) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "no radii: give --r LIST, such as --r 8,9,10, or --r-file FILE");
  }
  size_t ascending = 1;
  const size_t given = radii->count;
  while (ascending < given && radii->data[ascending - 1] < radii->data[ascending]) { ascending++; }
  if (ascending == given || cli_has(arguments, "keep-order")) { return GHZ_OK; }
  ghz_list_sort(radii, 1);
  if (cli_has(arguments, "quiet")) { return GHZ_OK; }
  char repeats[64] = "";
  if (radii->count < given) {
    snprintf(repeats, sizeof repeats, ", and dropped %zu repeated", given - radii->count);
  }
  cli_say("sorted the file's %zu radii%s; --keep-order takes them as they are", given, repeats);
  return GHZ_OK;
}

ghz_status cli_points_read(const cli_arguments *arguments, double spin, ghz_buffer *points,
                           ghz_error *error)
{
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (strcmp(setting.name, "point") == 0) {
      GHZ_TRY(ghz_list_read_point(setting.value, points, error));
    }
  }
  return read_file(arguments, "points-file", GHZ_POINTS, spin, points, error);
}

/* ---- The orbits of an archive ---- */

static ghz_status select_held(cli_selection *selection, size_t index, ghz_error *error)
{
  size_t count = 0;
  const double orbit[] = {ghz_archive_radii(selection->archive, &count)[index],
                          ghz_archive_spins(selection->archive, &count)[index]};
  ghz_buffer *orbits = &selection->orbits; /* a merged archive may hold more than one run can */
  GHZ_TRY(ghz_buffer_resize(orbits, orbits->count + 2, error));
  memcpy(orbits->data + orbits->count - 2, orbit, sizeof orbit);
  return GHZ_OK;
}

/* Every orbit of this spin, or of any if it is NaN. The library words a refusal. */
static ghz_status select_spin(cli_selection *selection, double spin, ghz_error *error)
{
  size_t count = 0, index = 0;
  const size_t before = selection->orbits.count;
  const double *held = ghz_archive_spins(selection->archive, &count);
  for (size_t i = 0; i < count; i++) {
    if (!(fabs(held[i] - spin) > 1e-12 * fabs(spin))) { GHZ_TRY(select_held(selection, i, error)); }
  }
  if (count == 0 || selection->orbits.count > before) { return GHZ_OK; }
  return ghz_archive_find(selection->archive, spin, *ghz_archive_radii(selection->archive, &count),
                          &index, error);
}

/* Notes each of the list's radii as missing until some spin has it. */
static ghz_status select_radii(cli_selection *selection, scratch *s, double spin, bool needs_all,
                               ghz_error *error)
{
  for (size_t i = 0; i < s->radii.count; i++) {
    if (i == s->missing.count) {
      GHZ_TRY(ghz_list_append(&s->missing, 1, s->radii.data + i, error));
    }
    size_t index = 0;
    const ghz_status status = ghz_archive_find(selection->archive, spin, s->radii.data[i], &index,
                                               needs_all ? error : NULL);
    if (status != GHZ_OK && !needs_all) { continue; }
    GHZ_TRY(status);
    GHZ_TRY(select_held(selection, index, error));
    s->missing.data[i] = NAN;
  }
  return GHZ_OK;
}

/* With --spin, each spin must have each radius. Without it, some spin must. */
static ghz_status select_chosen(cli_selection *selection, const cli_arguments *choice, scratch *s,
                                ghz_error *error)
{
  const bool has_spins = choice && cli_has(choice, "spin");
  const bool has_radii = choice && (cli_has(choice, "r0") || cli_has(choice, "omega"));
  if (!has_spins && !has_radii) { return select_spin(selection, NAN, error); }
  if (has_spins) { GHZ_TRY(read_spins(choice, &s->spins, error)); }
  size_t count = s->spins.count, index = 0;
  const double *spins = has_spins ? s->spins.data : ghz_archive_spins(selection->archive, &count);
  for (size_t k = 0; k < count; k++) {
    if (k > 0 && spins[k] == spins[k - 1]) { continue; }
    const ghz_status status = has_radii ? read_radii_at(choice, spins[k], &s->radii, error)
                                        : select_spin(selection, spins[k], error);
    /* A frequency, or a range from isco, may mean nothing at the lesser spins. */
    if (status == GHZ_ERROR_INPUT && !has_spins && spins[k] < spins[count - 1]) { continue; }
    GHZ_TRY(status);
    GHZ_TRY(select_radii(selection, s, spins[k], has_spins, error));
  }
  for (size_t i = 0; i < s->missing.count; i++) {
    if (isnan(s->missing.data[i])) { continue; }
    GHZ_TRY(ghz_archive_find(selection->archive, NAN, s->missing.data[i], &index, error));
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s lacks one of these orbits", selection->path);
  }
  ghz_list_sort(&selection->orbits, 2);
  return GHZ_OK;
}

ghz_status cli_selection_open(cli_selection *selection, const char *path,
                              const cli_arguments *choice, ghz_error *error)
{
  selection->path = path;
  GHZ_TRY(ghz_archive_open(path, &selection->archive, error));
  scratch s = {0};
  return release(&s, select_chosen(selection, choice, &s, error));
}

void cli_selection_close(cli_selection *selection)
{
  ghz_archive_close(&selection->archive);
  ghz_buffer_release(&selection->orbits);
}
