/* PETSc, and its options database, where the command line meets -options_file and $PETSC_OPTIONS.
 */
#ifndef GHZ_CLI_DATABASE_H
#define GHZ_CLI_DATABASE_H

#include "cli/arguments.h"

/* Collective. Starts PETSc and enters the settings in its database, in order. They are then
 * replaced by what the database holds for each of the command's options, which it owns until
 * cli_database_finish. An option that nothing reads is refused. */
ghz_status cli_database_start(cli_arguments *arguments, ghz_error *error);

/* Collective. Ends PETSc if it was started, with what -log_view asks for if `did_work`. */
ghz_status cli_database_finish(bool did_work, ghz_error *error);

#endif
