/* Orbits as jobs of the farm. The setups are the puncture's panels; task i is the multipole
 * l = lmax - i; the variant is lmax. Records go to the rank's own journal, and never travel. */
#ifndef GHZ_SWEEP_JOBS_H
#define GHZ_SWEEP_JOBS_H

#include "archive/deposit.h"
#include "farm/farm.h"
#include "orbit/tasks.h"
#include "sweep/host.h"

/* Set the first group, and leave the rest zero. */
typedef struct {
  const double *radii;
  int count;
  ghz_host *host;
  ghz_deposit deposit;
  void *owner; /* for the functions that the owner adds to the work */

  ghz_solver *solver;
  size_t head_length;
  bool has_plan;
  ghz_job planned;
  ghz_plan plan;
  ghz_buffer record, heads;
} ghz_jobs;

/* Fills in the work, but for `should_stop`, `record` and `secure`. A result is a ghz_entry. */
ghz_status ghz_jobs_begin(ghz_jobs *jobs, ghz_work *work, ghz_error *error);

/* Leaves the journal open. */
void ghz_jobs_release(ghz_jobs *jobs);

#endif
