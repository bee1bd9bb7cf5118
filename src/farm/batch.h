/* What the master orders, what a worker reports, and the work between the two. No MPI. */
#ifndef GHZ_FARM_BATCH_H
#define GHZ_FARM_BATCH_H

#include "farm/farm.h"

typedef enum {
  GHZ_BATCH_SETUP,  /* setup `first` */
  GHZ_BATCH_TASKS,  /* `count` tasks from `first`, with the worker's own setups */
  GHZ_BATCH_SLICES, /* the same, followed by the slice of each */
  GHZ_BATCH_LAST,   /* the remaining tasks, then the finish; followed by the earlier receipts */
  GHZ_BATCH_FINISH, /* followed by the receipts */
  GHZ_BATCH_GIVE_UP /* followed by the cause */
} ghz_batch_kind;

/* An order is a parcel that begins with this. */
typedef struct {
  double cost;
  ghz_batch_kind kind;
  ghz_job job;
  int slot; /* where the master keeps the job */
  int first, count;
  int setups; /* how many the job has */
} ghz_batch;

/* A report is a parcel that begins with this. If the batch failed, a ghz_error follows. Otherwise
 * there follow the setup's data, the tasks' receipts or the job's result. */
typedef struct {
  ghz_batch batch;
  int failed_step; /* counting the setups and then the tasks; -1 if none */
  int variant;     /* from `finish` */
} ghz_report;

/* Starts as {work, pause, context}, the rest zero. */
typedef struct {
  const ghz_work *work;
  /* Called before each step. A status other than GHZ_OK abandons the batch. */
  ghz_status (*pause)(void *context, ghz_error *error);
  void *context;

  bool holds_setups;
  ghz_job held;
  ghz_buffer setups[GHZ_SETUPS_MOST];
  ghz_buffer slice, receipts, output;
} ghz_worker;

ghz_status ghz_worker_obey(ghz_worker *worker, const ghz_buffer *order, ghz_buffer *report,
                           ghz_error *error);
void ghz_worker_release(ghz_worker *worker);

#endif
