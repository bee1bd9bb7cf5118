/* Sampled fields, printed as named columns. */
#ifndef GHZ_CLI_SAMPLES_H
#define GHZ_CLI_SAMPLES_H

#include "cli/output.h"

typedef enum { CLI_COORDINATE, CLI_COMPLEX, CLI_ESTIMATE } cli_quantity;

typedef struct {
  const char *name;
  const double *data;
  size_t stride;
  cli_quantity quantity;
} cli_series;

/* `series` ends with a NULL name. The table's heading is a comment, for gnuplot and loadtxt. */
void cli_samples_print(const cli_series *series, size_t count, cli_format format);

#endif
