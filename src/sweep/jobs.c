#include "sweep/jobs.h"

#include "farm/parcel.h"

#include <string.h>

_Static_assert((int)GHZ_PANELS_MOST <= GHZ_SETUPS_MOST && (int)GHZ_LMAX_MOST < GHZ_TASKS_MOST,
               "an orbit fits in a job");

/* The orbit's shape follows a slice. A receipt is this, and then the head of the record. */
typedef struct {
  ghz_place place;
  ghz_shape shape;
} docket;

#define DOUBLES_IN(type) ((sizeof(type) + sizeof(double) - 1) / sizeof(double))

static ghz_status plan(ghz_jobs *jobs, ghz_job job, ghz_error *error)
{
  if (jobs->has_plan && ghz_same_job(jobs->planned, job)) { return GHZ_OK; }
  jobs->has_plan = false;
  GHZ_TRY(ghz_plan_orbit(&jobs->deposit.layout->options, jobs->radii[job.index], job.variant,
                         &jobs->plan, error));
  jobs->has_plan = true;
  jobs->planned = job;
  return GHZ_OK;
}

/* The master calls this and `cut_slice` between the steps of its own batch, so every step asks for
 * its plan afresh. */
static ghz_status outline_orbit(void *context, ghz_job job, ghz_outline *outline, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  outline->setups = jobs->plan.panels;
  outline->tasks = jobs->plan.lmax + 1;
  outline->setup_cost = 0;
  for (int panel = 0; panel < jobs->plan.panels; panel++) {
    outline->setup_cost += ghz_cost_puncture(&jobs->plan, panel);
  }
  for (int task = 0; task < outline->tasks; task++) {
    outline->task_cost[task] = ghz_cost_block(&jobs->plan, ghz_block_by_cost(&jobs->plan, task));
  }
  return GHZ_OK;
}

static ghz_status compute_panel(void *context, ghz_job job, int panel, ghz_buffer *modes,
                                ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  return ghz_task_puncture(jobs->solver, &jobs->plan, panel, modes, error);
}

static ghz_status cut_slice(void *context, ghz_job job, const ghz_buffer *panels, int task,
                            ghz_buffer *slice, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  GHZ_TRY(ghz_task_slice(&jobs->plan, panels, ghz_block_by_cost(&jobs->plan, task), slice, error));
  const ghz_shape shape = ghz_task_shape(&jobs->plan, panels);
  return ghz_parcel_put(slice, &shape, sizeof shape, error);
}

static ghz_status compute_multipole(void *context, ghz_job job, int task, ghz_buffer *slice,
                                    double *receipt, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  const int l = ghz_block_by_cost(&jobs->plan, task);
  docket label;
  memset(&label, 0, sizeof label);
  slice->count -= DOUBLES_IN(ghz_shape);
  memcpy(&label.shape, slice->data + slice->count, sizeof label.shape);
  GHZ_TRY(ghz_task_block(jobs->solver, &jobs->plan, l, slice, &jobs->record,
                         receipt + DOUBLES_IN(docket), error));
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, true);
  const ghz_status status =
      ghz_deposit_multipole(&jobs->deposit, label.shape, l, &jobs->record, &label.place, error);
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, false);
  memcpy(receipt, &label, sizeof label);
  return status;
}

static ghz_status sum_orbit(void *context, ghz_job job, const double *receipts, double *result,
                            int *next_lmax, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  const size_t head = jobs->head_length;
  GHZ_TRY(ghz_buffer_resize(&jobs->heads, (jobs->plan.lmax + 1) * head, error));
  ghz_place places[GHZ_LMAX_MOST + 2];
  docket label = {0};
  for (int l = jobs->plan.lmax; l >= 0; l--) {
    ghz_parcel_take(&receipts, &label, sizeof label);
    ghz_parcel_take(&receipts, jobs->heads.data + l * head, head * sizeof(double));
    places[l + 1] = label.place;
  }
  GHZ_TRY(ghz_task_summary(jobs->solver, &jobs->plan, label.shape, jobs->heads.data, &jobs->record,
                           next_lmax, error));
  if (*next_lmax != 0) { return GHZ_OK; }
  ghz_entry entry;
  GHZ_TRY(ghz_deposit_summary(&jobs->deposit, jobs->plan.r0, label.shape, &jobs->record, places,
                              &entry, error));
  memcpy(result, &entry, sizeof entry);
  return GHZ_OK;
}

static ghz_status give_up(void *context, ghz_job job, const char *cause, double *result,
                          ghz_error *error)
{
  ghz_jobs *jobs = context;
  ghz_entry entry;
  GHZ_TRY(ghz_deposit_failure(&jobs->deposit, jobs->radii[job.index], cause, &entry, error));
  memcpy(result, &entry, sizeof entry);
  return GHZ_OK;
}

static ghz_status flush(void *context, ghz_error *error)
{
  ghz_jobs *jobs = context;
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, true);
  const ghz_status status = ghz_journal_flush(jobs->deposit.journal, error);
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, false);
  return status;
}

ghz_status ghz_jobs_begin(ghz_jobs *jobs, ghz_work *work, ghz_error *error)
{
  jobs->head_length = ghz_spacetime_of(0)->digest_length(jobs->deposit.layout->options.lmax);
  *work = (ghz_work){.context = jobs,
                     .jobs = jobs->count,
                     .receipt_length = DOUBLES_IN(docket) + jobs->head_length,
                     .result_length = DOUBLES_IN(ghz_entry),
                     .outline = outline_orbit,
                     .setup = compute_panel,
                     .slice = cut_slice,
                     .task = compute_multipole,
                     .finish = sum_orbit,
                     .give_up = give_up,
                     .flush = flush};
  const ghz_services services = ghz_host_services(jobs->host);
  return ghz_solver_create(&services, &jobs->solver, error);
}

void ghz_jobs_release(ghz_jobs *jobs)
{
  ghz_solver_destroy(&jobs->solver);
  ghz_buffer_release(&jobs->record);
  ghz_buffer_release(&jobs->heads);
}
