/* Results into records, and l-modes back out of them. */
#ifndef GHZ_PIPELINE_STORE_H
#define GHZ_PIPELINE_STORE_H

#include "observables/sums.h"
#include "record/layout.h"

void ghz_store_l_modes(const ghz_l_modes *l_modes, const ghz_view *record);
ghz_l_modes ghz_load_l_modes(const ghz_view *record);

/* The columns that have a row for each mode. */
void ghz_store_modes(const ghz_solution *solution, const ghz_view *record);

/* The Chebyshev series. */
ghz_status ghz_store_series(const ghz_solution *solution, ghz_shape shape, const ghz_view *record,
                            ghz_error *error);

/* `sums` may be NULL. */
void ghz_store_summary(const ghz_plan *plan, const ghz_sums *sums, const ghz_view *record);

#endif
