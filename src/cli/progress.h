/* Progress on standard error: a bar on a terminal, and ever rarer lines in a log. */
#ifndef GHZ_CLI_PROGRESS_H
#define GHZ_CLI_PROGRESS_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
  FILE *stream;
  bool is_terminal, is_drawn;
  double next; /* the elapsed time at which there is more to say */
} cli_progress;

/* Whether standard error ends at a terminal, even by way of mpirun. */
bool cli_progress_has_terminal(void);

cli_progress cli_progress_begin(FILE *stream, bool is_terminal);

/* `total` counts orbits, and is 0 for other work. */
void cli_progress_update(cli_progress *progress, double elapsed, size_t finished, size_t total,
                         double fraction);

/* Erases the bar. */
void cli_progress_clear(cli_progress *progress);

#endif
