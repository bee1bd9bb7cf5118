/* A worker obeys its orders in turn, lends its setups, and finishes the jobs that it keeps. */
#include "farm/roles.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NO_FAILURE = INT_MAX };

typedef struct {
  ghz_order order;
  ghz_holder holder[GHZ_SETUPS_MOST];
} held_order;

/* A request for a setup; and the head of the answer, which lacks it if the holder does. */
typedef struct {
  ghz_job job;
  int number, ticket, rank, is_attached;
} request;

typedef struct {
  ghz_order order;
  long failed_step; /* counting the setups and then the tasks; the cause is then the body */
} report;

/* What has come back of a job that this rank keeps. */
typedef struct account {
  struct account *next;
  ghz_job job;
  int master, tasks_back;
  long failed_step;
  ghz_error cause;
  double numbers[]; /* the result, then the receipts */
} account;

struct ghz_worker {
  const ghz_work *work;
  int rank;
  ghz_mailbox out;
  held_order orders[2];
  int in_hand, tasks_done;
  ghz_buffer receipts;

  ghz_job job; /* whose setups these are */
  ghz_buffer setups[GHZ_SETUPS_MOST];
  enum { LACKED, ASKED_FOR, HELD, FAILED } state[GHZ_SETUPS_MOST];
  int settled; /* the last ticket for which it has all the setups that it will get */
  int failed_step;
  ghz_error cause;

  ghz_buffer requests; /* that came too soon */
  account *accounts;
};

ghz_status ghz_worker_create(const ghz_work *work, int rank, ghz_mailbox out, ghz_worker **worker,
                             ghz_error *error)
{
  *worker = malloc(sizeof **worker);
  if (!*worker) { return GHZ_OUT_OF_MEMORY(error); }
  **worker = (ghz_worker){work, rank, out, .job.index = -1};
  return GHZ_OK;
}

void ghz_worker_destroy(ghz_worker **worker)
{
  ghz_worker *self = *worker;
  if (!self) { return; }
  for (account *next; self->accounts; self->accounts = next) {
    next = self->accounts->next;
    free(self->accounts);
  }
  for (int i = 0; i < GHZ_SETUPS_MOST; i++) { ghz_buffer_release(&self->setups[i]); }
  ghz_buffer_release(&self->receipts);
  ghz_buffer_release(&self->requests);
  free(self);
  *worker = NULL;
}

static ghz_status send(const ghz_worker *self, ghz_message message, ghz_error *error)
{
  return self->out.take(self->out.context, &message, error);
}

/* Answers the requests that need wait no longer. */
static ghz_status lend(ghz_worker *self, ghz_error *error)
{
  request *waiting = (request *)self->requests.data;
  size_t kept = 0;
  for (size_t i = 0; i < self->requests.count * sizeof(double) / sizeof *waiting; i++) {
    request next = waiting[i];
    const int state = ghz_same_job(next.job, self->job) ? (int)self->state[next.number] : LACKED;
    if (state < HELD && next.ticket > self->settled) {
      waiting[kept++] = next;
      continue;
    }
    const ghz_buffer *setup = &self->setups[next.number];
    next.is_attached = state == HELD;
    GHZ_TRY(send(self,
                 (ghz_message){next.rank, GHZ_TAG_SETUP, &next, setup->data, sizeof next,
                               next.is_attached ? setup->count * sizeof(double) : 0},
                 error));
  }
  self->requests.count = kept * sizeof *waiting / sizeof(double);
  return GHZ_OK;
}

static ghz_status append(ghz_buffer *to, const void *data, size_t bytes, ghz_error *error)
{
  const size_t used = to->count;
  GHZ_TRY(ghz_buffer_resize(to, used + bytes / sizeof(double), error));
  if (bytes > 0) { memcpy(to->data + used, data, bytes); }
  return GHZ_OK;
}

/* What the holder lacks, having failed or moved on, this rank computes itself. */
static ghz_status take_setup(ghz_worker *self, const request *answer, size_t bytes,
                             ghz_error *error)
{
  self->state[answer->number] = answer->is_attached ? HELD : LACKED;
  self->orders[0].holder[answer->number].rank = self->rank;
  self->setups[answer->number].count = 0;
  GHZ_TRY(append(&self->setups[answer->number], answer + 1, bytes - sizeof *answer, error));
  return lend(self, error);
}

static ghz_status conclude(ghz_worker *self, account *whole, ghz_error *error)
{
  const ghz_work *work = self->work;
  ghz_outcome outcome = {whole->job.index, 0};
  double *result = whole->numbers;
  ghz_status status = GHZ_ERROR_NUMERICAL;
  if (whole->failed_step == NO_FAILURE) {
    status = work->finish(work->context, whole->job, result + work->result_length, result,
                          &outcome.next_variant, error);
    whole->cause = *error;
  }
  if (status == GHZ_ERROR_NUMERICAL) {
    outcome.next_variant = 0;
    status = work->give_up(work->context, whole->job, whole->cause.message, result, error);
  }
  GHZ_TRY(status);
  GHZ_TRY(work->flush(work->context, error));
  return send(self,
              (ghz_message){outcome.next_variant ? whole->master : 0, GHZ_TAG_RESULT, &outcome,
                            result, sizeof outcome, work->result_length * sizeof(double)},
              error);
}

