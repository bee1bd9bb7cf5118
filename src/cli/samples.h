/* Sampled fields, printed as named columns. */
#ifndef GHZ_CLI_SAMPLES_H
#define GHZ_CLI_SAMPLES_H

#include "cli/output.h"

typedef struct {
  const char *name;
  const double *data;
  size_t stride;
  bool is_complex;
} cli_series;

/* `series` ends with a NULL name. The table's heading is a comment, for gnuplot and loadtxt. */
void cli_samples_print(const cli_series *series, size_t count, cli_format format);

#endif
