#include "farm/schedule.h"

#include "farm/ledger.h"
#include "farm/parcel.h"

#include <math.h>
#include <stdlib.h>

/* With more jobs, sending their setups through the master is slower than repeating them. */
enum { SHARED_JOBS_MOST = 4 };

/* Seconds. The least batch, times the ranks, keeps the master from being swamped; the greatest
 * keeps the progress moving. */
static const double least_batch_per_rank = 5e-6, greatest_batch = 0.5;

typedef struct {
  double cost;
  int index;
} waiting_job;

struct ghz_schedule {
  const ghz_work *work;
  int ranks, most_out;
  bool shares_setups;
  waiting_job *waiting; /* dearest first */
  int opened, recorded;
  double total, unordered, done; /* costs of tasks */

  int slots;
  ghz_ledger **ledger;
  int *vacant, vacancies;
  int *urgent, urgencies; /* slots to be concluded, or started again */
  int *own;               /* for each rank, the slot whose setups it may hold */
  ghz_job *own_job;
  /* A tournament: appeal[slots + s] is what slot s offers a helper, and each node above holds the
   * greater of its two children. */
  double *appeal;
};

static int dearest_first(const void *left, const void *right)
{
  const waiting_job *a = left, *b = right;
  return a->cost != b->cost ? (a->cost < b->cost) - (a->cost > b->cost) : a->index - b->index;
}

static ghz_status rank_jobs(ghz_schedule *schedule, ghz_error *error)
{
  const ghz_work *work = schedule->work;
  for (int index = 0; index < work->jobs; index++) {
    ghz_outline outline;
    GHZ_TRY(work->outline(work->context, (ghz_job){index, 0}, &outline, error));
    const double cost = ghz_outline_task_cost(&outline);
    schedule->waiting[index] = (waiting_job){cost + outline.setup_cost, index};
    schedule->total += cost;
  }
  schedule->unordered = schedule->total;
  qsort(schedule->waiting, work->jobs, sizeof *schedule->waiting, dearest_first);
  return GHZ_OK;
}

ghz_status ghz_schedule_create(const ghz_work *work, int ranks, int most_out,
                               ghz_schedule **schedule, ghz_error *error)
{
  ghz_schedule *self = *schedule = calloc(1, sizeof *self);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  self->work = work;
  self->ranks = ranks;
  self->most_out = most_out;
  self->shares_setups = work->jobs < ranks && work->jobs <= SHARED_JOBS_MOST;
  /* When a job is opened, every other open job has a batch out, or a rank that will ask for one. */
  self->slots = most_out + ranks + SHARED_JOBS_MOST;
  self->waiting = calloc(work->jobs + 1, sizeof *self->waiting);
  self->ledger = calloc(self->slots, sizeof(ghz_ledger *));
  self->vacant = calloc(self->slots, sizeof *self->vacant);
  self->urgent = calloc(self->slots, sizeof *self->urgent);
  self->appeal = calloc(2 * (size_t)self->slots, sizeof *self->appeal);
  self->own = calloc(ranks, sizeof *self->own);
  self->own_job = calloc(ranks, sizeof *self->own_job);
  ghz_status status = GHZ_OK;
  if (self->waiting && self->ledger && self->vacant && self->urgent && self->appeal && self->own &&
      self->own_job) {
    for (int slot = self->slots - 1; slot >= 0; slot--) { self->vacant[self->vacancies++] = slot; }
    for (int rank = 0; rank < ranks; rank++) { self->own[rank] = -1; }
    status = rank_jobs(self, error);
  } else {
    status = GHZ_OUT_OF_MEMORY(error);
  }
  if (status != GHZ_OK) { ghz_schedule_destroy(schedule); }
  return status;
}

void ghz_schedule_destroy(ghz_schedule **schedule)
{
  ghz_schedule *self = *schedule;
  if (!self) { return; }
  for (int slot = 0; self->ledger && slot < self->slots; slot++) {
    if (self->ledger[slot]) { ghz_ledger_release(self->ledger[slot]); }
    free(self->ledger[slot]);
  }
  free(self->waiting);
  free(self->ledger);
  free(self->vacant);
  free(self->urgent);
  free(self->appeal);
  free(self->own);
  free(self->own_job);
  free(self);
  *schedule = NULL;
}

/* A helper is worth having if more remains than the setups that it must repeat. */
static void update_appeal(ghz_schedule *schedule, int slot)
{
  const ghz_ledger *ledger = schedule->ledger[slot];
  const bool is_worth_it = ledger->is_shared || ledger->unordered >= ledger->outline.setup_cost;
  double *appeal = schedule->appeal;
  int node = schedule->slots + slot;
  appeal[node] = ghz_ledger_has_work(ledger) && is_worth_it ? 1 + ledger->unordered : 0;
  for (node /= 2; node >= 1; node /= 2) {
    appeal[node] = fmax(appeal[2 * node], appeal[2 * node + 1]);
  }
}

static int most_appealing(const ghz_schedule *schedule)
{
  const double *appeal = schedule->appeal;
  if (appeal[1] == 0) { return -1; }
  int node = 1;
  while (node < schedule->slots) { node = 2 * node + (appeal[2 * node] != appeal[node]); }
  return node - schedule->slots;
}

