/* An orbit's results, from its l-modes. */
#ifndef GHZ_OBSERVABLES_SUMS_H
#define GHZ_OBSERVABLES_SUMS_H

#include "observables/l_modes.h"
#include "observables/tail.h"

/* What the scheme or the puncture's order does not give is left 0. */
typedef struct {
  double value[GHZ_VALUES], error[GHZ_VALUES];
  ghz_tail_fit fit[GHZ_FITTED_SUMS];
} ghz_sums;

ghz_status ghz_sum_modes(const ghz_plan *plan, const ghz_l_modes *l_modes,
                         const ghz_services *services, ghz_sums *sums, ghz_error *error);

/* The lmax with which to try again for the accuracy that the options ask, or 0 if that is reached
 * or out of reach. */
int ghz_next_lmax(const ghz_plan *plan, const ghz_sums *sums);

#endif
