/* A ghz_ode on either integrator. CVODE gets it in Riccati form, whose unknowns w = x y'/y and
 * log y vary slowly where y changes by hundreds of e-folds:
 *
 *   dw / dlog x = w - w^2 - x (p1 w + x p0) / p2,        dlog y / dlog x = w.
 */
#include "base/error.h"
#include "numerics/integrator.h"
#include "numerics/lanes.h"
#include "numerics/taylor.h"

enum { MOST_STEPS = 2000000 };

/* The unknowns are w for each path, then log(y / its initial value) for each. */
typedef struct {
  size_t count, stride;
  const ghz_ode_path *paths;
  double origin; /* a march has x = origin + t */
  /* An approach has x = end (1 + turn t)^8, from t = 1 to 0: nearly a spiral. */
  const ghz_complex *turn;
  double time; /* for which the arrays below hold; the corrector asks for it again */
  ghz_complex *pace, *linear, *constant; /* dlog x / dt, 1 - x p1 / p2 and x^2 p0 / p2 */
} riccati;

static inline ghz_complex square(ghz_complex z) { return z * z; }

static inline void move_to(riccati *r, double t)
{
  for (size_t i = 0; i < r->count; i++) {
    ghz_complex x = r->origin + t;
    if (r->turn) {
      const ghz_complex root = 1 + r->turn[i] * t;
      x = r->paths[i].end * square(square(square(root)));
      r->pace[i] = 8 * r->turn[i] / root;
    } else {
      r->pace[i] = 1 / creal(x);
    }
    const ghz_ode here = ghz_ode_about(&r->paths[i].ode, x);
    const ghz_complex ratio = x / here.p2[0];
    r->linear[i] = 1 - ratio * here.p1[0];
    r->constant[i] = ratio * x * here.p0[0];
  }
  r->time = t;
}

static void slope(void *context, double t, const ghz_complex *y, ghz_complex *slope)
{
  riccati *r = context;
  if (t != r->time) { move_to(r, t); }
  for (size_t i = 0; i < r->stride; i++) {
    slope[i] = r->pace[i] * (y[i] * (r->linear[i] - y[i]) - r->constant[i]);
    slope[r->stride + i] = r->pace[i] * y[i];
  }
}

/* *y receives the unknowns at each time. */
static ghz_status solve(ghz_ode_solver *solver, riccati *r, size_t stops, const double *times,
                        ghz_complex **y, ghz_error *error)
{
  ghz_arena *scratch = &solver->scratch;
  const size_t n = r->stride = ghz_padded(4 * r->count) / 4;
  double *size = GHZ_TAKE(scratch, double, 2 * n);
  *y = GHZ_ZEROS(scratch, ghz_complex, stops * 2 * n);
  r->pace = GHZ_ZEROS(scratch, ghz_complex, n);
  r->linear = GHZ_ZEROS(scratch, ghz_complex, n);
  r->constant = GHZ_ZEROS(scratch, ghz_complex, n);
  r->time = NAN;
  if (scratch->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t i = 0; i < 2 * n; i++) { size[i] = 1; }
  for (size_t i = 0; i < r->count; i++) {
    (*y)[i] = r->paths[i].x * r->paths[i].value.dy / r->paths[i].value.y;
  }
  const ghz_cvode_system system = {2 * n, slope, r, solver->rtol, size, MOST_STEPS};
  return ghz_cvode_solve(&solver->cvode, &system, stops, times, *y, error);
}

static ghz_ode_value value_at(ghz_ode_value start, double x, ghz_complex w, ghz_complex logarithm)
{
  const double log_2 = 0.693147180559945309417;
  const int doublings = fabs(creal(logarithm)) > 100 ? (int)(creal(logarithm) / log_2) : 0;
  const ghz_complex y = start.y * cexp(logarithm - doublings * log_2);
  return (ghz_ode_value){y, y * w / x, start.exponent + doublings};
}

ghz_status ghz_ode_approach(ghz_ode_solver *solver, size_t count, ghz_ode_path *paths,
                            ghz_error *error)
{
  if (solver->method == GHZ_INTEGRATOR_SPECTRAL) {
    return ghz_taylor_approach(count, paths, error);
  }
  ghz_arena_reset(&solver->scratch);
  ghz_complex *turn = GHZ_TAKE(&solver->scratch, ghz_complex, count), *y = NULL;
  if (!turn) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t i = 0; i < count; i++) {
    turn[i] = csqrt(csqrt(csqrt(paths[i].x / paths[i].end))) - 1;
  }
  riccati r = {.count = count, .paths = paths, .turn = turn};
  GHZ_TRY(solve(solver, &r, 2, (const double[]){1, 0}, &y, error));
  for (size_t i = 0; i < count; i++) {
    paths[i].x = paths[i].end;
    paths[i].value =
        value_at(paths[i].value, paths[i].end, y[2 * r.stride + i], y[3 * r.stride + i]);
    ghz_ode_rescale(&paths[i].value);
  }
  return GHZ_OK;
}

ghz_status ghz_ode_march(ghz_ode_solver *solver, size_t count, const ghz_ode_path *paths,
                         double origin, size_t stops, const double *offsets, ghz_ode_value *values,
                         ghz_error *error)
{
  /* With one stop there is nothing to integrate, and this only copies. */
  if (solver->method == GHZ_INTEGRATOR_SPECTRAL || stops == 1) {
    return ghz_taylor_march(count, paths, origin, stops, offsets, values, error);
  }
  ghz_arena_reset(&solver->scratch);
  riccati r = {.count = count, .paths = paths, .origin = origin};
  ghz_complex *y = NULL;
  GHZ_TRY(solve(solver, &r, stops, offsets, &y, error));
  for (size_t stop = 0; stop < stops; stop++, y += 2 * r.stride) {
    for (size_t i = 0; i < count; i++) {
      values[stop * count + i] =
          value_at(paths[i].value, origin + offsets[stop], y[i], y[r.stride + i]);
    }
  }
  return GHZ_OK;
}

void ghz_ode_solver_release(ghz_ode_solver *solver)
{
  ghz_cvode_destroy(&solver->cvode);
  ghz_arena_release(&solver->scratch);
}
