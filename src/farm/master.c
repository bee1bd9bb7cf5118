/* The master answers reports with orders. Among few ranks it also computes, and answers between its
 * own steps; each worker then has a second order in hand, so that it need not wait. */
#include "farm/post.h"
#include "farm/roles.h"
#include "farm/schedule.h"

#include <stdlib.h>

/* Beyond this, a master that only answers costs less than one that answers late. */
enum { COMPUTING_MASTER_RANKS_MOST = 16, ORDERS_MOST = 2 };

typedef struct {
  ghz_letter orders[ORDERS_MOST]; /* used in turn */
  ghz_letter end;
  int turn, in_hand;
} peer;

struct ghz_master {
  const ghz_team *team;
  const ghz_work *work;
  bool computes;
  ghz_schedule *schedule;
  peer *peers;
  int *idle, idlers; /* workers with no order in hand */
  long received;
  ghz_buffer inbox;
  ghz_worker worker;
  ghz_buffer own_order, own_report; /* the order is empty while the master is free */
};

static ghz_status offer(ghz_master *master, int rank, bool *has_taken, ghz_error *error)
{
  peer *to = &master->peers[rank];
  ghz_letter *order = &to->orders[to->turn];
  GHZ_TRY(ghz_letter_reclaim(order, error));
  GHZ_TRY(ghz_schedule_next(master->schedule, rank, &order->parcel, error));
  *has_taken = order->parcel.count > 0;
  if (!*has_taken) { return GHZ_OK; }
  to->turn = (to->turn + 1) % ORDERS_MOST;
  to->in_hand++;
  return ghz_letter_send(master->team, order, rank, GHZ_TAG_BATCH, error);
}

/* The worker that reported last is offered work first: it alone may have a job of its own to go on
 * with, so if it is refused, all idle workers would be. */
static ghz_status hand_out(ghz_master *master, ghz_error *error)
{
  for (bool has_taken = true; has_taken && master->idlers > 0; master->idlers -= has_taken) {
    GHZ_TRY(offer(master, master->idle[master->idlers - 1], &has_taken, error));
  }
  if (!master->computes) { return GHZ_OK; }
  if (master->own_order.count == 0) {
    GHZ_TRY(ghz_schedule_next(master->schedule, 0, &master->own_order, error));
  }
  for (int rank = 1; rank < master->team->size; rank++) {
    bool has_taken = false;
    if (master->peers[rank].in_hand == 1) { GHZ_TRY(offer(master, rank, &has_taken, error)); }
  }
  return GHZ_OK;
}

static ghz_status take_message(ghz_master *master, ghz_arrival arrival, ghz_error *error)
{
  master->received++;
  if (arrival.tag == GHZ_TAG_END) { return ghz_stopped(error); }
  if (--master->peers[arrival.from].in_hand == 0) { master->idle[master->idlers++] = arrival.from; }
  return ghz_schedule_report(master->schedule, &master->inbox, error);
}

static ghz_status answer(ghz_master *master, bool *has_answered, ghz_error *error)
{
  const ghz_work *work = master->work;
  ghz_arrival arrival;
  if (work->should_stop(work->context, ghz_schedule_fraction(master->schedule))) {
    return ghz_stopped(error);
  }
  GHZ_TRY(ghz_post_collect(master->team, &master->inbox, &arrival, error));
  *has_answered = arrival.from >= 0;
  if (!*has_answered) { return work->secure(work->context, error); }
  GHZ_TRY(take_message(master, arrival, error));
  return hand_out(master, error);
}

static ghz_status answer_all(void *context, ghz_error *error)
{
  for (bool has_answered = true; has_answered;) { GHZ_TRY(answer(context, &has_answered, error)); }
  return GHZ_OK;
}

static ghz_status obey_own_order(ghz_master *master, ghz_error *error)
{
  GHZ_TRY(ghz_worker_obey(&master->worker, &master->own_order, &master->own_report, error));
  master->own_order.count = 0;
  GHZ_TRY(ghz_schedule_report(master->schedule, &master->own_report, error));
  GHZ_TRY(master->work->secure(master->work->context, error));
  return hand_out(master, error);
}

