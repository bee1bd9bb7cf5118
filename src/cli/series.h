/* Sampled fields, printed as named columns. */
#ifndef GHZ_CLI_SERIES_H
#define GHZ_CLI_SERIES_H

#include "cli/row.h"

typedef struct {
  char name[64];
  const double *data;
  size_t stride;
  cli_style style;
  bool is_complex;
} cli_series;

/* `all` ends with one that has no data. */
void cli_series_print(const cli_series *all, size_t count, cli_format format);

#endif
