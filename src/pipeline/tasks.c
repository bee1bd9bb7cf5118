#include "pipeline/tasks.h"

#include "input/number.h"
#include "pipeline/store.h"
#include "puncture/modes.h"
#include "support/error.h"

#include <stdlib.h>

struct ghz_solver {
  ghz_services services;
  ghz_tables tables;
  ghz_arena arena;
  ghz_ode_solver ode;
  ghz_puncture puncture; /* of the last orbit, for its other panels */
};

ghz_status ghz_solver_create(const ghz_services *services, ghz_solver **solver, ghz_error *error)
{
  *solver = calloc(1, sizeof **solver);
  if (!*solver) { return GHZ_OUT_OF_MEMORY(error); }
  if (services) { (*solver)->services = *services; }
  return GHZ_OK;
}

void ghz_solver_destroy(ghz_solver **solver)
{
  if (!*solver) { return; }
  ghz_tables_release(&(*solver)->tables);
  ghz_arena_release(&(*solver)->arena);
  ghz_ode_solver_release(&(*solver)->ode);
  free(*solver);
  *solver = NULL;
}

static ghz_status puncture_task(ghz_solver *s, const ghz_plan *plan, int panel, ghz_buffer *modes,
                                ghz_error *error)
{
  if (s->puncture.r0 != plan->r0 || s->puncture.order != plan->options.order) {
    const ghz_geodesic orbit = ghz_circular_geodesic(plan->r0);
    ghz_arena_reset(&s->arena);
    GHZ_TRY_STAGE(&s->services, GHZ_STAGE_EXPANSION, error,
                  ghz_puncture_expand(&orbit, plan->options.order, &s->arena, &s->puncture, error));
  }
  const ghz_panel_request request = {plan->edge[panel], plan->edge[panel + 1],
                                     (size_t)plan->least_terms[panel], plan->lmax,
                                     plan->options.tolerance};
  GHZ_TRY_STAGE(&s->services, GHZ_STAGE_QUADRATURE, error,
                ghz_puncture_modes(&s->puncture, &request, &s->tables, &s->arena, modes, error));
  return GHZ_OK;
}

ghz_status ghz_task_puncture(ghz_solver *solver, const ghz_plan *plan, int panel, ghz_buffer *modes,
                             ghz_error *error)
{
  const ghz_status status = puncture_task(solver, plan, panel, modes, error);
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "r0 = %s, all l <= %d", ghz_number_write(plan->r0).text, plan->lmax);
  }
  return status;
}

/* In a record every panel has as many terms as the one that needs most. */
static ghz_shape shape_of(const ghz_plan *plan, const size_t *terms)
{
  size_t most = 0;
  for (int p = 0; p < plan->panels; p++) { most = terms[p] > most ? terms[p] : most; }
  return (ghz_shape){plan->lmax, plan->panels, plan->panels * (int)most};
}

ghz_shape ghz_task_shape(const ghz_plan *plan, const ghz_buffer *panels)
{
  size_t terms[GHZ_PANELS_MOST];
  for (int p = 0; p < plan->panels; p++) {
    terms[p] = ghz_plan_nodes(plan, ghz_modes_terms(panels[p].data));
  }
  return shape_of(plan, terms);
}

ghz_status ghz_task_slice(const ghz_plan *plan, const ghz_buffer *panels, int l, ghz_buffer *slice,
                          ghz_error *error)
{
  slice->count = 0;
  for (int p = 0; p < plan->panels; p++) {
    const size_t used = slice->count;
    GHZ_TRY(ghz_buffer_resize(slice, used + ghz_slice_length(panels[p].data), error));
    ghz_modes_slice(panels[p].data, l, slice->data + used);
  }
  return GHZ_OK;
}

GHZ_KERNEL bool all_finite(const double *x, size_t count)
{
  ghz_lanes zeros = {0};
  size_t i = 0;
  for (; i + GHZ_LANES <= count; i += GHZ_LANES) { zeros += 0 * *(const ghz_lanes *)(x + i); }
  for (; i < count; i++) { zeros[0] += 0 * x[i]; }
  return ghz_lanes_sum(zeros) == 0;
}

/* No failure may be stored as a number. */
static ghz_status require_finite(const ghz_options *options, ghz_shape shape, int l,
                                 const ghz_view *record, ghz_error *error)
{
  for (int i = 0; i < GHZ_COLUMNS; i++) {
    if (record->column[i] &&
        !all_finite(record->column[i], ghz_column_length(ghz_column_at(i), options, shape, l))) {
      return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%s is not finite", ghz_column_at(i)->name);
    }
  }
  return GHZ_OK;
}