static ghz_status direct(ghz_master *master, ghz_error *error)
{
  GHZ_TRY(hand_out(master, error));
  for (double since = 0; !ghz_schedule_is_done(master->schedule);) {
    bool was_busy = master->own_order.count > 0;
    GHZ_TRY(was_busy ? obey_own_order(master, error) : answer(master, &was_busy, error));
    if (was_busy) {
      since = 0;
    } else {
      ghz_post_rest(&since);
    }
  }
  return GHZ_OK;
}

/* Reports that are already on their way still count, unless the schedule itself has failed. */
static ghz_status dismiss(ghz_master *master, bool takes_reports, ghz_error *error)
{
  const int ranks = master->team->size;
  for (int rank = 1; rank < ranks; rank++) {
    GHZ_TRY(ghz_letter_send(master->team, &master->peers[rank].end, rank, GHZ_TAG_END, error));
  }
  long unread = -master->received;
  GHZ_TRY(ghz_post_tally(master->team, &unread, error));
  while (unread > 0) {
    ghz_arrival arrival;
    ghz_error ignored;
    GHZ_TRY(ghz_post_collect(master->team, &master->inbox, &arrival, error));
    unread -= arrival.from >= 0;
    if (arrival.from >= 0 && arrival.tag == GHZ_TAG_BATCH && takes_reports) {
      takes_reports = ghz_schedule_report(master->schedule, &master->inbox, &ignored) == GHZ_OK;
    }
  }
  for (int rank = 1; rank < ranks; rank++) {
    peer *to = &master->peers[rank];
    for (int i = 0; i < ORDERS_MOST; i++) { GHZ_TRY(ghz_letter_reclaim(&to->orders[i], error)); }
    GHZ_TRY(ghz_letter_reclaim(&to->end, error));
  }
  return GHZ_OK;
}

ghz_status ghz_master_run(ghz_master *master, ghz_error *error)
{
  const ghz_status status = direct(master, error);
  if (status == GHZ_ERROR_MPI) { return status; }
  const bool is_sound = status == GHZ_OK || status == GHZ_STOPPED;
  GHZ_TRY(dismiss(master, is_sound, error));
  ghz_error late;
  const ghz_status secured = master->work->secure(master->work->context, is_sound ? error : &late);
  return is_sound && secured != GHZ_OK ? secured : status;
}

ghz_status ghz_master_create(const ghz_team *team, const ghz_work *work, ghz_master **master,
                             ghz_error *error)
{
  const int workers = team->size - 1;
  ghz_master *self = *master = calloc(1, sizeof *self);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  self->team = team;
  self->work = work;
  self->computes = team->size <= COMPUTING_MASTER_RANKS_MOST;
  self->worker = (ghz_worker){.work = work, .pause = answer_all, .context = self};
  self->peers = calloc(team->size, sizeof *self->peers);
  self->idle = calloc(team->size, sizeof *self->idle);
  const int most_out = self->computes ? ORDERS_MOST * workers + 1 : workers;
  const ghz_status status =
      self->peers && self->idle
          ? ghz_schedule_create(work, team->size, most_out, &self->schedule, error)
          : GHZ_OUT_OF_MEMORY(error);
  if (status != GHZ_OK) {
    ghz_master_destroy(master);
    return status;
  }
  for (int rank = workers; rank >= 1; rank--) { self->idle[self->idlers++] = rank; }
  return GHZ_OK;
}

void ghz_master_destroy(ghz_master **master)
{
  ghz_master *self = *master;
  if (!self) { return; }
  for (int rank = 0; self->peers && rank < self->team->size; rank++) {
    for (int i = 0; i < ORDERS_MOST; i++) {
      ghz_buffer_release(&self->peers[rank].orders[i].parcel);
    }
  }
  ghz_schedule_destroy(&self->schedule);
  ghz_worker_release(&self->worker);
  ghz_buffer_release(&self->inbox);
  ghz_buffer_release(&self->own_order);
  ghz_buffer_release(&self->own_report);
  free(self->peers);
  free(self->idle);
  free(self);
  *master = NULL;
}
