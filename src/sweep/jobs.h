/* Orbits as jobs of the farm. The setups are the puncture's panels, the tasks are the blocks, and
 * the variant is lmax. Each record goes to the journal of the rank that computed it. */
#ifndef GHZ_SWEEP_JOBS_H
#define GHZ_SWEEP_JOBS_H

#include "archive/journal/checkpoint.h"
#include "farm/farm.h"
#include "orbit/tasks.h"
#include "sweep/host.h"

/* Set the first group, and leave the rest zero. */
typedef struct {
  const ghz_layout *layout;
  const ghz_catalogue *orbits; /* each with the attempt and its ranks */
  ghz_host *host;
  ghz_journal *journal; /* this rank's */
  void *owner;          /* for the functions that the owner adds to the work */

  ghz_solver *solver;
  ghz_job planned;
  ghz_plan plan;
  ghz_buffer slice, record, digests;
} ghz_jobs;

/* The first plan of an orbit, or with a nonzero lmax a later one. */
ghz_status ghz_plan_entry(const ghz_layout *layout, const ghz_entry *entry, int lmax,
                          ghz_plan *plan, ghz_error *error);

/* Fills in the work, but for `should_stop`, `record` and `secure`. A result is a ghz_entry. */
ghz_status ghz_jobs_begin(ghz_jobs *jobs, ghz_work *work, ghz_error *error);
void ghz_jobs_release(ghz_jobs *jobs);

#endif
