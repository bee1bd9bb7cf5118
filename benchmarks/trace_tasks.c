/* Times each step of real orbits, journal included, for benchmarks/simulate.py.
 *
 *   trace_tasks TRACE LMAX FIELDS SPIN R0 [SPIN R0]...      every other option has its default
 *
 * Each step counts with the better of two times, since one delay would stand for many orbits.
 * It prints the seconds that the first orbit cost extra, for being the first. */
#include "archive/sources.h"
#include "simulate/trace.h"
#include "sweep/jobs.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  ghz_layout layout;
  ghz_catalogue orbits;
  ghz_jobs jobs;
  ghz_work work;
  ghz_checkpoint checkpoint;
  ghz_sources sources;
  ghz_buffer setups[GHZ_SETUPS_MOST], receipts;
  double clock;
  uint64_t journal;
} tracer;

/* Processor time since the last call, so that other programs do not count. */
static traced_step lap(tracer *self)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  const double clock = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
  const uint64_t journal = self->sources.journal.written + self->sources.journal.buffered;
  const traced_step step = {clock - self->clock, journal - self->journal};
  self->clock = clock;
  self->journal = journal;
  return step;
}

/* Leaves in `joining` the whole time of the first task, when it is first. */
static ghz_status trace_orbit(tracer *self, int index, traced_orbit *orbit, ghz_error *error)
{
  const ghz_work *work = &self->work;
  const ghz_job job = {index, 0};
  memset(orbit, 0, sizeof *orbit);
  GHZ_TRY(work->outline(work->context, job, &orbit->outline, error));
  const size_t length = orbit->outline.receipt_length;
  GHZ_TRY(ghz_buffer_resize(&self->receipts, orbit->outline.tasks * length, error));
  lap(self);
  for (int i = 0; i < orbit->outline.setups; i++) {
    GHZ_TRY(work->setup(work->context, job, i, &self->setups[i], error));
    orbit->setup[i] = (traced_step){lap(self).seconds, self->setups[i].count * sizeof(double)};
  }
  GHZ_TRY(work->task(work->context, job, 0, self->setups, self->receipts.data, error));
  orbit->joining = lap(self).seconds;
  for (int i = 0; i < orbit->outline.tasks; i++) {
    GHZ_TRY(
        work->task(work->context, job, i, self->setups, self->receipts.data + i * length, error));
    orbit->task[i] = lap(self);
  }
  union {
    double doubles[sizeof(ghz_entry) / sizeof(double)];
    ghz_entry entry;
  } result;
  GHZ_TRY(work->finish(work->context, job, self->receipts.data, result.doubles, &(int){0}, error));
  GHZ_TRY(work->flush(work->context, error));
  orbit->finish = lap(self);
  return ghz_catalogue_add(&self->sources.catalogue, &result.entry, error);
}

/* The steps that belong to no one orbit. */
static ghz_status trace_rest(tracer *self, trace_header *header, ghz_error *error)
{
  enum { TIMES = 1000 };
  const ghz_work *work = &self->work;
  ghz_sources *sources = &self->sources;
  lap(self);
  for (int i = 0; i < TIMES; i++) {
    ghz_outline outline;
    GHZ_TRY(work->outline(work->context, (ghz_job){i % work->jobs, 0}, &outline, error));
  }
  header->planning = lap(self).seconds / TIMES;
  GHZ_TRY(ghz_sources_survey(sources, error));
  for (size_t i = 0; i < sources->held; i++) {
    GHZ_TRY(ghz_sources_read_held(sources, &sources->holdings[i], error));
  }
  header->rereading = lap(self).seconds / (double)self->journal;
  sources->catalogue.count = 1;
  GHZ_TRY(
      ghz_skeleton_create(self->checkpoint.draft.text, &self->layout, &sources->catalogue, error));
  header->skeleton = lap(self).seconds;
  for (int c = 0; c < self->layout.count; c++) {
    const int extent = self->layout.column[c].extent;
    header->field_columns += extent == GHZ_PER_TERM || extent == GHZ_PER_EVEN_TERM;
  }
  header->short_columns = self->layout.count - header->field_columns;
  return GHZ_OK;
}

