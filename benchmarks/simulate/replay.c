/* Runs the product's farm on a trace, under SimGrid: each step sleeps for as long as it really
 * took, and produces as many bytes, divided by SHRINK. The network must be slower by as much.
 *
 *   replay TRACE COLD ORBITS SHRINK BANDWIDTH CREATE OPEN
 *
 * prints the seconds on one rank, and on these. Each rank
 * pays what the first orbit of the trace COLD cost extra. The last three describe the file system,
 * in bytes a second and seconds; with a bandwidth of 0 there is none. */
#include "archive/sharing.h"
#include "trace.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

/* A rank's own speed at sending or writing; a meeting of two ranks; those of a collective write. */
static const double rank_bandwidth = 2e9, hop = 6e-6, meetings = 10;

/* Each server takes its requests in turn. The simulated ranks share these variables. */
static double data_free_at, names_free_at;

typedef struct {
  const trace_header *trace, *cold;
  int orbits;
  double shrink, bandwidth, create, open;
  ghz_team team;
  int recorded, setups_run, joined; /* the last orbit, counted from 1 */
  double cold_owed, journal;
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
  if (seconds > 0) { nanosleep(&nap, NULL); }
  return GHZ_OK;
}

/* Returns how long it will be until the request has been served. */
static double queue(double *free_at, double seconds)
{
  const double now = MPI_Wtime();
  *free_at = fmax(*free_at, now) + seconds;
  return *free_at - now;
}

static void use_names(const player *self, int creates, int opens)
{
  for (int i = 0; i < creates + opens && self->bandwidth > 0; i++) {
    spend(queue(&names_free_at, i < creates ? self->create : self->open));
  }
}

/* A journal drains in the background, but all of it does, and before the archive can. */
static ghz_status keep(player *self, traced_step step)
{
  spend(step.seconds);
  const bool creates = self->team.rank % ghz_lanes_for(self->team.size) == 0;
  if (self->journal == 0) { use_names(self, creates, !creates); }
  if (self->bandwidth > 0) { queue(&data_free_at, (double)step.bytes / self->bandwidth); }
  self->journal += (double)step.bytes;
  return GHZ_OK;
}

static size_t shrunk(const player *self, size_t bytes)
{
  return (size_t)ceil((double)bytes / sizeof(double) / self->shrink);
}

static size_t receipt_length(const player *self, int index)
{
  return shrunk(self, orbit_of(self, index)->outline.receipt_length * sizeof(double));
}

static ghz_status outline(void *context, ghz_job job, ghz_outline *parts, ghz_error *error)
{
  const player *self = context;
  *parts = orbit_of(self, job.index)->outline;
  parts->receipt_length = receipt_length(self, job.index);
  return (void)error, spend(self->trace->planning);
}

static ghz_status setup(void *context, ghz_job job, int number, ghz_buffer *data, ghz_error *error)
{
  player *self = context;
  const traced_step step = orbit_of(self, job.index)->setup[number];
  if (self->setups_run < GHZ_SETUPS_MOST) { spend(self->cold->cold_setup[self->setups_run++]); }
  spend(step.seconds);
  return ghz_buffer_resize(data, shrunk(self, step.bytes), error);
}

static ghz_status task(void *context, ghz_job job, int number, const ghz_buffer *setups,
                       double *receipt, ghz_error *error)
{
  (void)setups, (void)error;
  player *self = context;
  spend(self->cold_owed + (self->joined == job.index + 1 ? 0 : orbit_of(self, job.index)->joining));
  self->joined = job.index + 1;
  self->cold_owed = 0;
  *receipt = number;
  return keep(self, orbit_of(self, job.index)->task[number]);
}

static ghz_status finish(void *context, ghz_job job, const double *receipts, double *result,
                         int *variant, ghz_error *error)
{
  player *self = context;
  const traced_orbit *orbit = orbit_of(self, job.index);
  for (int i = 0; i < orbit->outline.tasks; i++) {
    if (receipts[i * receipt_length(self, job.index)] != i) {
      return GHZ_FAIL(error, GHZ_ERROR_IO, "orbit %d lacks task %d", job.index, i);
    }
  }
  *result = *variant = 0;
  return keep(self, orbit->finish);
}

static ghz_status do_nothing(void *context, ghz_error *error)
{
  return (void)context, (void)error, GHZ_OK;
}

static bool should_stop(void *context, double fraction)
{
  return (void)context, (void)fraction, false;
}

