/* PETSc, which is given those settings that are not the program's own. */
#ifndef GHZ_CLI_PETSC_H
#define GHZ_CLI_PETSC_H

#include "cli/arguments.h"

/* Collective. A setting that PETSc does not read is refused. */
ghz_status cli_petsc_start(cli_arguments *arguments, ghz_error *error);

/* Collective. Ends PETSc if it was started, with what -log_view asks for if `did_work`. */
ghz_status cli_petsc_finish(bool did_work, ghz_error *error);

#endif
