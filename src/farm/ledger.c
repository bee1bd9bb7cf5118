#include "farm/ledger.h"

#include "farm/parcel.h"

#include <string.h>

double ghz_outline_task_cost(const ghz_outline *outline)
{
  double cost = 0;
  for (int task = 0; task < outline->tasks; task++) { cost += outline->task_cost[task]; }
  return cost;
}

ghz_status ghz_ledger_open(ghz_ledger *ledger, const ghz_work *work, ghz_job job, bool is_shared,
                           ghz_error *error)
{
  GHZ_TRY(work->outline(work->context, job, &ledger->outline, error));
  ledger->job = job;
  ledger->is_shared = is_shared && ledger->outline.setups > 0;
  ledger->next_setup = ledger->setups_back = ledger->next_task = ledger->batches_out = 0;
  ledger->unordered = ghz_outline_task_cost(&ledger->outline);
  ledger->failed_step = -1;
  return GHZ_OK;
}

void ghz_ledger_release(ghz_ledger *ledger)
{
  for (int i = 0; i < GHZ_SETUPS_MOST; i++) { ghz_buffer_release(&ledger->setups[i]); }
  ghz_buffer_release(&ledger->receipts);
  ghz_buffer_release(&ledger->slice);
}

static bool awaits_setups(const ghz_ledger *ledger)
{
  return ledger->is_shared && ledger->setups_back < ledger->outline.setups;
}

bool ghz_ledger_has_work(const ghz_ledger *ledger)
{
  if (ledger->failed_step >= 0) { return false; }
  return awaits_setups(ledger) ? ledger->next_setup < ledger->outline.setups
                               : ledger->next_task < ledger->outline.tasks;
}

bool ghz_ledger_can_conclude(const ghz_ledger *ledger)
{
  return ledger->batches_out == 0 && !ghz_ledger_has_work(ledger);
}

/* Steps are ordered in sequence, so the lowest that fails is the same on any number of ranks. */
static void note_failure(ghz_ledger *ledger, int step, const ghz_error *cause)
{
  if (ledger->failed_step >= 0 && ledger->failed_step < step) { return; }
  ledger->failed_step = step;
  ledger->cause = *cause;
}

static void choose_tasks(ghz_ledger *ledger, double cost, ghz_batch *batch)
{
  const ghz_outline *outline = &ledger->outline;
  const bool takes_all = ledger->unordered <= cost;
  batch->first = ledger->next_task;
  do {
    batch->cost += outline->task_cost[ledger->next_task++];
  } while (ledger->next_task < outline->tasks &&
           (takes_all || batch->cost + outline->task_cost[ledger->next_task] <= cost));
  batch->count = ledger->next_task - batch->first;
  ledger->unordered -= batch->cost;
  const bool is_last = ledger->next_task == outline->tasks && ledger->batches_out == 0;
  batch->kind = ledger->is_shared ? GHZ_BATCH_SLICES : is_last ? GHZ_BATCH_LAST : GHZ_BATCH_TASKS;
}

/* If a slice fails, the batch ends before it, and perhaps is empty. */
static ghz_status attach_slices(ghz_ledger *ledger, const ghz_work *work, ghz_batch *batch,
                                ghz_buffer *order, ghz_error *error)
{
  for (int i = 0; i < batch->count; i++) {
    const int task = batch->first + i;
    const ghz_status status =
        work->slice(work->context, ledger->job, ledger->setups, task, &ledger->slice, error);
    if (status == GHZ_ERROR_NUMERICAL) {
      note_failure(ledger, batch->setups + task, error);
      batch->count = i;
      memcpy(order->data, batch, sizeof *batch);
      return GHZ_OK;
    }
    GHZ_TRY(status);
    GHZ_TRY(ghz_parcel_put_buffer(order, &ledger->slice, error));
  }
  return GHZ_OK;
}

ghz_status ghz_ledger_order(ghz_ledger *ledger, const ghz_work *work, int slot, double cost,
                            ghz_buffer *order, ghz_error *error)
{
  ghz_batch batch = {.job = ledger->job, .slot = slot, .setups = ledger->outline.setups};
  if (!ghz_ledger_has_work(ledger)) {
    batch.kind = ledger->failed_step >= 0 ? GHZ_BATCH_GIVE_UP : GHZ_BATCH_FINISH;
    batch.first = ledger->next_task;
  } else if (awaits_setups(ledger)) {
    batch.kind = GHZ_BATCH_SETUP;
    batch.first = ledger->next_setup++;
  } else {
    choose_tasks(ledger, cost, &batch);
  }
  ledger->batches_out++;
  order->count = 0;
  GHZ_TRY(ghz_parcel_put(order, &batch, sizeof batch, error));
  switch (batch.kind) {
  case GHZ_BATCH_SLICES: return attach_slices(ledger, work, &batch, order, error);
  case GHZ_BATCH_GIVE_UP: return ghz_parcel_put(order, &ledger->cause, sizeof ledger->cause, error);
  case GHZ_BATCH_LAST:
  case GHZ_BATCH_FINISH:
    return ghz_parcel_put(order, ledger->receipts.data,
                          batch.first * work->receipt_length * sizeof(double), error);
  default: return GHZ_OK;
  }
}

ghz_status ghz_ledger_enter(ghz_ledger *ledger, const ghz_work *work, const ghz_report *report,
                            const double *attached, ghz_error *error)
{
  const ghz_batch *batch = &report->batch;
  ledger->batches_out--;
  if (report->failed_step >= 0) {
    ghz_error cause;
    ghz_parcel_take(&attached, &cause, sizeof cause);
    note_failure(ledger, report->failed_step, &cause);
    return GHZ_OK;
  }
  if (batch->kind == GHZ_BATCH_SETUP) {
    ledger->setups_back++;
    return ghz_parcel_take_buffer(&attached, &ledger->setups[batch->first], error);
  }
  const size_t length = work->receipt_length;
  GHZ_TRY(ghz_buffer_resize(&ledger->receipts, ledger->outline.tasks * length, error));
  ghz_parcel_take(&attached, ledger->receipts.data + batch->first * length,
                  batch->count * length * sizeof(double));
  return GHZ_OK;
}
