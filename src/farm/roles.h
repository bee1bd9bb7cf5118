/* The master and the worker. Each only takes messages and sends others: neither waits, nor knows
 * MPI. Every rank has a worker. Ranks 0 to masters - 1 have a master too, with every so many'th job
 * and rank. */
#ifndef GHZ_FARM_ROLES_H
#define GHZ_FARM_ROLES_H

#include "farm/post.h"
#include "farm/work.h"

/* Each kind of message, with its head and its body. */
enum {
  GHZ_TAG_DONE,     /* to the master: the cost of an order that has been obeyed */
  GHZ_TAG_RESULT,   /* to rank 0, or to the master if it starts again: a ghz_outcome; the result */
  GHZ_TAG_ORDER,    /* a ghz_order; a ghz_holder for each setup */
  GHZ_TAG_REQUEST,  /* to a holder: which setup */
  GHZ_TAG_SETUP,    /* its answer: the same; the setup */
  GHZ_TAG_RECEIPTS, /* to the keeper: the order; its receipts, or why it failed */
  GHZ_TAG_END       /* from rank 0, or to it from a rank that must stop */
};

typedef struct {
  double cost;
  size_t receipt_length;
  ghz_job job;
  int ticket; /* rises from one order to the next */
  int master, keeper;
  int setups, tasks; /* of the job */
  int first, count;  /* the tasks to do; there may be none */
} ghz_order;

/* The rank that will have a setup once it has begun the order with this ticket. */
typedef struct {
  int rank, ticket;
} ghz_holder;

typedef struct {
  int index, next_variant; /* 0 if the job has ended */
} ghz_outcome;

typedef struct ghz_master ghz_master;

/* Destroy it even after a failure. */
ghz_status ghz_master_create(const ghz_work *work, int rank, int ranks, int masters,
                             ghz_mailbox out, ghz_master **master, ghz_error *error);
void ghz_master_destroy(ghz_master **master);
ghz_status ghz_master_take(ghz_master *self, const ghz_message *message, ghz_error *error);

/* Sends what orders it can. Call it at first, and after each message. */
ghz_status ghz_master_hand_out(ghz_master *self, ghz_error *error);

/* For rank 0. */
bool ghz_master_is_done(const ghz_master *self);
double ghz_master_fraction(const ghz_master *self);

typedef struct ghz_worker ghz_worker;

ghz_status ghz_worker_create(const ghz_work *work, int rank, ghz_mailbox out, ghz_worker **worker,
                             ghz_error *error);
void ghz_worker_destroy(ghz_worker **worker);
ghz_status ghz_worker_take(ghz_worker *self, const ghz_message *message, ghz_error *error);

/* Computes one setup or task. If it is not busy, it needs a message before it can go on. */
ghz_status ghz_worker_step(ghz_worker *self, bool *is_busy, ghz_error *error);

#endif