static void keep_better(traced_orbit *best, const traced_orbit *other)
{
  for (int i = 0; i < best->outline.setups; i++) {
    best->setup[i].seconds = fmin(best->setup[i].seconds, other->setup[i].seconds);
  }
  for (int i = 0; i < best->outline.tasks; i++) {
    best->task[i].seconds = fmin(best->task[i].seconds, other->task[i].seconds);
  }
  best->finish.seconds = fmin(best->finish.seconds, other->finish.seconds);
  best->joining = fmax(fmin(best->joining, other->joining) - best->task[0].seconds, 0);
}

/* The last of the orbits is the twin of the first. */
static ghz_status trace_all(tracer *self, traced_orbit *orbits, FILE *file, ghz_error *error)
{
  const int count = self->work.jobs - 1;
  trace_header header = {count, self->work.result_length};
  traced_orbit cold, again;
  GHZ_TRY(trace_orbit(self, count, &cold, error));
  for (int i = 0; i <= count; i++) { GHZ_TRY(trace_orbit(self, i, &orbits[i], error)); }
  for (int i = 0; i < count; i++) {
    GHZ_TRY(trace_orbit(self, i, &again, error));
    keep_better(&orbits[i], &again);
  }
  for (int i = 0; i < cold.outline.setups; i++) {
    header.cold_setup[i] = fmax(cold.setup[i].seconds - orbits->setup[i].seconds, 0);
  }
  /* The first task pays for what all need; over the rest, noise would swamp the difference. */
  header.cold_task = fmax(cold.joining - orbits->joining - orbits->task[0].seconds, 0);
  GHZ_TRY(trace_rest(self, &header, error));
  printf("%g\n", cold_seconds(&header));
  fwrite(&header, sizeof header, 1, file);
  fwrite(orbits, sizeof *orbits, count, file);
  return fflush(file) == 0 && !ferror(file) ? GHZ_OK : GHZ_FILE_FAIL("write", "the trace", error);
}

static ghz_status run(tracer *self, int count, char **words, ghz_error *error)
{
  static const ghz_team alone = {.size = 1};
  ghz_options options = GHZ_DEFAULT_OPTIONS;
  GHZ_TRY(ghz_options_set(&options, "lmax", words[2], error));
  GHZ_TRY(ghz_options_set(&options, "fields", words[3], error));
  ghz_layout_make(&options, GHZ_FORMAT_VERSION, &self->layout);
  for (int i = 4; i < count; i += 2) {
    const ghz_entry entry = {strtod(words[i], NULL), strtod(words[i + 1], NULL), {0}, 1, 1};
    GHZ_TRY(ghz_catalogue_add(&self->orbits, &entry, error));
  }
  ghz_entry twin = self->orbits.entry[0]; /* for the cold start; it leaves nothing of use */
  twin.r0 *= 1 + 1e-9;
  GHZ_TRY(ghz_catalogue_add(&self->orbits, &twin, error));
  static ghz_host no_petsc;
  self->jobs = (ghz_jobs){&self->layout, &self->orbits, &no_petsc, &self->sources.journal};
  self->sources = (ghz_sources){&alone, &self->layout, words[1]};
  GHZ_TRY(ghz_checkpoint_open(&self->checkpoint, words[1], GHZ_OVERWRITE, error));
  GHZ_TRY(ghz_sources_turn_to(&self->sources, self->orbits.entry, 0, error));
  GHZ_TRY(ghz_jobs_begin(&self->jobs, &self->work, error));
  FILE *file = fopen(words[1], "wb");
  if (!file) { return GHZ_FILE_FAIL("create", words[1], error); }
  traced_orbit *orbits = calloc(self->orbits.count, sizeof *orbits);
  const ghz_status status =
      orbits ? trace_all(self, orbits, file, error) : GHZ_OUT_OF_MEMORY(error);
  free(orbits);
  fclose(file);
  GHZ_TRY(status);
  return ghz_checkpoint_discard(&self->checkpoint, error);
}

int main(int count, char **words)
{
  static tracer self;
  ghz_error error = {"usage: trace_tasks TRACE LMAX FIELDS SPIN R0 [SPIN R0]..."};
  const bool has_run = count >= 6 && count % 2 == 0 && run(&self, count, words, &error) == GHZ_OK;
  ghz_jobs_release(&self.jobs);
  ghz_sources_release(&self.sources);
  ghz_checkpoint_close(&self.checkpoint, NULL);
  if (!has_run) { fprintf(stderr, "%s\n", error.message); }
  return !has_run;
}
