#include "cli/radii.h"

#include "base/error.h"
#include "cli/input/file.h"
#include "cli/input/list.h"

#include <stdio.h>
#include <string.h>

static ghz_status read_list(const char *name, const char *list, ghz_buffer *radii, ghz_error *error)
{
  const ghz_status status = ghz_list_read(list, radii, error);
  if (status != GHZ_OK) { ghz_error_prefix(error, "--%s", name); }
  return status;
}

ghz_status cli_radii_read(const cli_arguments *arguments, const char *name, ghz_buffer *radii,
                          ghz_error *error)
{
  char file_option[16];
  snprintf(file_option, sizeof file_option, "%s-file", name);
  GHZ_TRY(cli_exclude(arguments, name, file_option, error));
  const char *list = cli_value(arguments, name), *path = cli_value(arguments, file_option);
  if (list) { return read_list(name, list, radii, error); }
  if (path) {
    return ghz_file_read(path, strcmp(name, "r0") == 0 ? GHZ_ORBITS : GHZ_RADII, radii, error);
  }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                  "no radii: give --%s LIST, such as --%s 8,9,10, or --%s FILE", name, name,
                  file_option);
}

/* Both lists ascend. The library words the refusal, which says what the archive does hold. */
static ghz_status require_orbits(const cli_selection *selection, ghz_error *error)
{
  size_t count = 0, at = 0;
  const double *held = ghz_archive_radii(selection->archive, &count);
  for (size_t i = 0; i < selection->radii.count; i++) {
    const double r0 = selection->radii.data[i];
    while (at < count && held[at] < r0) { at++; }
    if (at < count && held[at] == r0) { continue; }
    ghz_orbit *orbit = NULL;
    GHZ_TRY(ghz_archive_read(selection->archive, r0, GHZ_READ_SUMS, &orbit, error));
    ghz_orbit_destroy(&orbit);
  }
  return GHZ_OK;
}

ghz_status cli_selection_open(cli_selection *selection, const char *path,
                              const cli_arguments *choice, ghz_error *error)
{
  const char *list = choice ? cli_value(choice, "r0") : NULL;
  selection->path = path;
  if (list) { GHZ_TRY(read_list("r0", list, &selection->radii, error)); }
  GHZ_TRY(ghz_archive_open(path, &selection->archive, error));
  if (list) {
    ghz_list_sort(&selection->radii);
    return require_orbits(selection, error);
  }
  size_t count = 0;
  const double *held = ghz_archive_radii(selection->archive, &count);
  GHZ_TRY(ghz_buffer_resize(&selection->radii, count, error));
  for (size_t i = 0; i < count; i++) { selection->radii.data[i] = held[i]; }
  return GHZ_OK;
}

void cli_selection_close(cli_selection *selection)
{
  ghz_archive_close(&selection->archive);
  ghz_buffer_release(&selection->radii);
}