static ghz_status record(void *context, int job, const double *result, ghz_error *error)
{
  (void)job, (void)result, (void)error;
  ((player *)context)->recorded++;
  return GHZ_OK;
}

static double seconds_alone(const player *self)
{
  double sum = cold_seconds(self->cold);
  for (int index = 0; index < self->orbits; index++) {
    const traced_orbit *orbit = orbit_of(self, index);
    sum += 2 * self->trace->planning + orbit->joining + orbit->finish.seconds;
    for (int i = 0; i < orbit->outline.setups; i++) { sum += orbit->setup[i].seconds; }
    for (int i = 0; i < orbit->outline.tasks; i++) { sum += orbit->task[i].seconds; }
  }
  return sum;
}

/* The steps of src/archive/writer.c, as if in one round, with a meeting after each. */
static ghz_status write_archive(const player *self, double *alone, ghz_error *error)
{
  const ghz_team *team = &self->team;
  const trace_header *trace = self->trace;
  long bytes = (long)self->journal;
  GHZ_TRY(ghz_team_sum(team, &bytes, 1, error));
  *alone += trace->skeleton + (double)bytes * (trace->rereading + 1 / rank_bandwidth);
  const int writers = ghz_writers_for(team->size, (double)bytes);
  const double share = ghz_is_writer(writers, team->rank, team->size) ? (double)bytes / writers : 0;
  spend(team->rank == 0 ? trace->skeleton : 0);
  GHZ_TRY(ghz_team_agree(team, GHZ_OK, error));
  use_names(self, 0, share > 0);
  GHZ_TRY(ghz_team_agree(team, GHZ_OK, error));
  spend(self->journal * trace->rereading + fmax(self->journal, share) / rank_bandwidth);
  GHZ_TRY(ghz_team_agree(team, GHZ_OK, error));
  if (share > 0) {
    const int columns =
        trace->field_columns + (writers > GHZ_FEW_RANKS_MOST) * trace->short_columns;
    spend(fmax(queue(&data_free_at, share / self->bandwidth), share / rank_bandwidth));
    spend(columns * meetings * ceil(log2(writers)) * hop);
    use_names(self, 0, 1); /* to sync it */
  }
  GHZ_TRY(ghz_team_agree(team, GHZ_OK, error));
  const int lanes = ghz_lanes_for(team->size), journals = (team->size + lanes - 1) / lanes;
  use_names(self, team->rank == 0 ? journals + 6 : 0, 0); /* publishing, and removing the rest */
  return ghz_team_agree(team, GHZ_OK, error);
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
  self->cold_owed = self->cold->cold_task;
  const ghz_work work = {.context = self,
                         .jobs = self->orbits,
                         .result_length = self->trace->result_length,
                         .setup = setup,
                         .task = task,
                         .finish = finish,
                         .flush = do_nothing,
                         .should_stop = should_stop,
                         .outline = outline,
                         .record = record,
                         .secure = do_nothing};
  GHZ_TRY(ghz_team_create(MPI_COMM_WORLD, &self->team, error));
  GHZ_TRY_MPI(MPI_Barrier(MPI_COMM_WORLD), error);
  const double start = MPI_Wtime();
  use_names(self, self->team.rank == 0 ? 8 : 0, 0); /* the checkpoint, and the trial of MPI-IO */
  GHZ_TRY(ghz_farm_run(&self->team, &work, error));
  double alone = self->team.rank == 0 ? seconds_alone(self) : 0;
  if (self->bandwidth > 0) { GHZ_TRY(write_archive(self, &alone, error)); }
  if (self->recorded == self->orbits) { printf("%.9g %.9g\n", alone, MPI_Wtime() - start); }
  return ghz_team_destroy(&self->team, error);
}

int main(int count, char **words)
{
  if (MPI_Init(&count, &words) != MPI_SUCCESS) { return 1; }
  ghz_error error = {"usage: replay TRACE COLD ORBITS SHRINK BANDWIDTH CREATE OPEN"};
  player self = {0};
  if (count == 8) {
    self = (player){map_trace(words[1]),    map_trace(words[2]),    (int)strtol(words[3], NULL, 10),
                    strtod(words[4], NULL), strtod(words[5], NULL), strtod(words[6], NULL),
                    strtod(words[7], NULL)};
  }
  const bool has_run =
      self.trace && self.cold && self.orbits > 0 && replay(&self, &error) == GHZ_OK;
  if (!has_run) { fprintf(stderr, "%s\n", error.message); }
  return MPI_Finalize() != MPI_SUCCESS || !has_run;
}
