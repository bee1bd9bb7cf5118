/* One face for both integrators: CVODE, and the spectral methods (Taylor and Chebyshev series). */
#ifndef GHZ_NUMERICS_INTEGRATOR_H
#define GHZ_NUMERICS_INTEGRATOR_H

#include "base/arena.h"
#include "base/parameters.h"
#include "numerics/chebyshev.h"
#include "numerics/cvode.h"
#include "numerics/ode.h"

/* Starts as {method, rtol}. */
typedef struct {
  ghz_integrator method;
  double rtol;
  ghz_cvode *cvode;
  ghz_arena scratch;
} ghz_ode_solver;

void ghz_ode_solver_release(ghz_ode_solver *solver);

/* Brings each path to its end, along a spiral about x = 0. The wanted solution must not vanish on
 * the way, nor be outgrown by the other. */
ghz_status ghz_ode_approach(ghz_ode_solver *solver, size_t count, ghz_ode_path *paths,
                            ghz_error *error);

/* Continues paths that have all reached x = origin + offsets[0] through the other offsets, which
 * never turn back. values[stop * count + i] receives path i. */
ghz_status ghz_ode_march(ghz_ode_solver *solver, size_t count, const ghz_ode_path *paths,
                         double origin, size_t stops, const double *offsets, ghz_ode_value *values,
                         ghz_error *error);

/* Solves a cascade across a panel. `source` and `y` hold one array for each node; that of `y` at
 * the first node holds the initial values. */
ghz_status ghz_cascade_solve(ghz_ode_solver *solver, const ghz_cascade *cascade,
                             const ghz_panel *panel, const ghz_complex *source, ghz_complex *y,
                             ghz_error *error);

#endif
