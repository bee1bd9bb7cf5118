/* What earlier runs have left: the output itself, and the commits of its checkpoint. */
#include "sweep/state.h"

#include <stdlib.h>

static ghz_status list_candidates(ghz_sweep_state *sweep, ghz_existing existing, ghz_error *error)
{
  ghz_checkpoint *checkpoint = &sweep->checkpoint;
  GHZ_TRY(ghz_checkpoint_open(checkpoint, sweep->output, existing, error));
  GHZ_TRY(ghz_checkpoint_load(checkpoint, &sweep->layout, &sweep->finished, error));
  if (!checkpoint->has_output || checkpoint->replaces) { return GHZ_OK; }
  return ghz_sources_enter(&sweep->sources, 0, &sweep->finished, error);
}

/* A node that died may have lost records that were committed: those orbits are just computed again.
 * Damage to a finished archive is no such accident, and the user must hear of it. */
static ghz_status verify_share(ghz_sweep_state *sweep, unsigned char *is_lost, ghz_error *error)
{
  const size_t count = sweep->finished.count, ranks = sweep->team.size, rank = sweep->team.rank;
  for (size_t i = count * rank / ranks; i < count * (rank + 1) / ranks; i++) {
    if (ghz_sweep_should_stop(sweep)) { return ghz_stopped(error); }
    const ghz_entry *entry = &sweep->finished.entry[i];
    const ghz_status status = ghz_sources_verify(&sweep->sources, entry, error);
    is_lost[i] = status == GHZ_ERROR_IO && entry->place.attempt > 0;
    if (!is_lost[i]) { GHZ_TRY(status); }
  }
  return GHZ_OK;
}

static ghz_status drop_lost(ghz_sweep_state *sweep, ghz_error *error)
{
  ghz_catalogue *finished = &sweep->finished;
  if (finished->count == 0) { return GHZ_OK; }
  unsigned char *is_lost = calloc(finished->count, 1);
  ghz_status status = is_lost ? verify_share(sweep, is_lost, error) : GHZ_OUT_OF_MEMORY(error);
  status = ghz_team_agree(&sweep->team, status, error);
  if (status == GHZ_OK) { status = ghz_team_any(&sweep->team, is_lost, finished->count, error); }
  if (status == GHZ_OK && is_lost) {
    size_t kept = 0;
    for (size_t i = 0; i < finished->count; i++) {
      if (!is_lost[i]) { finished->entry[kept++] = finished->entry[i]; }
    }
    finished->count = kept;
  }
  free(is_lost);
  return status;
}

/* Both lists are ascending. */
static void strike_out(ghz_buffer *wanted, const ghz_catalogue *finished)
{
  size_t kept = 0, next = 0;
  for (size_t i = 0; i < wanted->count; i++) {
    const double r0 = wanted->data[i];
    while (next < finished->count && finished->entry[next].r0 < r0) { next++; }
    if (next == finished->count || finished->entry[next].r0 != r0) { wanted->data[kept++] = r0; }
  }
  wanted->count = kept;
}

ghz_status ghz_sweep_recover(ghz_sweep_state *sweep, ghz_existing existing, ghz_error *error)
{
  const ghz_status status =
      sweep->team.rank == 0 ? list_candidates(sweep, existing, error) : GHZ_OK;
  GHZ_TRY(ghz_team_agree(&sweep->team, status, error));
  GHZ_TRY(ghz_sweep_share_finished(sweep, error));
  GHZ_TRY(drop_lost(sweep, error));
  ghz_catalogue_sort(&sweep->finished);
  strike_out(&sweep->wanted, &sweep->finished);
  sweep->total = sweep->finished.count + sweep->wanted.count;
  return GHZ_OK;
}
