#include "numerics/tables.h"

#include <stdlib.h>
#include <string.h>

void ghz_tables_release(ghz_tables *tables)
{
  for (int n = 0; n <= GHZ_TERMS_MOST; n++) { free(tables->chebyshev[n]); }
  for (int l = 0; l <= GHZ_TOP_MOST; l++) { free(tables->quarter_turn[l]); }
  for (int s = 0; s < 3; s++) {
    for (int i = 0; i <= 2 * GHZ_TOP_MOST; i++) { free(tables->steps[s][i]); }
  }
  memset(tables, 0, sizeof *tables);
}

const ghz_gauss *ghz_table_gauss(ghz_tables *tables)
{
  if (tables->gauss.weight[0] == 0) { tables->gauss = ghz_gauss_rule(); }
  return &tables->gauss;
}

const ghz_chebyshev *ghz_table_chebyshev(ghz_tables *tables, size_t n)
{
  if (!tables->chebyshev[n]) { tables->chebyshev[n] = ghz_chebyshev_create(n); }
  return tables->chebyshev[n];
}

const double *ghz_table_quarter_turn(ghz_tables *tables, int l)
{
  double **d = &tables->quarter_turn[l];
  if (!*d) {
    *d = malloc(((size_t)l + 1) * ((size_t)l + 1) * sizeof **d);
    if (*d) { ghz_wigner_quarter_turn(l, *d); }
  }
  return *d;
}

const ghz_harmonic_step *ghz_table_harmonic_steps(ghz_tables *tables, int s, int m)
{
  ghz_harmonic_step **steps = &tables->steps[s][GHZ_TOP_MOST + m];
  if (!*steps) {
    *steps = malloc((GHZ_TOP_MOST + 1) * sizeof **steps);
    if (*steps) { ghz_harmonic_steps(s, m, GHZ_TOP_MOST, *steps); }
  }
  return *steps;
}
