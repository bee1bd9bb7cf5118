/* Times each step of real orbits, journal included, for benchmarks/simulate.py.
 *
 *   trace_tasks TRACE LMAX R0...       every other option has its default
 *
 * It prints the seconds that the first orbit cost extra, for being the first. */
#include "archive/checkpoint.h"
#include "simulate/trace.h"
#include "sweep/jobs.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
  ghz_work work;
  ghz_checkpoint checkpoint;
  ghz_buffer setups[GHZ_SETUPS_MOST], slice, receipts;
  double clock, clock_cost;
} tracer;

/* Processor time since the last call, so that other programs do not count. */
static double lap(tracer *self)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  const double before = self->clock;
  self->clock = (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
  return fmax(self->clock - before - self->clock_cost, 0);
}

static ghz_status trace_steps(tracer *self, ghz_job job, traced_orbit *orbit, ghz_error *error)
{
  const ghz_work *work = &self->work;
  for (int i = 0; i < orbit->outline.setups; i++) {
    GHZ_TRY(work->setup(work->context, job, i, &self->setups[i], error));
    orbit->setup[i] = (traced_step){lap(self), self->setups[i].count};
  }
  GHZ_TRY(ghz_buffer_resize(&self->receipts, GHZ_TASKS_MOST * work->receipt_length, error));
  for (int i = 0; i < orbit->outline.tasks; i++) {
    GHZ_TRY(work->slice(work->context, job, self->setups, i, &self->slice, error));
    orbit->slice[i] = (traced_step){lap(self), self->slice.count};
    GHZ_TRY(work->task(work->context, job, i, &self->slice,
                       self->receipts.data + i * work->receipt_length, error));
    orbit->task[i] = lap(self);
  }
  return GHZ_OK;
}

static ghz_status trace_orbit(tracer *self, int index, traced_orbit *orbit, ghz_error *error)
{
  const ghz_work *work = &self->work;
  const ghz_job job = {index, 0};
  memset(orbit, 0, sizeof *orbit);
  GHZ_TRY(work->outline(work->context, job, &orbit->outline, error));
  lap(self);
  GHZ_TRY(trace_steps(self, job, orbit, error));
  union {
    double doubles[sizeof(ghz_entry) / sizeof(double)];
    ghz_entry entry;
  } result;
  int variant = 0;
  GHZ_TRY(work->finish(work->context, job, self->receipts.data, result.doubles, &variant, error));
  orbit->finish = lap(self);
  GHZ_TRY(work->flush(work->context, error));
  orbit->flush = lap(self);
  GHZ_TRY(ghz_checkpoint_commit(&self->checkpoint, result.entry, error));
  GHZ_TRY(ghz_journal_flush(self->checkpoint.commits, error));
  orbit->commit = lap(self);
  return GHZ_OK;
}

/* Reading the clock and outlining an orbit are too quick to be timed singly. */
static ghz_status time_quick_steps(tracer *self, double *planning, ghz_error *error)
{
  enum { TIMES = 1000 };
  const ghz_work *work = &self->work;
  double sum = 0;
  lap(self);
  for (int i = 0; i < TIMES; i++) { sum += lap(self); }
  self->clock_cost = sum / TIMES;
  for (int i = 0; i < TIMES; i++) {
    ghz_outline outline;
    GHZ_TRY(work->outline(work->context, (ghz_job){i % work->jobs, 0}, &outline, error));
  }
  *planning = lap(self) / TIMES;
  return GHZ_OK;
}

static ghz_status trace_all(tracer *self, FILE *file, ghz_error *error)
{
  const ghz_work *work = &self->work;
  trace_header header = {.orbits = work->jobs,
                         .receipt_length = work->receipt_length,
                         .result_length = work->result_length};
  GHZ_TRY(time_quick_steps(self, &header.planning, error));
  traced_orbit cold, orbit;
  GHZ_TRY(trace_orbit(self, 0, &cold, error));
  for (int index = 0; index < work->jobs; index++) {
    GHZ_TRY(trace_orbit(self, index, &orbit, error));
    if (index == 0) {
      for (int i = 0; i < orbit.outline.setups; i++) {
        header.cold_setup[i] = fmax(cold.setup[i].seconds - orbit.setup[i].seconds, 0);
      }
      /* The first task pays for what all need; over the rest, noise would swamp the difference. */
      header.cold_task = fmax(cold.task[0] - orbit.task[0], 0);
      printf("%g\n", cold_seconds(&header));
      fwrite(&header, sizeof header, 1, file);
    }
    fwrite(&orbit, sizeof orbit, 1, file);
  }
  return fflush(file) == 0 && !ferror(file) ? GHZ_OK : GHZ_FILE_FAIL("write", "the trace", error);
}

static ghz_status run(tracer *self, ghz_jobs *jobs, const char *path, const ghz_layout *layout,
                      ghz_error *error)
{
  GHZ_TRY(ghz_checkpoint_open(&self->checkpoint, path, GHZ_OVERWRITE, error));
  GHZ_TRY(ghz_checkpoint_begin(&self->checkpoint, layout, error));
  GHZ_TRY(ghz_deposit_open(&jobs->deposit, layout, path, 1, 0, error));
  GHZ_TRY(ghz_jobs_begin(jobs, &self->work, error));
  FILE *file = fopen(path, "wb");
  if (!file) { return GHZ_FILE_FAIL("create", path, error); }
  const ghz_status status = trace_all(self, file, error);
  fclose(file);
  GHZ_TRY(status);
  return ghz_checkpoint_discard(&self->checkpoint, error);
}

int main(int count, char **words)
{
  static double radii[GHZ_RADII_MOST];
  static tracer self;
  static ghz_layout layout;
  ghz_jobs jobs = {.radii = radii, .count = count - 3};
  ghz_options options = GHZ_DEFAULT_OPTIONS;
  ghz_error error = {"usage: trace_tasks TRACE LMAX R0..."};
  ghz_status status = jobs.count < 1 || jobs.count > GHZ_RADII_MOST
                          ? GHZ_ERROR_INPUT
                          : ghz_options_set(&options, "lmax", words[2], &error);
  if (status == GHZ_OK) {
    for (int i = 0; i < jobs.count; i++) { radii[i] = strtod(words[3 + i], NULL); }
    ghz_layout_make(&options, &layout);
    status = run(&self, &jobs, words[1], &layout, &error);
  }
  ghz_journal_close(&jobs.deposit.journal, false, NULL);
  ghz_jobs_release(&jobs);
  ghz_checkpoint_close(&self.checkpoint, NULL);
  if (status != GHZ_OK) { fprintf(stderr, "%s\n", error.message); }
  return status != GHZ_OK;
}
