/* The orbits, radii and points that the command line gives, in lists or in files. An orbit is two
 * numbers: r0 and spin. Each buffer starts empty; release it even after a failure. */
#ifndef GHZ_CLI_RADII_H
#define GHZ_CLI_RADII_H

#include "base/buffer.h"
#include "cli/arguments.h"

/* The orbits to run, in ascending spin and then r0. `rows` receives those of a file as it was read.
 */
ghz_status cli_orbits_read(const cli_arguments *arguments, ghz_buffer *rows, ghz_buffer *orbits,
                           ghz_error *error);

/* Where to sample, outside the horizon of this spin. */
ghz_status cli_radii_read(const cli_arguments *arguments, double spin, ghz_buffer *radii,
                          ghz_error *error);
ghz_status cli_points_read(const cli_arguments *arguments, double spin, ghz_buffer *points,
                           ghz_error *error);

/* An open archive, and those of its orbits that the user asked for, in order. Starts as {0}. */
typedef struct {
  const char *path;
  ghz_archive *archive;
  ghz_buffer orbits;
} cli_selection;

/* Selects every orbit if `choice` is NULL. Close the selection even after a failure. */
ghz_status cli_selection_open(cli_selection *selection, const char *path,
                              const cli_arguments *choice, ghz_error *error);
void cli_selection_close(cli_selection *selection);

#endif
