#include "sweep/jobs.h"

#include <string.h>

_Static_assert((int)GHZ_PANELS_MOST <= GHZ_SETUPS_MOST && (int)GHZ_LMAX_MOST < GHZ_TASKS_MOST,
               "an orbit fits in a job");

/* A receipt is the orbit's entry, which gives its shape, and then the block's digest. */
enum { ENTRY_LENGTH = sizeof(ghz_entry) / sizeof(double) };

ghz_status ghz_plan_entry(const ghz_layout *layout, const ghz_entry *entry, int lmax,
                          ghz_plan *plan, ghz_error *error)
{
  ghz_options options = layout->options;
  options.spin = entry->spin;
  return ghz_plan_orbit(&options, entry->r0, lmax, plan, error);
}

/* Steps of different orbits may alternate, so each asks for its plan afresh. */
static ghz_status plan(ghz_jobs *jobs, ghz_job job, ghz_error *error)
{
  if (ghz_same_job(jobs->planned, job)) { return GHZ_OK; }
  jobs->planned.index = -1;
  GHZ_TRY(ghz_plan_entry(jobs->layout, &jobs->orbits->entry[job.index], job.variant, &jobs->plan,
                         error));
  jobs->planned = job;
  return GHZ_OK;
}

static ghz_status outline_orbit(void *context, ghz_job job, ghz_outline *outline, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  outline->setups = jobs->plan.panels;
  outline->tasks = jobs->plan.lmax + 1;
  outline->receipt_length = ENTRY_LENGTH + ghz_digest_length(&jobs->plan);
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

/* Puts the record in the journal, and its entry in `result`. */
static ghz_status keep(ghz_jobs *jobs, const ghz_entry *entry, int block, const char *cause,
                       double *result, ghz_error *error)
{
  memcpy(result, entry, sizeof *entry);
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, true);
  const ghz_status status =
      ghz_journal_put(jobs->journal, jobs->layout, entry, block, &jobs->record, cause, error);
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, false);
  return status;
}

static ghz_status compute_block(void *context, ghz_job job, int task, const ghz_buffer *panels,
                                double *receipt, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  const int block = ghz_block_by_cost(&jobs->plan, task);
  ghz_entry entry = jobs->orbits->entry[job.index];
  entry.shape = ghz_task_shape(&jobs->plan, panels);
  GHZ_TRY(ghz_task_slice(&jobs->plan, panels, block, &jobs->slice, error));
  GHZ_TRY(ghz_task_block(jobs->solver, &jobs->plan, block, &jobs->slice, &jobs->record,
                         receipt + ENTRY_LENGTH, error));
  return keep(jobs, &entry, block, "", receipt, error);
}

static ghz_status sum_orbit(void *context, ghz_job job, const double *receipts, double *result,
                            int *next_lmax, ghz_error *error)
{
  ghz_jobs *jobs = context;
  GHZ_TRY(plan(jobs, job, error));
  const size_t length = ghz_digest_length(&jobs->plan);
  GHZ_TRY(ghz_buffer_resize(&jobs->digests, (jobs->plan.lmax + 1) * length, error));
  for (int task = 0; task <= jobs->plan.lmax; task++) {
    memcpy(jobs->digests.data + ghz_block_by_cost(&jobs->plan, task) * length,
           receipts + task * (ENTRY_LENGTH + length) + ENTRY_LENGTH, length * sizeof(double));
  }
  ghz_entry entry;
  memcpy(&entry, receipts, sizeof entry);
  GHZ_TRY(ghz_task_summary(jobs->solver, &jobs->plan, entry.shape, jobs->digests.data,
                           &jobs->record, next_lmax, error));
  return *next_lmax ? GHZ_OK : keep(jobs, &entry, GHZ_SUMMARY, "", result, error);
}

static ghz_status give_up(void *context, ghz_job job, const char *cause, double *result,
                          ghz_error *error)
{
  ghz_jobs *jobs = context;
  ghz_entry entry = jobs->orbits->entry[job.index];
  entry.shape = GHZ_FAILED_SHAPE;
  GHZ_TRY(ghz_record_unpack(jobs->layout, &entry, GHZ_SUMMARY, ghz_rows_in(&entry, GHZ_SUMMARY),
                            NULL, &jobs->record, NULL, error));
  return keep(jobs, &entry, GHZ_SUMMARY, cause, result, error);
}

static ghz_status flush(void *context, ghz_error *error)
{
  ghz_jobs *jobs = context;
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, true);
  const ghz_status status = ghz_journal_flush(jobs->journal, error);
  ghz_host_mark(jobs->host, GHZ_EVENT_JOURNAL, false);
  return status;
}

ghz_status ghz_jobs_begin(ghz_jobs *jobs, ghz_work *work, ghz_error *error)
{
  jobs->planned.index = -1;
  *work = (ghz_work){.context = jobs,
                     .jobs = (int)jobs->orbits->count,
                     .result_length = ENTRY_LENGTH,
                     .setup = compute_panel,
                     .task = compute_block,
                     .finish = sum_orbit,
                     .give_up = give_up,
                     .flush = flush,
                     .outline = outline_orbit};
  const ghz_services services = ghz_host_services(jobs->host);
  return ghz_solver_create(&services, &jobs->solver, error);
}

void ghz_jobs_release(ghz_jobs *jobs)
{
  ghz_solver_destroy(&jobs->solver);
  ghz_buffer_release(&jobs->slice);
  ghz_buffer_release(&jobs->record);
  ghz_buffer_release(&jobs->digests);
}
