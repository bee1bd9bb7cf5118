/* The master's choices: which rank does what next.
 *
 * Jobs are opened dearest first. Each round of orders takes a fixed share of what is left, so
 * orders are whole jobs while plenty remain, and shrink to single tasks at the end. A rank stays
 * with a job while that has tasks; then it opens another, or joins the one that most needs help. */
#include "farm/roles.h"

#include "base/arena.h"

#include <math.h>
#include <stdlib.h>

/* Beyond this, a master that only answers costs less than one that answers late. Up to it, each
 * worker has a second order in hand, so that it need not wait. */
enum { COMPUTING_MASTER_RANKS_MOST = 16 };

/* Seconds. The least order, times the ranks, keeps the master from being swamped; the greatest
 * keeps the progress moving. */
static const double least_order_per_rank = 3e-6, greatest_order = 0.5;
/* Tuned in simulations of 4096 ranks. */
static const double share_of_a_round = 0.6, tasks_worth_joining = 0.9;

typedef struct {
  double cost;
  ghz_job job;
} waiting_job;

/* A job that has tasks to order. Its keeper is still with it, so each rank has room for one. */
typedef struct {
  ghz_job job;
  ghz_outline outline;
  int next_task;
  bool is_under_way; /* a member has come back for more */
  double unordered;
  int founders, members; /* the founders compute the setups */
  ghz_holder member[GHZ_SETUPS_MOST + GHZ_TASKS_MOST];
} open_job;

typedef struct {
  int in_hand;
  int keeper; /* of the job that it was last given */
  ghz_job job;
} peer;

struct ghz_master {
  const ghz_work *work;
  ghz_mailbox out;
  int rank, ranks, most_out;
  bool computes;
  ghz_arena arena;
  waiting_job *waiting; /* the dearest last */
  int *idle;
  int unopened, idlers, recorded, tickets, left_in_round;
  double total, unordered, done, each_order; /* costs */
  open_job *open;                            /* by keeper */
  peer *peers;
  /* A tournament: need[ranks + k] is the cost for each member of keeper k's job, and each node
   * above holds the greater of its two children. */
  double *need;
};

static int cheapest_first(const void *left, const void *right)
{
  const waiting_job *a = left, *b = right;
  return a->cost != b->cost ? (a->cost > b->cost) - (a->cost < b->cost)
                            : b->job.index - a->job.index;
}

static ghz_status add_job(ghz_master *self, ghz_job job, ghz_error *error)
{
  ghz_outline outline;
  GHZ_TRY(self->work->outline(self->work->context, job, &outline, error));
  double cost = 0;
  for (int task = 0; task < outline.tasks; task++) { cost += outline.task_cost[task]; }
  self->waiting[self->unopened++] = (waiting_job){cost, job};
  self->total += cost;
  self->unordered += cost;
  return GHZ_OK;
}

ghz_status ghz_master_create(const ghz_work *work, int rank, int ranks, int masters,
                             ghz_mailbox out, ghz_master **master, ghz_error *error)
{
  ghz_master *self = *master = malloc(sizeof *self);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  const bool computes = ranks <= COMPUTING_MASTER_RANKS_MOST;
  *self = (ghz_master){work, out, rank, ranks, .computes = computes};
  self->waiting = GHZ_TAKE(&self->arena, waiting_job, work->jobs);
  self->idle = GHZ_TAKE(&self->arena, int, ranks);
  self->peers = GHZ_ZEROS(&self->arena, peer, ranks);
  self->need = GHZ_ZEROS(&self->arena, double, 2 * ranks);
  self->open = calloc(ranks, sizeof *self->open);
  if (self->arena.exhausted || !self->open) { return GHZ_OUT_OF_MEMORY(error); }
  for (int i = computes ? 0 : rank + masters; i < ranks; i += masters) {
    self->idle[self->idlers++] = i;
    self->peers[i].job.index = -1;
  }
  self->most_out = computes ? 2 * ranks - 1 : self->idlers;
  for (int i = rank; i < work->jobs; i += masters) {
    GHZ_TRY(add_job(self, (ghz_job){i, 0}, error));
  }
  qsort(self->waiting, self->unopened, sizeof *self->waiting, cheapest_first);
  return GHZ_OK;
}

void ghz_master_destroy(ghz_master **master)
{
  if (!*master) { return; }
  ghz_arena_release(&(*master)->arena);
  free((*master)->open);
  free(*master);
  *master = NULL;
}

/* A rank that joins late starts later still, so it should leave the last tasks to the members. */
static void update_need(ghz_master *self, int keeper)
{
  const open_job *open = &self->open[keeper];
  double *need = self->need;
  int node = self->ranks + keeper;
  const double each = open->unordered / open->members;
  const bool is_late =
      open->is_under_way && each < tasks_worth_joining * open->outline.task_cost[0];
  need[node] = open->next_task < open->outline.tasks && !is_late ? 1 + each : 0;
  while ((node /= 2) >= 1) { need[node] = fmax(need[2 * node], need[2 * node + 1]); }
}

static int neediest(const ghz_master *self)
{
  int node = 1;
  while (node < self->ranks) { node = 2 * node + (self->need[2 * node] != self->need[node]); }
  return node - self->ranks;
}

