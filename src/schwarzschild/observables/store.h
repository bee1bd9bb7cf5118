/* Results into records. */
#ifndef GHZ_SCHWARZSCHILD_OBSERVABLES_STORE_H
#define GHZ_SCHWARZSCHILD_OBSERVABLES_STORE_H

#include "schwarzschild/observables/l_modes.h"
#include "spacetime/columns.h"

/* The columns that have a row for each mode. */
void ghz_store_modes(const ghz_solution *solution, const ghz_view *record);

/* The Chebyshev series. */
ghz_status ghz_store_series(const ghz_solution *solution, ghz_shape shape, const ghz_view *record,
                            ghz_error *error);

#endif
