/* The public functions that run an orbit's tasks in turn, on the calling thread. */
#include "pipeline/store.h"
#include "pipeline/tasks.h"
#include "record/orbit.h"
#include "support/error.h"

#include <string.h>

enum { EVERY_L = -1 };

typedef struct {
  ghz_solver *solver;
  ghz_buffer panels[GHZ_PANELS_MOST], slice, heads;
} workspace;

/* The summary of an orbit that has one l alone: its radii and panels. */
static ghz_status summarise_plan(const ghz_plan *plan, ghz_orbit *orbit, ghz_error *error)
{
  orbit->has_sums = false;
  GHZ_TRY(ghz_buffer_resize(&orbit->summary,
                            ghz_record_length(&plan->options, orbit->shape, GHZ_SUMMARY), error));
  memset(orbit->summary.data, 0, orbit->summary.count * sizeof *orbit->summary.data);
  const ghz_view view = ghz_orbit_view(orbit, GHZ_SUMMARY);
  ghz_store_summary(plan, NULL, &view);
  return GHZ_OK;
}

static ghz_status attempt(workspace *w, const ghz_plan *plan, int only_l, ghz_orbit **orbit,
                          int *next_lmax, ghz_error *error)
{
  for (int p = 0; p < plan->panels; p++) {
    GHZ_TRY(ghz_task_puncture(w->solver, plan, p, &w->panels[p], error));
  }
  GHZ_TRY(ghz_orbit_create(&plan->options, ghz_task_shape(plan, w->panels), orbit, error));
  const size_t head = ghz_record_head_length(&plan->options);
  GHZ_TRY(ghz_buffer_resize(&w->heads, ((size_t)plan->lmax + 1) * head, error));
  for (int l = 0; l <= plan->lmax; l++) {
    if (only_l != EVERY_L && l != only_l) { continue; }
    GHZ_TRY(ghz_task_slice(plan, w->panels, l, &w->slice, error));
    GHZ_TRY(ghz_task_multipole(w->solver, plan, l, &w->slice, &(*orbit)->multipoles[l], error));
    memcpy(w->heads.data + (size_t)l * head, (*orbit)->multipoles[l].data, head * sizeof(double));
  }
  *next_lmax = 0;
  if (only_l != EVERY_L) { return summarise_plan(plan, *orbit, error); }
  return ghz_task_summary(w->solver, plan, (*orbit)->shape, w->heads.data, &(*orbit)->summary,
                          next_lmax, error);
}

static ghz_status compute_in(workspace *w, const ghz_options *options, double r0, int only_l,
                             ghz_orbit **orbit, ghz_error *error)
{
  GHZ_TRY(ghz_solver_create(NULL, &w->solver, error));
  int lmax = only_l == EVERY_L ? 0 : only_l > GHZ_LMAX_LEAST ? only_l : GHZ_LMAX_LEAST;
  do {
    ghz_plan plan;
    ghz_orbit_destroy(orbit);
    GHZ_TRY(ghz_plan_orbit(options, r0, lmax, &plan, error));
    GHZ_TRY(attempt(w, &plan, only_l, orbit, &lmax, error));
  } while (lmax > 0);
  return ghz_orbit_seal(*orbit, error);
}

static ghz_status compute(const ghz_options *options, double r0, int only_l, ghz_orbit **orbit,
                          ghz_error *error)
{
  workspace w = {0};
  const ghz_status status =
      compute_in(&w, options ? options : &GHZ_DEFAULT_OPTIONS, r0, only_l, orbit, error);
  if (status != GHZ_OK) { ghz_orbit_destroy(orbit); }
  ghz_solver_destroy(&w.solver);
  for (int p = 0; p < GHZ_PANELS_MOST; p++) { ghz_buffer_release(&w.panels[p]); }
  ghz_buffer_release(&w.slice);
  ghz_buffer_release(&w.heads);
  return status;
}

ghz_status ghz_orbit_compute(const ghz_options *options, double r0, ghz_orbit **orbit,
                             ghz_error *error)
{
  GHZ_REQUIRE(error, orbit);
  *orbit = NULL;
  return compute(options, r0, EVERY_L, orbit, error);
}

ghz_status ghz_orbit_compute_mode(const ghz_options *options, double r0, int l, int m,
                                  ghz_orbit **orbit, ghz_error *error)
{
  GHZ_REQUIRE(error, orbit);
  *orbit = NULL;
  if (l < 0 || l > GHZ_LMAX_MOST || m < -l || m > l) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "there is no mode l = %d, m = %d: modes need 0 <= l <= %d and |m| <= l", l, m,
                    GHZ_LMAX_MOST);
  }
  return compute(options, r0, l, orbit, error);
}
