/* The master and its workers, played in one process, with messages in a seeded random order. */
#include "draw.h"
#include "farm/farm.h"
#include "farm/roles.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

enum { JOBS_MOST = 200, SETUPS = 3, TASKS = 20 };

/* A toy whose result depends on every step, and on the order of the receipts. */
typedef struct {
  bool has_trouble;
  ghz_status task_status;
  int stop_after; /* tasks; 0 for never */
  int setups_run, tasks_run, records[JOBS_MOST], first_recorded;
  double results[JOBS_MOST], fraction;
} toy;

/* With trouble, jobs take turns at these. */
enum { RESTARTS, FAILS_IN_SETUP, FAILS_IN_TASK, FAILS_IN_FINISH, GOES_WELL, FATES };

static bool is_fated(const toy *self, ghz_job job, int fate)
{
  return self->has_trouble && job.index % FATES == fate;
}

static ghz_status outline(void *context, ghz_job job, ghz_outline *parts, ghz_error *error)
{
  (void)context, (void)error;
  *parts = (ghz_outline){.setups = SETUPS, .tasks = TASKS + job.variant, .receipt_length = 1};
  for (int i = 0; i < parts->tasks; i++) {
    parts->task_cost[i] = (parts->tasks - i) * (job.index == 7 ? 2e-4 : 1e-4);
  }
  return GHZ_OK;
}

static ghz_status setup(void *context, ghz_job job, int number, ghz_buffer *data, ghz_error *error)
{
  toy *self = context;
  self->setups_run++;
  if (is_fated(self, job, FAILS_IN_SETUP) && number >= 1) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%d", 100 + number);
  }
  GHZ_TRY(ghz_buffer_resize(data, 1, error));
  data->data[0] = job.index * (number + 1) + job.variant;
  return GHZ_OK;
}

static ghz_status task(void *context, ghz_job job, int number, const ghz_buffer *setups,
                       double *receipt, ghz_error *error)
{
  toy *self = context;
  self->tasks_run++;
  if (is_fated(self, job, FAILS_IN_TASK) && number % 4 == 3) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%d", 300 + number);
  }
  *receipt = setups[number % SETUPS].data[0] + number;
  return GHZ_FAIL(error, self->task_status, "the task's message");
}

static ghz_status finish(void *context, ghz_job job, const double *receipts, double *result,
                         int *variant, ghz_error *error)
{
  if (is_fated(context, job, FAILS_IN_FINISH)) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "400");
  }
  *variant = is_fated(context, job, RESTARTS) && job.variant < 2 ? job.variant + 1 : 0;
  *result = 0;
  for (int i = 0; i < TASKS + job.variant; i++) { *result += (i + 1) * receipts[i]; }
  return GHZ_OK;
}

static ghz_status give_up(void *context, ghz_job job, const char *cause, double *result,
                          ghz_error *error)
{
  (void)context, (void)job, (void)error;
  *result = -strtod(cause, NULL);
  return GHZ_OK;
}

static ghz_status do_nothing(void *context, ghz_error *error)
{
  (void)context, (void)error;
  return GHZ_OK;
}

static bool should_stop(void *context, double fraction)
{
  toy *self = context;
  assert_true(fraction >= self->fraction && fraction <= 1);
  self->fraction = fraction;
  return self->stop_after > 0 && self->tasks_run >= self->stop_after;
}

static ghz_status record(void *context, int job, const double *result, ghz_error *error)
{
  (void)error;
  toy *self = context;
  if (self->first_recorded == 0) { self->first_recorded = job; }
  self->records[job]++;
  self->results[job] = *result;
  return GHZ_OK;
}

static ghz_work work_of(toy *self, int jobs)
{
  return (ghz_work){self,    jobs,       1,           setup,   task,   finish,
                    give_up, do_nothing, should_stop, outline, record, do_nothing};
}

