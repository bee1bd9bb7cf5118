/* Radii from the command line: --NAME LIST or --NAME-file FILE, and orbits of an archive. */
#ifndef GHZ_CLI_RADII_H
#define GHZ_CLI_RADII_H

#include "base/buffer.h"
#include "cli/arguments.h"

/* `name` is "r0" or "r". A LIST keeps its order; a file's radii ascend, without repeats. */
ghz_status cli_radii_read(const cli_arguments *arguments, const char *name, ghz_buffer *radii,
                          ghz_error *error);

/* An open archive, and those of its orbits that the user asked for, ascending. Starts as {0}. */
typedef struct {
  const char *path;
  ghz_archive *archive;
  ghz_buffer radii;
} cli_selection;

/* Selects every orbit if `choice` is NULL. Close the selection even after a failure. */
ghz_status cli_selection_open(cli_selection *selection, const char *path,
                              const cli_arguments *choice, ghz_error *error);
void cli_selection_close(cli_selection *selection);

#endif
