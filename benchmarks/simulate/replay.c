/* Runs the product's farm on a trace: each step sleeps for as long as it really took, and produces
 * as many bytes. Under SimGrid the sleeps and messages are simulated, and the farm's own code is
 * timed.
 *
 *   replay TRACE ORBITS [COLD]       prints the seconds on one rank, and on these
 *
 * Given the trace COLD, each rank also pays what that one's first orbit cost extra. */
#include "trace.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

typedef struct {
  const trace_header *trace, *cold;
  int orbits, recorded;
  int setups_run;
  double cold_owed, flush_owed, commit_owed;
} player;

/* Neighbouring orbits share a traced one, if there are fewer of those. */
static const traced_orbit *orbit_of(const player *self, int index)
{
  return (const traced_orbit *)(self->trace + 1) + index * self->trace->orbits / self->orbits;
}

static ghz_status spend(double seconds)
{
  const time_t whole = (time_t)seconds;
  const struct timespec nap = {whole, (long)(1e9 * (seconds - (double)whole))};
  nanosleep(&nap, NULL);
  return GHZ_OK;
}

static ghz_status pay(double *owed)
{
  if (*owed > 0) { spend(*owed); }
  *owed = 0;
  return GHZ_OK;
}

static ghz_status produce(traced_step step, ghz_buffer *data, ghz_error *error)
{
  spend(step.seconds);
  return ghz_buffer_resize(data, step.doubles, error);
}

static ghz_status outline(void *context, ghz_job job, ghz_outline *parts, ghz_error *error)
{
  (void)error;
  const player *self = context;
  *parts = orbit_of(self, job.index)->outline;
  return spend(self->trace->planning);
}

static ghz_status setup(void *context, ghz_job job, int number, ghz_buffer *data, ghz_error *error)
{
  player *self = context;
  if (self->cold && self->setups_run < GHZ_SETUPS_MOST) {
    spend(self->cold->cold_setup[self->setups_run++]);
  }
  return produce(orbit_of(self, job.index)->setup[number], data, error);
}

static ghz_status slice(void *context, ghz_job job, const ghz_buffer *setups, int number,
                        ghz_buffer *data, ghz_error *error)
{
  (void)setups;
  return produce(orbit_of(context, job.index)->slice[number], data, error);
}

static ghz_status task(void *context, ghz_job job, int number, ghz_buffer *data, double *receipt,
                       ghz_error *error)
{
  (void)data, (void)error;
  player *self = context;
  const traced_orbit *orbit = orbit_of(self, job.index);
  pay(&self->cold_owed);
  spend(orbit->task[number]);
  self->flush_owed = orbit->flush;
  *receipt = number;
  return GHZ_OK;
}

static ghz_status finish(void *context, ghz_job job, const double *receipts, double *result,
                         int *variant, ghz_error *error)
{
  player *self = context;
  const traced_orbit *orbit = orbit_of(self, job.index);
  for (int i = 0; i < orbit->outline.tasks; i++) {
    if (receipts[i * self->trace->receipt_length] != i) {
      return GHZ_FAIL(error, GHZ_ERROR_IO, "orbit %d lacks task %d", job.index, i);
    }
  }
  *result = *variant = 0;
  self->flush_owed = orbit->flush;
  return spend(orbit->finish);
}

static ghz_status flush(void *context, ghz_error *error)
{
  (void)error;
  return pay(&((player *)context)->flush_owed);
}

static bool should_stop(void *context, double fraction)
{
  (void)context, (void)fraction;
  return false;
}

static ghz_status record(void *context, int job, const double *result, ghz_error *error)
{
  (void)result, (void)error;
  player *self = context;
  self->recorded++;
  self->commit_owed = orbit_of(self, job)->commit;
  return GHZ_OK;
}

static ghz_status secure(void *context, ghz_error *error)
{
  (void)error;
  return pay(&((player *)context)->commit_owed);
}

static double seconds_alone(const player *self)
{
  double sum = self->cold ? cold_seconds(self->cold) : 0;
  for (int index = 0; index < self->orbits; index++) {
    const traced_orbit *orbit = orbit_of(self, index);
    sum += self->trace->planning + orbit->finish + orbit->flush + orbit->commit;
    for (int i = 0; i < orbit->outline.setups; i++) { sum += orbit->setup[i].seconds; }
    for (int i = 0; i < orbit->outline.tasks; i++) {
      sum += orbit->slice[i].seconds + orbit->task[i];
    }
  }
  return sum;
}

/* The simulated ranks share one mapping's pages. */
static const trace_header *map_trace(const char *path)
{
  const int file = open(path, O_RDONLY);
  if (file < 0) { return NULL; }
  const void *trace = mmap(NULL, lseek(file, 0, SEEK_END), PROT_READ, MAP_SHARED, file, 0);
  close(file);
  return trace == MAP_FAILED ? NULL : trace;
}

static ghz_status replay(player *self, ghz_error *error)
{
  const trace_header *trace = self->trace;
  self->cold_owed = self->cold ? self->cold->cold_task : 0;
  const ghz_work work = {.context = self,
                         .jobs = self->orbits,
                         .receipt_length = trace->receipt_length,
                         .result_length = trace->result_length,
                         .outline = outline,
                         .setup = setup,
                         .slice = slice,
                         .task = task,
                         .finish = finish,
                         .flush = flush,
                         .should_stop = should_stop,
                         .record = record,
                         .secure = secure};
  ghz_team team;
  GHZ_TRY(ghz_team_create(MPI_COMM_WORLD, &team, error));
  GHZ_TRY_MPI(MPI_Barrier(MPI_COMM_WORLD), error);
  const double start = MPI_Wtime();
  GHZ_TRY(ghz_farm_run(&team, &work, error));
  const double seconds = MPI_Wtime() - start;
  if (self->recorded == self->orbits) { printf("%.9g %.9g\n", seconds_alone(self), seconds); }
  return ghz_team_destroy(&team, error);
}

int main(int count, char **words)
{
  if (MPI_Init(&count, &words) != MPI_SUCCESS) { return 1; }
  ghz_error error = {"usage: replay TRACE ORBITS [COLD]"};
  player self = {0};
  if (count == 3 || count == 4) {
    self = (player){.trace = map_trace(words[1]),
                    .cold = count == 4 ? map_trace(words[3]) : NULL,
                    .orbits = (int)strtol(words[2], NULL, 10)};
  }
  const bool is_ready = self.trace && (count == 3 || self.cold) && self.orbits > 0;
  const bool has_run = is_ready && replay(&self, &error) == GHZ_OK;
  if (!has_run) { fprintf(stderr, "%s\n", error.message); }
  return MPI_Finalize() != MPI_SUCCESS || !has_run;
}
