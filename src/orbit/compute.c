/* The public functions that run an orbit's tasks in turn, on the calling thread. */
#include "orbit/tasks.h"

#include <stdlib.h>
#include <string.h>

enum { EVERY_BLOCK = -1 };

typedef struct {
  int only_block, lmax; /* 0 for the options' lmax */
  ghz_progress progress;
  void *context;
  ghz_solver *solver;
  ghz_buffer panels[GHZ_PANELS_MOST], slice, digests;
} workspace;

/* The summary of an orbit that has one block alone: its radii and panels, and that block's part of
 * the l-modes, which may be alpha and beta. */
static ghz_status summarise_plan(const ghz_plan *plan, const double *digests, ghz_orbit *orbit,
                                 ghz_error *error)
{
  orbit->has_sums = false;
  GHZ_TRY(ghz_buffer_resize(
      &orbit->summary, ghz_record_length(&plan->options, ghz_orbit_view(orbit, GHZ_SUMMARY).rows),
      error));
  memset(orbit->summary.data, 0, orbit->summary.count * sizeof *orbit->summary.data);
  const ghz_view view = ghz_orbit_view(orbit, GHZ_SUMMARY);
  ghz_record_label(orbit->spacetime, plan->options.spin, plan->r0, GHZ_SUMMARY, &view);
  ghz_store_summary(plan, NULL, &view);
  ghz_l_modes l_modes[GHZ_LMAX_MOST + 1];
  ghz_sum_rules rules;
  orbit->spacetime->gather(plan, digests, l_modes, &rules);
  for (size_t l = 0; l < view.rows.of[GHZ_PER_L]; l++) { ghz_store_l_modes(&l_modes[l], l, &view); }
  return GHZ_OK;
}

static ghz_status report(const workspace *w, const ghz_plan *plan, int done, ghz_error *error)
{
  const double fraction = (double)done / (plan->panels + plan->lmax + 1);
  return w->progress && w->progress(w->context, fraction) ? GHZ_FAIL(error, GHZ_STOPPED, "stopped")
                                                          : GHZ_OK;
}

static ghz_status attempt(workspace *w, const ghz_plan *plan, ghz_orbit **orbit, ghz_error *error)
{
  for (int p = 0; p < plan->panels; p++) {
    GHZ_TRY(ghz_task_puncture(w->solver, plan, p, &w->panels[p], error));
    GHZ_TRY(report(w, plan, p + 1, error));
  }
  GHZ_TRY(ghz_orbit_create(&plan->options, ghz_task_shape(plan, w->panels), orbit, error));
  const size_t digest = ghz_digest_length(plan);
  GHZ_TRY(ghz_buffer_resize(&w->digests, ((size_t)plan->lmax + 1) * digest, error));
  memset(w->digests.data, 0, w->digests.count * sizeof *w->digests.data);
  for (int b = 0; b <= plan->lmax; b++) {
    if (w->only_block != EVERY_BLOCK && b != w->only_block) { continue; }
    GHZ_TRY(ghz_task_slice(plan, w->panels, b, &w->slice, error));
    GHZ_TRY(ghz_task_block(w->solver, plan, b, &w->slice, &(*orbit)->blocks[b],
                           w->digests.data + (size_t)b * digest, error));
    GHZ_TRY(report(w, plan, plan->panels + b + 1, error));
  }
  w->lmax = 0;
  if (w->only_block != EVERY_BLOCK) { return summarise_plan(plan, w->digests.data, *orbit, error); }
  return ghz_task_summary(w->solver, plan, (*orbit)->shape, w->digests.data, &(*orbit)->summary,
                          &w->lmax, error);
}

static ghz_status compute_in(workspace *w, const ghz_options *options, double r0, ghz_orbit **orbit,
                             ghz_error *error)
{
  GHZ_TRY(ghz_solver_create(NULL, &w->solver, error));
  do {
    ghz_plan plan;
    ghz_orbit_destroy(orbit);
    GHZ_TRY(ghz_plan_orbit(options, r0, w->lmax, &plan, error));
    GHZ_TRY(attempt(w, &plan, orbit, error));
  } while (w->lmax > 0);
  return ghz_orbit_seal(*orbit, error);
}

static ghz_status compute(workspace *w, const ghz_options *options, double r0, ghz_orbit **orbit,
                          ghz_error *error)
{
  const ghz_status status =
      compute_in(w, options ? options : &GHZ_DEFAULT_OPTIONS, r0, orbit, error);
  if (status != GHZ_OK) { ghz_orbit_destroy(orbit); }
  ghz_solver_destroy(&w->solver);
  for (int p = 0; p < GHZ_PANELS_MOST; p++) { ghz_buffer_release(&w->panels[p]); }
  ghz_buffer_release(&w->slice);
  ghz_buffer_release(&w->digests);
  return status;
}

ghz_status ghz_orbit_compute_watched(const ghz_options *options, double r0, ghz_progress progress,
                                     void *context, ghz_orbit **orbit, ghz_error *error)
{
  GHZ_REQUIRE(error, orbit);
  *orbit = NULL;
  return compute(&(workspace){EVERY_BLOCK, 0, progress, context}, options, r0, orbit, error);
}

ghz_status ghz_orbit_compute(const ghz_options *options, double r0, ghz_orbit **orbit,
                             ghz_error *error)
{
  return ghz_orbit_compute_watched(options, r0, NULL, NULL, orbit, error);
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
  const int block = ghz_spacetime_of(options ? options->spin : 0)->locate(l, abs(m)).block;
  return compute(&(workspace){block, l > GHZ_LMAX_LEAST ? l : GHZ_LMAX_LEAST}, options, r0, orbit,
                 error);
}
