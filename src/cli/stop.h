/* What stops a run early, and how it is taken up again. */
#ifndef GHZ_CLI_STOP_H
#define GHZ_CLI_STOP_H

#include "cli/arguments.h"

/* From now on SIGUSR1, SIGTERM and the first SIGINT are only noted, and the clock runs. */
ghz_status cli_stop_listen(ghz_error *error);

/* The signal that came last, or 0. */
int cli_stop_signal(void);
double cli_stop_elapsed(void);

/* 90, 90s, 1.5m, 2h or 1:30:00, in seconds. */
ghz_status cli_duration_read(const char *text, double *seconds, ghz_error *error);

/* Prints, on standard error, the command that finishes the run. */
void cli_stop_print_resume(const cli_arguments *arguments);

#endif
