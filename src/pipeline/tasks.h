/* An orbit as tasks. Each is a pure function of its arguments: it gives the same bits on any rank,
 * whatever the solver did before.
 *
 *   puncture (one for each radial panel)  ->  multipole (one for each l: all its m)  ->  summary
 */
#ifndef GHZ_PIPELINE_TASKS_H
#define GHZ_PIPELINE_TASKS_H

#include "record/record.h"
#include "scheme/plan.h"
#include "support/buffer.h"
#include "support/services.h"

/* Scratch memory, CVODE's memory, and the tables that do not depend on r0. One for each thread. */
typedef struct ghz_solver ghz_solver;

/* `services` is copied, and may be NULL. */
ghz_status ghz_solver_create(const ghz_services *services, ghz_solver **solver, ghz_error *error);
void ghz_solver_destroy(ghz_solver **solver);

/* The puncture's modes on one panel, 0 <= panel < plan->panels, for every l. */
ghz_status ghz_task_puncture(ghz_solver *solver, const ghz_plan *plan, int panel, ghz_buffer *modes,
                             ghz_error *error);

/* The shape of the orbit's records, and the input of one multipole task, from the results of all
 * its puncture tasks. Both are cheap. */
ghz_shape ghz_task_shape(const ghz_plan *plan, const ghz_buffer *panels);
ghz_status ghz_task_slice(const ghz_plan *plan, const ghz_buffer *panels, int l, ghz_buffer *slice,
                          ghz_error *error);

/* The multipole record l. */
ghz_status ghz_task_multipole(ghz_solver *solver, const ghz_plan *plan, int l,
                              const ghz_buffer *slice, ghz_buffer *record, ghz_error *error);

/* The summary record, from the heads of the multipole records l = 0..lmax, laid end to end.
 * `next_lmax` becomes 0 if the orbit is finished. Otherwise --accuracy asks for another attempt:
 * discard this one, and plan the orbit again with that lmax. */
ghz_status ghz_task_summary(ghz_solver *solver, const ghz_plan *plan, ghz_shape shape,
                            const double *heads, ghz_buffer *summary, int *next_lmax,
                            ghz_error *error);

/* Rough costs, in seconds of a typical core. They only order and batch the tasks. */
double ghz_cost_puncture(const ghz_plan *plan, int panel);
double ghz_cost_multipole(const ghz_plan *plan, int l);

#endif