/* The lowest step that fails is always tried, so the cause is the same on any number of ranks. */
static ghz_status take_receipts(ghz_worker *self, const report *part, ghz_error *error)
{
  const ghz_order *order = &part->order;
  const size_t start = self->work->result_length, each = order->receipt_length;
  account **link = &self->accounts;
  while (*link && !ghz_same_job((*link)->job, order->job)) { link = &(*link)->next; }
  if (!*link) {
    *link = malloc(sizeof **link + (start + order->tasks * each) * sizeof(double));
    if (!*link) { return GHZ_OUT_OF_MEMORY(error); }
    **link = (account){.job = order->job, .master = order->master, .failed_step = NO_FAILURE};
  }
  account *own = *link;
  if (part->failed_step == NO_FAILURE) {
    memcpy(own->numbers + start + order->first * each, part + 1,
           order->count * each * sizeof(double));
  } else if (part->failed_step < own->failed_step) {
    own->failed_step = part->failed_step;
    memcpy(&own->cause, part + 1, sizeof own->cause);
  }
  if ((own->tasks_back += order->count) < order->tasks) { return GHZ_OK; }
  *link = own->next;
  const ghz_status status = conclude(self, own, error);
  free(own);
  return status;
}

ghz_status ghz_worker_take(ghz_worker *self, const ghz_message *message, ghz_error *error)
{
  switch (message->tag) {
  case GHZ_TAG_ORDER:
    memcpy(&self->orders[self->in_hand++], message->head, message->head_bytes);
    return GHZ_OK;
  case GHZ_TAG_REQUEST:
    GHZ_TRY(append(&self->requests, message->head, sizeof(request), error));
    return lend(self, error);
  case GHZ_TAG_SETUP: return take_setup(self, message->head, message->head_bytes, error);
  default: return take_receipts(self, message->head, error);
  }
}

static ghz_status note(ghz_worker *self, int step, ghz_status status, const ghz_error *error)
{
  if (status != GHZ_ERROR_NUMERICAL) { return status; }
  self->failed_step = step;
  self->cause = *error;
  return GHZ_OK;
}

static ghz_status compute_setup(ghz_worker *self, int number, ghz_error *error)
{
  const ghz_work *work = self->work;
  if (number < self->failed_step) {
    GHZ_TRY(note(self, number,
                 work->setup(work->context, self->job, number, &self->setups[number], error),
                 error));
  }
  self->state[number] = number < self->failed_step ? HELD : FAILED;
  return lend(self, error);
}

/* It asks for the others only when its own are done, so that it is there when they come. */
static ghz_status get_setups(ghz_worker *self, bool *is_busy, ghz_error *error)
{
  const held_order *now = &self->orders[0];
  for (int i = 0; i < now->order.setups; i++) {
    if (self->state[i] == LACKED && now->holder[i].rank == self->rank) {
      return compute_setup(self, i, error);
    }
  }
  for (int i = 0; i < now->order.setups && now->order.count > 0; i++) {
    const request ask = {self->job, i, now->holder[i].ticket, self->rank};
    if (self->state[i] == LACKED) {
      GHZ_TRY(send(self,
                   (ghz_message){now->holder[i].rank, GHZ_TAG_REQUEST, &ask, NULL, sizeof ask},
                   error));
      self->state[i] = ASKED_FOR;
    }
    *is_busy &= self->state[i] != ASKED_FOR;
  }
  if (*is_busy) { self->settled = now->order.ticket; }
  return lend(self, error);
}

static ghz_status end_order(ghz_worker *self, ghz_error *error)
{
  const report part = {self->orders[0].order, self->failed_step};
  self->orders[0] = self->orders[1];
  self->in_hand--;
  self->tasks_done = 0;
  GHZ_TRY(send(
      self, (ghz_message){part.order.master, GHZ_TAG_DONE, &part.order.cost, NULL, sizeof(double)},
      error));
  if (part.order.count == 0) { return GHZ_OK; }
  GHZ_TRY(self->work->flush(self->work->context, error));
  const bool is_good = self->failed_step == NO_FAILURE;
  return send(self,
              (ghz_message){part.order.keeper, GHZ_TAG_RECEIPTS, &part,
                            is_good ? (void *)self->receipts.data : &self->cause, sizeof part,
                            is_good ? self->receipts.count * sizeof(double) : sizeof self->cause},
              error);
}

ghz_status ghz_worker_step(ghz_worker *self, bool *is_busy, ghz_error *error)
{
  const ghz_work *work = self->work;
  const ghz_order *order = &self->orders[0].order;
  *is_busy = self->in_hand > 0;
  if (!*is_busy) { return GHZ_OK; }
  if (!ghz_same_job(self->job, order->job)) {
    self->job = order->job;
    self->failed_step = NO_FAILURE;
    memset(self->state, 0, sizeof self->state);
  }
  if (self->settled < order->ticket) { return get_setups(self, is_busy, error); }
  if (self->tasks_done < order->count && self->failed_step == NO_FAILURE) {
    const int task = order->first + self->tasks_done;
    GHZ_TRY(ghz_buffer_resize(&self->receipts, order->count * order->receipt_length, error));
    double *receipt = self->receipts.data + self->tasks_done++ * order->receipt_length;
    GHZ_TRY(note(self, order->setups + task,
                 work->task(work->context, self->job, task, self->setups, receipt, error), error));
  }
  const bool goes_on = self->tasks_done < order->count && self->failed_step == NO_FAILURE;
  return goes_on ? GHZ_OK : end_order(self, error);
}
