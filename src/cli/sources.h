/* Options that are not on the command line: those of PETSc's files and variables. */
#ifndef GHZ_CLI_SOURCES_H
#define GHZ_CLI_SOURCES_H

#include "cli/arguments.h"

/* Reads the environment's options and then `words`, with each -options_file in its place. */
ghz_status cli_sources_read(cli_arguments *arguments, char **words, ghz_error *error);

#endif