static ghz_status observe(const ghz_solution *solution, const ghz_view *record)
{
  const ghz_l_modes l_modes = ghz_l_modes_of(solution);
  ghz_store_l_modes(&l_modes, record);
  return GHZ_OK;
}

static ghz_status store(const ghz_solution *solution, ghz_shape shape, const ghz_view *record,
                        ghz_error *error)
{
  const ghz_multipole *multipole = solution->multipole;
  ghz_store_modes(solution, record);
  if (record->column[GHZ_COLUMN_HERTZ]) {
    GHZ_TRY(ghz_store_series(solution, shape, record, error));
  }
  return require_finite(&multipole->plan->options, shape, multipole->l, record, error);
}

static ghz_status multipole_task(ghz_solver *s, const ghz_plan *plan, int l, const double *slices,
                                 ghz_buffer *record, ghz_error *error)
{
  size_t terms[GHZ_PANELS_MOST];
  const double *slice = slices;
  for (int p = 0; p < plan->panels; p++, slice += ghz_slice_length(slice)) {
    terms[p] = ghz_plan_nodes(plan, ghz_modes_terms(slice));
  }
  const ghz_shape shape = shape_of(plan, terms);
  GHZ_TRY(ghz_buffer_resize(record, ghz_record_length(&plan->options, shape, l), error));
  const ghz_view view = ghz_record_view(&plan->options, shape, l, record->data, record->count);

  s->ode.method = plan->options.integrator;
  s->ode.rtol = plan->options.rtol;
  ghz_arena_reset(&s->arena);
  ghz_multipole multipole;
  ghz_solution solution;
  GHZ_TRY(ghz_multipole_prepare(plan, l, terms, &s->tables, &s->arena, &s->ode, &multipole, error));
  GHZ_TRY(ghz_solve_multipole(&multipole, slices, &s->services, &solution, error));
  GHZ_TRY_STAGE(&s->services, GHZ_STAGE_OBSERVABLES, error, observe(&solution, &view));
  GHZ_TRY_STAGE(&s->services, GHZ_STAGE_FIELDS, error, store(&solution, shape, &view, error));
  return GHZ_OK;
}

ghz_status ghz_task_multipole(ghz_solver *solver, const ghz_plan *plan, int l,
                              const ghz_buffer *slice, ghz_buffer *record, ghz_error *error)
{
  const ghz_status status = multipole_task(solver, plan, l, slice->data, record, error);
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "r0 = %s, l = %d", ghz_number_write(plan->r0).text, l);
  }
  return status;
}

static ghz_status summary_task(ghz_solver *s, const ghz_plan *plan, ghz_shape shape,
                               const double *heads, ghz_buffer *summary, int *next_lmax,
                               ghz_error *error)
{
  const ghz_options *options = &plan->options;
  const size_t head = ghz_record_head_length(options);
  ghz_l_modes l_modes[GHZ_LMAX_MOST + 1];
  for (int l = 0; l <= plan->lmax; l++) {
    const ghz_view view =
        ghz_record_view(options, shape, l, (double *)heads + (size_t)l * head, head);
    l_modes[l] = ghz_load_l_modes(&view);
  }
  ghz_sums sums;
  GHZ_TRY_STAGE(&s->services, GHZ_STAGE_TAIL_FIT, error,
                ghz_sum_modes(plan, l_modes, &s->services, &sums, error));
  *next_lmax = ghz_next_lmax(plan, &sums);
  GHZ_TRY(ghz_buffer_resize(summary, ghz_record_length(options, shape, GHZ_SUMMARY), error));
  const ghz_view view = ghz_record_view(options, shape, GHZ_SUMMARY, summary->data, summary->count);
  ghz_store_summary(plan, &sums, &view);
  return require_finite(options, shape, GHZ_SUMMARY, &view, error);
}

ghz_status ghz_task_summary(ghz_solver *solver, const ghz_plan *plan, ghz_shape shape,
                            const double *heads, ghz_buffer *summary, int *next_lmax,
                            ghz_error *error)
{
  const ghz_status status = summary_task(solver, plan, shape, heads, summary, next_lmax, error);
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "r0 = %s, the sums over l", ghz_number_write(plan->r0).text);
  }
  return status;
}
