/* A solution of a ghz_ode whose p2 is real, as power series that are summed at many points. */
#ifndef GHZ_NUMERICS_EXPANSIONS_H
#define GHZ_NUMERICS_EXPANSIONS_H

#include "numerics/boundary_series.h"
#include "numerics/lanes.h"

enum { GHZ_EXPANSION_TERMS = 128 };

/* y = the sum over n of t_n (x / edge)^(power + direction n), with t_0 = 1: the series at x = 0 for
 * x <= edge if the direction is 1, and that at infinity for x >= edge if it is -1. Each derivative
 * is summed term by term, so that none is a difference of larger ones. */
typedef struct {
  ghz_complex power;
  int direction;
  int skipped; /* the first so many terms are left out of the sums */
  double edge;
  int terms;
  ghz_complex table[GHZ_EXPANSION_TERMS][GHZ_DERIVATIVES + 1]; /* [n][k]: in x^k y^(k), at edge */
} ghz_expansion;

/* Fills the table, moving the edge towards the singular point until the series is accurate there.
 * False if it never is. */
bool ghz_expansion_find(const ghz_ode *ode, ghz_expansion *series);

/* Derivatives 0..6 of factor times y. */
void ghz_expansion_sum(const ghz_expansion *series, ghz_complex factor, double x, ghz_complex *d);

/* Carries `value` from one positive x to another in Taylor steps, and gives its values at the
 * ascending points x between them. The steps do not depend on those points. */
bool ghz_expansion_walk(const ghz_ode *ode, double from, double to, ghz_ode_value *value,
                        size_t count, const double *x, ghz_ode_value *values);

#endif
