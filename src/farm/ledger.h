/* The master's account of one open job: what has been ordered, and what has come back. */
#ifndef GHZ_FARM_LEDGER_H
#define GHZ_FARM_LEDGER_H

#include "farm/batch.h"

/* Starts as {0}. */
typedef struct {
  ghz_job job;
  ghz_outline outline;
  bool is_shared; /* its setups are spread, and their results are kept here */
  int next_setup, setups_back, next_task;
  int batches_out;
  double unordered; /* the cost of the tasks from next_task on */
  int failed_step;  /* -1 if none */
  ghz_error cause;
  ghz_buffer receipts, slice;
  ghz_buffer setups[GHZ_SETUPS_MOST];
} ghz_ledger;

double ghz_outline_task_cost(const ghz_outline *outline);

ghz_status ghz_ledger_open(ghz_ledger *ledger, const ghz_work *work, ghz_job job, bool is_shared,
                           ghz_error *error);
void ghz_ledger_release(ghz_ledger *ledger);

/* Whether a setup or a task can be ordered now. */
bool ghz_ledger_has_work(const ghz_ledger *ledger);

/* Whether only `finish` or `give_up` remains to be ordered. */
bool ghz_ledger_can_conclude(const ghz_ledger *ledger);

/* Writes the next order, when one of those two holds. Tasks are batched up to about `cost`. */
ghz_status ghz_ledger_order(ghz_ledger *ledger, const ghz_work *work, int slot, double cost,
                            ghz_buffer *order, ghz_error *error);

/* Enters a report, other than that of a job's successful end. `attached` follows its header. */
ghz_status ghz_ledger_enter(ghz_ledger *ledger, const ghz_work *work, const ghz_report *report,
                            const double *attached, ghz_error *error);

#endif