static void assert_results(const toy *self, int jobs)
{
  const double failures[FATES] = {0, -101, -303, -400, 0};
  for (int index = 0; index < jobs; index++) {
    const int variant = is_fated(self, (ghz_job){index, 0}, RESTARTS) ? 2 : 0;
    double sum = 0;
    for (int i = 0; i < TASKS + variant; i++) {
      sum += (i + 1) * (index * (i % SETUPS + 1) + variant + i);
    }
    const double failure = self->has_trouble ? failures[index % FATES] : 0;
    assert_int_equal(self->records[index], 1);
    assert_true(self->results[index] == (failure != 0 ? failure : sum));
  }
}

enum { RANKS_MOST = 64, LETTERS_MOST = 1024 };

typedef struct {
  int from, to, tag;
  size_t bytes;
  double data[140];
} letter;

typedef struct {
  letter letters[LETTERS_MOST];
  int count, sender;
  size_t through_master; /* bytes */
} network;

static ghz_status post(void *context, const ghz_message *message, ghz_error *error)
{
  (void)error;
  network *net = context;
  const size_t bytes = message->head_bytes + message->body_bytes;
  assert_true(net->count < LETTERS_MOST && bytes <= sizeof net->letters->data);
  letter *next = &net->letters[net->count++];
  *next = (letter){net->sender, message->rank, message->tag, bytes};
  memcpy(next->data, message->head, message->head_bytes);
  if (message->body_bytes > 0) {
    memcpy((char *)next->data + message->head_bytes, message->body, message->body_bytes);
  }
  net->through_master += message->tag <= GHZ_TAG_ORDER ? bytes : 0;
  return GHZ_OK;
}

/* Any message may overtake another, but for orders to one rank. */
static void deliver(network *net, int which, ghz_master **masters, ghz_worker **workers)
{
  ghz_error error = {""};
  for (int i = which - 1; i >= 0 && net->letters[which].tag == GHZ_TAG_ORDER; i--) {
    if (net->letters[i].tag == GHZ_TAG_ORDER && net->letters[i].to == net->letters[which].to) {
      which = i;
    }
  }
  const letter next = net->letters[which];
  memmove(net->letters + which, net->letters + which + 1, (--net->count - which) * sizeof next);
  const ghz_message message = {next.from, next.tag, next.data, .head_bytes = next.bytes};
  net->sender = next.to;
  if (next.tag >= GHZ_TAG_ORDER) {
    assert_int_equal(ghz_worker_take(workers[next.to], &message, &error), GHZ_OK);
  } else {
    assert_int_equal(ghz_master_take(masters[next.to], &message, &error), GHZ_OK);
    assert_int_equal(ghz_master_hand_out(masters[next.to], &error), GHZ_OK);
  }
}

/* With `is_prompt`, every message arrives before any rank takes another step. */
static size_t play(toy *self, int jobs, int ranks, bool is_prompt, uint64_t seed)
{
  static network net;
  net.count = 0, net.through_master = 0;
  const ghz_work work = work_of(self, jobs);
  const ghz_mailbox out = {post, &net};
  ghz_error error = {""};
  const int count = ranks == RANKS_MOST && !is_prompt ? 3 : 1;
  ghz_master *masters[3] = {NULL};
  ghz_worker *workers[RANKS_MOST];
  for (int rank = 0; rank < ranks; rank++) {
    assert_int_equal(ghz_worker_create(&work, rank, out, &workers[rank], &error), GHZ_OK);
  }
  for (int i = 0; i < count; i++) {
    assert_int_equal(ghz_master_create(&work, i, ranks, count, out, &masters[i], &error), GHZ_OK);
    assert_int_equal(ghz_master_hand_out(masters[i], &error), GHZ_OK);
  }
  for (int quiet = 0, turn = 0; !ghz_master_is_done(*masters); turn++) {
    assert_true(quiet < 50 * ranks); /* or the farm would hang */
    bool is_busy = net.count > 0 && (is_prompt || draw_below(&seed, 2));
    if (is_busy) {
      deliver(&net, draw_below(&seed, net.count), masters, workers);
    } else {
      net.sender = is_prompt ? turn % ranks : draw_below(&seed, ranks);
      assert_int_equal(ghz_worker_step(workers[net.sender], &is_busy, &error), GHZ_OK);
    }
    quiet = is_busy ? 0 : quiet + 1;
  }
  for (int rank = 0; rank < ranks; rank++) { ghz_worker_destroy(&workers[rank]); }
  for (int i = 0; i < count; i++) { ghz_master_destroy(&masters[i]); }
  return net.through_master;
}

