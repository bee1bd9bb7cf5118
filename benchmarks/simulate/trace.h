/* What the steps of real orbits cost. trace_tasks writes these, and replay reads them. */
#ifndef GHZ_BENCHMARKS_TRACE_H
#define GHZ_BENCHMARKS_TRACE_H

#include "farm/farm.h"

typedef struct {
  double seconds;
  size_t bytes; /* of a setup, or that a task or the finish puts in the journal */
} traced_step;

typedef struct {
  ghz_outline outline; /* the product's own estimates, which are all that its master sees */
  traced_step setup[GHZ_SETUPS_MOST], task[GHZ_TASKS_MOST], finish;
  double joining; /* what its first task costs extra on each rank, for tables of the orbit */
} traced_orbit;

/* A trace is this, and then its orbits. */
typedef struct {
  size_t orbits, result_length;
  double planning, skeleton, rereading; /* seconds: of an outline, an archive, and a byte */
  int short_columns, field_columns;
  /* What a rank's first setups, and its first task, cost extra: fresh memory, and tables. */
  double cold_setup[GHZ_SETUPS_MOST], cold_task;
} trace_header;

static inline double cold_seconds(const trace_header *trace)
{
  double sum = trace->cold_task;
  for (int i = 0; i < GHZ_SETUPS_MOST; i++) { sum += trace->cold_setup[i]; }
  return sum;
}

#endif
