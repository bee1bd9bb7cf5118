/* What the steps of real orbits cost. trace_tasks writes these, and replay reads them. */
#ifndef GHZ_BENCHMARKS_TRACE_H
#define GHZ_BENCHMARKS_TRACE_H

#include "farm/farm.h"

typedef struct {
  double seconds;
  size_t doubles; /* that it produces */
} traced_step;

typedef struct {
  ghz_outline outline; /* the product's own estimates, which are all that its schedule sees */
  traced_step setup[GHZ_SETUPS_MOST], slice[GHZ_TASKS_MOST];
  double task[GHZ_TASKS_MOST];
  double finish, flush, commit;
} traced_orbit;

/* A trace is this, and then its orbits. */
typedef struct {
  size_t orbits, receipt_length, result_length;
  double planning;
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
