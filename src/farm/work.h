/* The work of a farm, which knows jobs, tasks and bytes, and nothing of their meaning.
 *
 *   a job:   setups  ->  tasks, which need all the setups  ->  finish, which needs their receipts
 *
 * Only orders and results pass through the master. The ranks that open a job share its setups, and
 * send them to any that join. Receipts go to the first of them, the keeper, which finishes the job.
 * Every step but `record` must be a pure function of its arguments. */
#ifndef GHZ_FARM_WORK_H
#define GHZ_FARM_WORK_H

#include "base/buffer.h"

#include <stdbool.h>

enum { GHZ_SETUPS_MOST = 64, GHZ_TASKS_MOST = 256 };

typedef struct {
  int index;
  int variant; /* 0 at first; then what `finish` asked for */
} ghz_job;

static inline bool ghz_same_job(ghz_job a, ghz_job b)
{
  return a.index == b.index && a.variant == b.variant;
}

/* The parts of a job, and their rough costs in seconds. Tasks are handed out in the order of their
 * numbers, so number the dearest first. */
typedef struct {
  int setups, tasks;     /* at least one task */
  size_t receipt_length; /* doubles that a task leaves for `finish` */
  double task_cost[GHZ_TASKS_MOST];
} ghz_outline;

/* If `setup`, `task` or `finish` gives GHZ_ERROR_NUMERICAL, that job alone fails, with the message
 * of its lowest-numbered failing step. Any other failure ends the farm. */
typedef struct {
  void *context;
  int jobs;
  size_t result_length; /* doubles that a job leaves for `record` */

  ghz_status (*setup)(void *context, ghz_job job, int number, ghz_buffer *data, ghz_error *error);
  ghz_status (*task)(void *context, ghz_job job, int number, const ghz_buffer *setups,
                     double *receipt, ghz_error *error);
  /* Has the receipts in the tasks' order. A nonzero `variant` starts the job again. */
  ghz_status (*finish)(void *context, ghz_job job, const double *receipts, double *result,
                       int *variant, ghz_error *error);
  /* In place of `finish`, for a job that failed. */
  ghz_status (*give_up)(void *context, ghz_job job, const char *cause, double *result,
                        ghz_error *error);
  /* Called before a rank's receipts or result leave it. */
  ghz_status (*flush)(void *context, ghz_error *error);
  /* Called between steps and while waiting; true stops the farm. Only rank 0 is told the `fraction`
   * of the cost that is done. */
  bool (*should_stop)(void *context, double fraction);

  ghz_status (*outline)(void *context, ghz_job job, ghz_outline *outline, ghz_error *error);

  /* These run on rank 0: `record` once for each job, and `secure` when no message is waiting, so
   * that a burst of records can be written at one go. */
  ghz_status (*record)(void *context, int job, const double *result, ghz_error *error);
  ghz_status (*secure)(void *context, ghz_error *error);
} ghz_work;

#endif
