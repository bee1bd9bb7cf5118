/* The farm's schedule, with its ranks played in one process and in a seeded random order. */
#include "draw.h"
#include "farm/schedule.h"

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
enum { RESTARTS, FAILS_IN_SETUP, FAILS_IN_SLICE, FAILS_IN_TASK, FAILS_IN_FINISH, GOES_WELL, FATES };

static bool is_fated(const toy *self, ghz_job job, int fate)
{
  return self->has_trouble && job.index % FATES == fate;
}

static ghz_status outline(void *context, ghz_job job, ghz_outline *parts, ghz_error *error)
{
  (void)context, (void)error;
  *parts = (ghz_outline){.setups = SETUPS, .tasks = TASKS + job.variant, .setup_cost = 1e-3};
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

static ghz_status slice(void *context, ghz_job job, const ghz_buffer *setups, int number,
                        ghz_buffer *cut, ghz_error *error)
{
  if (is_fated(context, job, FAILS_IN_SLICE) && number >= 5) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%d", 200 + number);
  }
  GHZ_TRY(ghz_buffer_resize(cut, 1, error));
  cut->data[0] = setups[number % SETUPS].data[0];
  return GHZ_OK;
}

static ghz_status task(void *context, ghz_job job, int number, ghz_buffer *cut, double *receipt,
                       ghz_error *error)
{
  toy *self = context;
  self->tasks_run++;
  if (is_fated(self, job, FAILS_IN_TASK) && number % 4 == 3) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%d", 300 + number);
  }
  *receipt = cut->data[0] + number;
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
  return (ghz_work){self, jobs,   1,       1,          outline,     setup,  slice,
                    task, finish, give_up, do_nothing, should_stop, record, do_nothing};
}

static void assert_results(const toy *self, int jobs)
{
  const double failures[FATES] = {0, -101, -205, -303, -400, 0};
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

typedef struct {
  ghz_worker worker;
  ghz_buffer orders[2];
  int in_hand;
} player;

/* Returns the doubles that passed through the master. */
static size_t play(toy *self, int jobs, int ranks, int depth, uint64_t seed)
{
  const ghz_work work = work_of(self, jobs);
  ghz_error error;
  ghz_schedule *schedule = NULL;
  ghz_buffer report = {0};
  size_t traffic = 0;
  assert_int_equal(ghz_schedule_create(&work, ranks, ranks * depth, &schedule, &error), GHZ_OK);
  player *players = calloc(ranks, sizeof *players);
  for (int rank = 0; rank < ranks; rank++) {
    players[rank].worker = (ghz_worker){.work = &work, .pause = do_nothing};
  }
  while (!ghz_schedule_is_done(schedule)) {
    int out = 0;
    for (int rank = 0; rank < ranks; rank++) {
      player *next = &players[rank];
      if (next->in_hand < depth) {
        ghz_buffer *order = &next->orders[next->in_hand];
        assert_int_equal(ghz_schedule_next(schedule, rank, order, &error), GHZ_OK);
        next->in_hand += order->count > 0;
      }
      out += next->in_hand;
    }
    assert_true(out > 0); /* or the farm would hang */
    player *quickest = &players[draw_below(&seed, ranks)];
    if (quickest->in_hand == 0) { continue; }
    const ghz_buffer order = quickest->orders[0];
    assert_int_equal(ghz_worker_obey(&quickest->worker, &order, &report, &error), GHZ_OK);
    assert_int_equal(ghz_schedule_report(schedule, &report, &error), GHZ_OK);
    traffic += order.count + report.count;
    quickest->orders[0] = quickest->orders[1];
    quickest->orders[1] = order;
    quickest->in_hand--;
  }
  for (int rank = 0; rank < ranks; rank++) {
    assert_int_equal(players[rank].in_hand, 0);
    ghz_worker_release(&players[rank].worker);
    ghz_buffer_release(&players[rank].orders[0]);
    ghz_buffer_release(&players[rank].orders[1]);
  }
  free(players);
  ghz_buffer_release(&report);
  ghz_schedule_destroy(&schedule);
  return traffic;
}

static void results_and_causes_do_not_depend_on_the_ranks(void **state)
{
  (void)state;
  const int jobs[] = {1, 2, 3, 4, 5, 6, 13, 60}, ranks[] = {1, 2, 3, 5, 17, 64};
  uint64_t seed = 1;
  for (int trial = 0; trial < 600; trial++) {
    toy self = {.has_trouble = trial % 3 > 0};
    const int count = DRAW_FROM(&seed, jobs);
    play(&self, count, DRAW_FROM(&seed, ranks), 1 + trial % 2, draw_bits(&seed));
    assert_results(&self, count);
    if (!self.has_trouble) { assert_int_equal(self.tasks_run, count * TASKS); }
  }
}

static void one_job_spreads_without_repeating_its_setups(void **state)
{
  (void)state;
  toy self = {0};
  play(&self, 1, 8, 1, 2);
  assert_int_equal(self.setups_run, SETUPS);
}

static void a_long_sweep_goes_in_whole_jobs(void **state)
{
  (void)state;
  toy self = {0};
  const size_t traffic = play(&self, JOBS_MOST, 4, 1, 3);
  const size_t whole_job = (sizeof(ghz_batch) + sizeof(ghz_report)) / sizeof(double) + 1;
  assert_true(traffic < 2 * whole_job * JOBS_MOST);
  assert_true(self.setups_run < 1.1 * SETUPS * JOBS_MOST);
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
      cmocka_unit_test(one_job_spreads_without_repeating_its_setups),
      cmocka_unit_test(a_long_sweep_goes_in_whole_jobs),
      cmocka_unit_test(alone_it_needs_no_mpi_and_takes_the_dearest_first),
      cmocka_unit_test(it_stops_before_the_next_task),
      cmocka_unit_test(a_failure_that_is_not_numerical_ends_it),
  };
  return cmocka_run_group_tests_name("farm", tests, NULL, NULL);
}
