#include "farm/batch.h"

#include "farm/parcel.h"

static ghz_status run_setup(ghz_worker *worker, ghz_report *report, int number, ghz_buffer *data,
                            ghz_error *error)
{
  GHZ_TRY(worker->pause(worker->context, error));
  report->failed_step = number;
  return worker->work->setup(worker->work->context, report->batch.job, number, data, error);
}

static ghz_status hold_setups(ghz_worker *worker, ghz_report *report, ghz_error *error)
{
  if (worker->holds_setups && ghz_same_job(worker->held, report->batch.job)) { return GHZ_OK; }
  worker->holds_setups = false;
  for (int number = 0; number < report->batch.setups; number++) {
    GHZ_TRY(run_setup(worker, report, number, &worker->setups[number], error));
  }
  worker->holds_setups = true;
  worker->held = report->batch.job;
  return GHZ_OK;
}

/* Appends to `receipts`. */
static ghz_status run_tasks(ghz_worker *worker, ghz_report *report, const double *slices,
                            ghz_buffer *receipts, ghz_error *error)
{
  const ghz_work *work = worker->work;
  const ghz_batch *batch = &report->batch;
  const bool has_slices = batch->kind == GHZ_BATCH_SLICES;
  if (!has_slices) { GHZ_TRY(hold_setups(worker, report, error)); }
  const size_t earlier = receipts->count;
  GHZ_TRY(ghz_buffer_resize(receipts, earlier + batch->count * work->receipt_length, error));
  for (int i = 0; i < batch->count; i++) {
    const int task = batch->first + i;
    GHZ_TRY(worker->pause(worker->context, error));
    report->failed_step = batch->setups + task;
    GHZ_TRY(has_slices ? ghz_parcel_take_buffer(&slices, &worker->slice, error)
                       : work->slice(work->context, batch->job, worker->setups, task,
                                     &worker->slice, error));
    GHZ_TRY(work->task(work->context, batch->job, task, &worker->slice,
                       receipts->data + earlier + i * work->receipt_length, error));
  }
  return GHZ_OK;
}

static ghz_status conclude(ghz_worker *worker, ghz_report *report, const double *attached,
                           ghz_error *error)
{
  const ghz_work *work = worker->work;
  const ghz_batch *batch = &report->batch;
  GHZ_TRY(ghz_buffer_resize(&worker->output, work->result_length, error));
  if (batch->kind == GHZ_BATCH_GIVE_UP) {
    return work->give_up(work->context, batch->job, (const char *)attached, worker->output.data,
                         error);
  }
  report->failed_step = GHZ_SETUPS_MOST + GHZ_TASKS_MOST;
  return work->finish(work->context, batch->job, attached, worker->output.data, &report->variant,
                      error);
}

/* Leaves what is to be reported in worker->output. */
static ghz_status run(ghz_worker *worker, ghz_report *report, const double *attached,
                      ghz_error *error)
{
  const size_t earlier = report->batch.first * worker->work->receipt_length;
  worker->output.count = worker->receipts.count = 0;
  switch (report->batch.kind) {
  case GHZ_BATCH_SETUP:
    return run_setup(worker, report, report->batch.first, &worker->output, error);
  case GHZ_BATCH_TASKS:
  case GHZ_BATCH_SLICES: return run_tasks(worker, report, attached, &worker->output, error);
  case GHZ_BATCH_LAST:
    GHZ_TRY(ghz_parcel_put(&worker->receipts, attached, earlier * sizeof(double), error));
    GHZ_TRY(run_tasks(worker, report, attached, &worker->receipts, error));
    return conclude(worker, report, worker->receipts.data, error);
  default: return conclude(worker, report, attached, error);
  }
}

ghz_status ghz_worker_obey(ghz_worker *worker, const ghz_buffer *order, ghz_buffer *report,
                           ghz_error *error)
{
  const double *cursor = order->data;
  ghz_report header = {.failed_step = -1};
  ghz_parcel_take(&cursor, &header.batch, sizeof header.batch);
  const ghz_status status = run(worker, &header, cursor, error);
  const bool job_failed = status == GHZ_ERROR_NUMERICAL && header.failed_step >= 0;
  if (!job_failed) {
    GHZ_TRY(status);
    header.failed_step = -1;
    GHZ_TRY(worker->work->flush(worker->work->context, error));
  }
  report->count = 0;
  GHZ_TRY(ghz_parcel_put(report, &header, sizeof header, error));
  if (job_failed) { return ghz_parcel_put(report, error, sizeof *error, error); }
  if (header.batch.kind == GHZ_BATCH_SETUP) {
    return ghz_parcel_put_buffer(report, &worker->output, error);
  }
  return ghz_parcel_put(report, worker->output.data, worker->output.count * sizeof(double), error);
}

void ghz_worker_release(ghz_worker *worker)
{
  for (int i = 0; i < GHZ_SETUPS_MOST; i++) { ghz_buffer_release(&worker->setups[i]); }
  ghz_buffer_release(&worker->slice);
  ghz_buffer_release(&worker->receipts);
  ghz_buffer_release(&worker->output);
}