static ghz_status open_job(ghz_schedule *schedule, int *slot, ghz_error *error)
{
  *slot = schedule->vacant[--schedule->vacancies];
  ghz_ledger **ledger = &schedule->ledger[*slot];
  if (!*ledger) { *ledger = calloc(1, sizeof **ledger); }
  if (!*ledger) { return GHZ_OUT_OF_MEMORY(error); }
  const ghz_job job = {schedule->waiting[schedule->opened++].index, 0};
  return ghz_ledger_open(*ledger, schedule->work, job, schedule->shares_setups, error);
}

static bool has_own_work(const ghz_schedule *schedule, int rank)
{
  const ghz_ledger *ledger = schedule->own[rank] < 0 ? NULL : schedule->ledger[schedule->own[rank]];
  return ledger && ghz_same_job(ledger->job, schedule->own_job[rank]) && !ledger->is_shared &&
         ghz_ledger_has_work(ledger);
}

/* A rank never leaves a job that has work, so no job is orphaned. */
static ghz_status choose_slot(ghz_schedule *schedule, int rank, int *slot, ghz_error *error)
{
  if (has_own_work(schedule, rank)) {
    *slot = schedule->own[rank];
  } else if (schedule->urgencies > 0) {
    *slot = schedule->urgent[--schedule->urgencies];
  } else if (schedule->opened < schedule->work->jobs) {
    return open_job(schedule, slot, error);
  } else {
    *slot = most_appealing(schedule);
  }
  return GHZ_OK;
}

static double batch_cost(const ghz_schedule *schedule, const ghz_ledger *ledger, bool is_helper)
{
  const double share =
      schedule->most_out == 1 ? greatest_batch : schedule->unordered / (2 * schedule->most_out);
  const double cost = fmax(fmin(share, greatest_batch), least_batch_per_rank * schedule->ranks);
  if (ledger->is_shared) { return cost; }
  /* A helper starts late, by the setups, and leaves the rest to those who need not wait. They keep
   * back nothing that is too small for a helper. */
  const double spare = ledger->unordered - ledger->outline.setup_cost;
  return is_helper ? fmin(cost, spare / 2) : spare <= cost ? ledger->unordered : cost;
}

ghz_status ghz_schedule_next(ghz_schedule *schedule, int rank, ghz_buffer *order, ghz_error *error)
{
  int slot = -1;
  order->count = 0;
  GHZ_TRY(choose_slot(schedule, rank, &slot, error));
  if (slot < 0) { return GHZ_OK; }
  ghz_ledger *ledger = schedule->ledger[slot];
  const double before = ledger->unordered;
  const bool is_helper = ledger->next_task > 0 && !has_own_work(schedule, rank);
  const double cost = batch_cost(schedule, ledger, is_helper);
  GHZ_TRY(ghz_ledger_order(ledger, schedule->work, slot, cost, order, error));
  schedule->unordered -= before - ledger->unordered;
  schedule->own[rank] = slot;
  schedule->own_job[rank] = ledger->job;
  update_appeal(schedule, slot);
  return GHZ_OK;
}

static ghz_status start_again(ghz_schedule *schedule, int slot, int variant, ghz_error *error)
{
  ghz_ledger *ledger = schedule->ledger[slot];
  const ghz_job job = {ledger->job.index, variant};
  GHZ_TRY(ghz_ledger_open(ledger, schedule->work, job, schedule->shares_setups, error));
  schedule->total += ledger->unordered;
  schedule->unordered += ledger->unordered;
  schedule->urgent[schedule->urgencies++] = slot; /* it has no appeal until it has been taken */
  return GHZ_OK;
}

static ghz_status close_job(ghz_schedule *schedule, int slot, const double *result,
                            ghz_error *error)
{
  const ghz_ledger *ledger = schedule->ledger[slot];
  schedule->total -= ledger->unordered; /* what a failure left undone */
  schedule->unordered -= ledger->unordered;
  schedule->vacant[schedule->vacancies++] = slot;
  schedule->recorded++;
  return schedule->work->record(schedule->work->context, ledger->job.index, result, error);
}

ghz_status ghz_schedule_report(ghz_schedule *schedule, const ghz_buffer *report, ghz_error *error)
{
  const double *attached = report->data;
  ghz_report header;
  ghz_parcel_take(&attached, &header, sizeof header);
  const int slot = header.batch.slot;
  schedule->done += header.batch.cost;
  if (header.failed_step < 0 && header.batch.kind >= GHZ_BATCH_LAST) {
    return header.variant ? start_again(schedule, slot, header.variant, error)
                          : close_job(schedule, slot, attached, error);
  }
  ghz_ledger *ledger = schedule->ledger[slot];
  GHZ_TRY(ghz_ledger_enter(ledger, schedule->work, &header, attached, error));
  if (ghz_ledger_can_conclude(ledger)) { schedule->urgent[schedule->urgencies++] = slot; }
  update_appeal(schedule, slot);
  return GHZ_OK;
}

bool ghz_schedule_is_done(const ghz_schedule *schedule)
{
  return schedule->recorded == schedule->work->jobs;
}

double ghz_schedule_fraction(const ghz_schedule *schedule)
{
  if (ghz_schedule_is_done(schedule)) { return 1; }
  return schedule->total > 0 ? fmin(1, schedule->done / schedule->total) : 0;
}
