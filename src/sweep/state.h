/* One call of ghz_sweep, and its steps. Each step is collective, and every rank gets the same
 * status and message. */
#ifndef GHZ_SWEEP_STATE_H
#define GHZ_SWEEP_STATE_H

#include "archive/writer.h"
#include "sweep/host.h"

typedef struct {
  ghz_team team;
  ghz_layout layout;
  const char *output;
  ghz_monitor monitor;
  void *context;
  ghz_host *host;
  ghz_checkpoint checkpoint; /* rank 0's */
  ghz_sources sources;
  ghz_catalogue finished; /* while orbits are computed, only rank 0's is up to date */
  ghz_buffer wanted;      /* the radii still to compute, ascending */
  size_t total;           /* orbits that the archive will have */
  double fraction;
  bool is_writing; /* the archive; every rank then knows that all orbits are finished */
} ghz_sweep_state;

/* Validates the radii, and puts them in `wanted`. */
ghz_status ghz_sweep_accept(ghz_sweep_state *sweep, size_t count, const double *radii,
                            ghz_error *error);

/* Opens the checkpoint, and moves from `wanted` to `finished` what earlier runs left intact. */
ghz_status ghz_sweep_recover(ghz_sweep_state *sweep, ghz_existing existing, ghz_error *error);

/* Computes and commits the wanted orbits. */
ghz_status ghz_sweep_compute(ghz_sweep_state *sweep, ghz_error *error);

/* Gives every rank rank 0's catalogue. */
ghz_status ghz_sweep_share_finished(ghz_sweep_state *sweep, ghz_error *error);

/* Not collective: calls the monitor. */
bool ghz_sweep_should_stop(void *sweep);

#endif