static void results_and_causes_do_not_depend_on_the_ranks(void **state)
{
  (void)state;
  const int jobs[] = {1, 2, 3, 4, 5, 6, 13, 60}, ranks[] = {1, 2, 3, 5, 17, RANKS_MOST};
  uint64_t seed = 1;
  for (int trial = 0; trial < 600; trial++) {
    toy self = {.has_trouble = trial % 3 > 0};
    const int count = DRAW_FROM(&seed, jobs);
    play(&self, count, DRAW_FROM(&seed, ranks), trial % 4 == 0, draw_bits(&seed));
    assert_results(&self, count);
    if (!self.has_trouble) { assert_int_equal(self.tasks_run, count * TASKS); }
  }
}

static void helpers_do_not_repeat_the_setups(void **state)
{
  (void)state;
  const int cases[][2] = {{1, 2}, {1, 8}, {20, RANKS_MOST}, {JOBS_MOST, 4}};
  for (size_t i = 0; i < COUNT(cases); i++) {
    toy self = {0};
    play(&self, cases[i][0], cases[i][1], true, 2);
    /* In a sweep, the rank that a helper asks may have just moved on. */
    assert_in_range(self.setups_run, cases[i][0] * SETUPS,
                    (cases[i][0] + cases[i][0] / 10) * SETUPS);
  }
}

static void a_long_sweep_goes_in_whole_jobs(void **state)
{
  (void)state;
  toy self = {0};
  const size_t whole_job = sizeof(ghz_order) + SETUPS * sizeof(ghz_holder) + 3 * sizeof(double);
  assert_true(play(&self, JOBS_MOST, 4, false, 3) < 2 * whole_job * JOBS_MOST);
}

static void alone_it_needs_no_mpi_and_takes_the_dearest_first(void **state)
{
  (void)state;
  toy self = {0};
  ghz_error error;
  const ghz_work work = work_of(&self, 10);
  assert_int_equal(ghz_farm_run(&GHZ_ALONE, &work, &error), GHZ_OK);
  assert_results(&self, 10);
  assert_int_equal(self.first_recorded, 7);
  assert_int_equal(self.setups_run, 10 * SETUPS);
}

static void it_stops_before_the_next_task(void **state)
{
  (void)state;
  toy self = {.stop_after = TASKS + 5};
  ghz_error error;
  const ghz_work work = work_of(&self, 10);
  assert_int_equal(ghz_farm_run(&GHZ_ALONE, &work, &error), GHZ_STOPPED);
  assert_int_equal(self.tasks_run, TASKS + 5);
  assert_int_equal(self.records[7], 1);
}

static void a_failure_that_is_not_numerical_ends_it(void **state)
{
  (void)state;
  toy self = {.task_status = GHZ_ERROR_IO};
  ghz_error error;
  const ghz_work work = work_of(&self, 10);
  assert_int_equal(ghz_farm_run(&GHZ_ALONE, &work, &error), GHZ_ERROR_IO);
  assert_string_equal(error.message, "the task's message");
  assert_int_equal(self.tasks_run, 1);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(results_and_causes_do_not_depend_on_the_ranks),
      cmocka_unit_test(helpers_do_not_repeat_the_setups),
      cmocka_unit_test(a_long_sweep_goes_in_whole_jobs),
      cmocka_unit_test(alone_it_needs_no_mpi_and_takes_the_dearest_first),
      cmocka_unit_test(it_stops_before_the_next_task),
      cmocka_unit_test(a_failure_that_is_not_numerical_ends_it),
  };
  return cmocka_run_group_tests_name("farm", tests, NULL, NULL);
}
