/* Each radius is reached from the nearest rung of a ladder, on the side from which the integration
 * is stable. Near the horizon and far away the series serve instead: there the equation would give
 * the higher derivatives as differences of much larger terms. */
#include "schwarzschild/fields/no_string.h"

#include "base/error.h"
#include "numerics/taylor.h"
#include "spacetime/teukolsky.h"

#include <string.h>

/* In the wave zone conj(Phi^+) goes as r^3 and its fourth derivative as r^-5, so psi0 is solved
 * for apart. */
typedef enum { IN, UP, UP_PSI0 } solution;

#define NEAR_HORIZON 0.5
#define RUNGS_IN_AN_OCTAVE 2

typedef struct {
  ghz_complex d[GHZ_DERIVATIVES];
  int exponent;
} derivatives;

static int spin_of(solution which) { return which == UP ? -2 : 2; }
static int count_of(solution which) { return which == IN ? GHZ_DERIVATIVES : which == UP ? 4 : 3; }

static bool by_series(const ghz_mode *mode, solution which, double r, derivatives *out)
{
  if (which != IN) {
    return ghz_up_series(spin_of(which), mode, r, count_of(which), out->d, &out->exponent);
  }
  const ghz_ode equation = ghz_horizon_equation(mode);
  return r - GHZ_HORIZON <= NEAR_HORIZON &&
         ghz_series_at_zero(&equation, r - GHZ_HORIZON, count_of(which), out->d, &out->exponent);
}

/* A path to r from its rung. `rung` is the last one that was used. */
static ghz_status path_from_rung(const ghz_mode *mode, solution which, double r, ghz_ode_path *rung,
                                 ghz_ode_path *path, ghz_error *error)
{
  const double height = RUNGS_IN_AN_OCTAVE * log2(r - GHZ_HORIZON);
  const double at =
      GHZ_HORIZON + exp2((which == IN ? floor(height) : ceil(height)) / RUNGS_IN_AN_OCTAVE);
  if (rung->end != at - GHZ_HORIZON) {
    GHZ_TRY(which == IN ? ghz_start_in(mode, at, rung, error)
                        : ghz_start_up(spin_of(which), mode, at, rung, error));
    GHZ_TRY(ghz_taylor_approach(1, rung, error));
  }
  *path = *rung;
  path->end = r - GHZ_HORIZON;
  return GHZ_OK;
}

/* The solution, or for "in" its factor g, in any normalisation. */
static ghz_status solve(const ghz_mode *mode, solution which, size_t count, const double *r,
                        ghz_arena *arena, derivatives *out, ghz_error *error)
{
  ghz_ode_path *paths = GHZ_TAKE(arena, ghz_ode_path, count), rung = {.end = 0};
  size_t *owner = GHZ_TAKE(arena, size_t, count), used = 0;
  if (arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t i = 0; i < count; i++) {
    if (by_series(mode, which, r[i], &out[i])) { continue; }
    GHZ_TRY(path_from_rung(mode, which, r[i], &rung, &paths[used], error));
    owner[used++] = i;
  }
  GHZ_TRY(ghz_taylor_approach(used, paths, error));
  for (size_t i = 0; i < used; i++) {
    derivatives *own = &out[owner[i]];
    *own = (derivatives){{paths[i].value.y, paths[i].value.dy}, paths[i].value.exponent};
    ghz_ode_derivatives(&paths[i].ode, paths[i].end, count_of(which), own->d);
  }
  return GHZ_OK;
}

/* Turns g into "in", by the horizon factor over its value at r0. */
static void apply_horizon_factor(const ghz_mode *mode, double r0, double r, ghz_complex *g)
{
  const double ratio = r * (r - 2) / (r0 * (r0 - 2));
  const double tortoise = r - r0 + 2 * log((r - 2) / (r0 - 2));
  const ghz_complex size = ratio * ratio * ghz_phase(-2 * mode->w * tortoise);
  ghz_complex factor[GHZ_DERIVATIVES];
  ghz_horizon_factor(mode, r, GHZ_DERIVATIVES, factor);
  for (int k = GHZ_DERIVATIVES - 1; k >= 0; k--) {
    ghz_complex sum = 0;
    double binomial = 1;
    for (int j = 0; j <= k; binomial = binomial * (k - j) / (j + 1), j++) {
      sum += binomial * factor[j] * g[k - j];
    }
    g[k] = size * sum;
  }
}

static ghz_status add_solution(const ghz_stored_mode *stored, solution which, size_t count,
                               const double *r, ghz_arena *arena, ghz_potential *phi,
                               ghz_error *error)
{
  static const ghz_column_id amplitudes[] = {GHZ_COLUMN_HERTZ_INSIDE, GHZ_COLUMN_HERTZ_OUTSIDE,
                                             GHZ_COLUMN_PSI0_OUTSIDE};
  const double r0 = stored->geodesic.r0;
  double *radii = GHZ_TAKE(arena, double, count + 1); /* those of this side, then r0 */
  derivatives *y = GHZ_TAKE(arena, derivatives, count + 1);
  if (arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    if ((r[i] <= r0) == (which == IN)) { radii[used++] = r[i]; }
  }
  if (used == 0) { return GHZ_OK; }
  radii[used] = r0;
  GHZ_TRY(solve(&stored->mode, which, used + 1, radii, arena, y, error));

  const derivatives at_r0 = y[used];
  const ghz_complex scale =
      (which == UP_PSI0 ? 2 : 1) * *ghz_stored_row(stored, amplitudes[which]) / at_r0.d[0];
  for (size_t i = 0; i < count; i++) {
    if ((r[i] <= r0) != (which == IN)) { continue; }
    if (which == IN) { apply_horizon_factor(&stored->mode, r0, r[i], y->d); }
    for (int k = 0; k < count_of(which); k++) {
      phi[i].d[which == UP_PSI0 ? 4 + k : k] =
          ghz_scaled(scale * y->d[k], y->exponent - at_r0.exponent);
    }
    y++;
  }
  return GHZ_OK;
}

ghz_status ghz_no_string_potential(const ghz_stored_mode *stored, size_t count, const double *r,
                                   ghz_arena *arena, ghz_potential *phi, ghz_error *error)
{
  memset(phi, 0, count * sizeof *phi);
  for (solution which = IN; which <= UP_PSI0 && stored->mode.l >= 2; which++) {
    GHZ_TRY(add_solution(stored, which, count, r, arena, phi, error));
  }
  return GHZ_OK;
}