static void choose_tasks(ghz_master *self, open_job *open, ghz_order *order)
{
  if (self->left_in_round-- == 0) {
    const double share = self->ranks == 1 ? INFINITY : share_of_a_round * self->unordered;
    self->each_order =
        fmax(fmin(share / self->most_out, greatest_order), least_order_per_rank * self->most_out);
    self->left_in_round = self->computes ? 0 : self->most_out - 1;
  }
  const double *cost = open->outline.task_cost;
  order->first = open->next_task;
  for (; open->next_task < order->tasks; open->next_task++, order->count++) {
    if (order->count > 0 && order->cost + cost[open->next_task] / 2 > self->each_order) { break; }
    order->cost += cost[open->next_task];
  }
  open->unordered -= order->cost;
  self->unordered -= order->cost;
}

/* To member number `place`, or with -1 to one that has had an order already. Those who join later
 * get the setups down a binary tree, so that no rank need send many copies. */
static ghz_status send_order(ghz_master *self, int rank, int keeper, int place, ghz_error *error)
{
  open_job *open = &self->open[keeper];
  const ghz_outline *outline = &open->outline;
  ghz_order order = {0,      outline->receipt_length, open->job,     self->tickets, self->rank,
                     keeper, outline->setups,         outline->tasks};
  ghz_holder holders[GHZ_SETUPS_MOST];
  for (int i = 0; i < order.setups; i++) {
    const int from = place < open->founders ? i % open->founders : (place - open->founders) / 2;
    holders[i] = place < 0 ? (ghz_holder){rank} : open->member[from];
  }
  open->is_under_way |= place < 0;
  choose_tasks(self, open, &order);
  update_need(self, keeper);
  self->peers[rank] = (peer){self->peers[rank].in_hand + 1, keeper, open->job};
  const ghz_message message = {rank,    GHZ_TAG_ORDER, &order,
                               holders, sizeof order,  order.setups * sizeof *holders};
  return self->out.take(self->out.context, &message, error);
}

/* If there are idle ranks to spare, its share of them compute the setups together. */
static ghz_status open_next(ghz_master *self, int keeper, ghz_error *error)
{
  open_job *open = &self->open[keeper];
  const int share = 1 + self->idlers / self->unopened;
  const waiting_job next = self->waiting[--self->unopened];
  GHZ_TRY(self->work->outline(self->work->context, next.job, &open->outline, error));
  open->job = next.job;
  open->next_task = open->is_under_way = 0;
  open->unordered = next.cost;
  open->founders = open->members = (int)fmax(1, fmin(share, open->outline.setups));
  for (int i = 0; i < open->founders; i++) {
    open->member[i] = (ghz_holder){i == 0 ? keeper : self->idle[--self->idlers], self->tickets};
  }
  for (int i = 0; i < open->founders; i++) {
    GHZ_TRY(send_order(self, open->member[i].rank, keeper, i, error));
  }
  return GHZ_OK;
}

static bool has_own_work(const ghz_master *self, const peer *to)
{
  const open_job *open = &self->open[to->keeper];
  return ghz_same_job(open->job, to->job) && open->next_task < open->outline.tasks;
}

static bool has_work_for(const ghz_master *self, int rank)
{
  return self->unopened > 0 || self->need[1] > 0 || has_own_work(self, &self->peers[rank]);
}

static ghz_status employ(ghz_master *self, int rank, ghz_error *error)
{
  const peer *to = &self->peers[rank];
  self->tickets++;
  if (has_own_work(self, to)) { return send_order(self, rank, to->keeper, -1, error); }
  if (self->unopened > 0) { return open_next(self, rank, error); }
  const int keeper = neediest(self);
  open_job *open = &self->open[keeper];
  open->member[open->members++] = (ghz_holder){rank, self->tickets};
  return send_order(self, rank, keeper, open->members - 1, error);
}

/* The rank that reported last is offered work first, since it alone may have its own. */
ghz_status ghz_master_hand_out(ghz_master *self, ghz_error *error)
{
  while (self->idlers > 0 && has_work_for(self, self->idle[self->idlers - 1])) {
    GHZ_TRY(employ(self, self->idle[--self->idlers], error));
  }
  for (int rank = 1; self->computes && rank < self->ranks; rank++) {
    if (self->peers[rank].in_hand == 1 && has_work_for(self, rank)) {
      GHZ_TRY(employ(self, rank, error));
    }
  }
  return GHZ_OK;
}

ghz_status ghz_master_take(ghz_master *self, const ghz_message *message, ghz_error *error)
{
  if (message->tag == GHZ_TAG_DONE) {
    self->done += *(const double *)message->head;
    if (--self->peers[message->rank].in_hand == 0) { self->idle[self->idlers++] = message->rank; }
    return GHZ_OK;
  }
  const ghz_outcome *outcome = message->head;
  if (outcome->next_variant) {
    return add_job(self, (ghz_job){outcome->index, outcome->next_variant}, error);
  }
  self->recorded++;
  return self->work->record(self->work->context, outcome->index, (const double *)(outcome + 1),
                            error);
}

bool ghz_master_is_done(const ghz_master *self) { return self->recorded == self->work->jobs; }

double ghz_master_fraction(const ghz_master *self)
{
  return self->total > 0 ? fmin(1, self->done / self->total) : 0;
}
