#include "sweep/recover.h"

#include <stdlib.h>

static ghz_status list_candidates(ghz_checkpoint *checkpoint, ghz_sources *sources,
                                  ghz_existing existing, ghz_error *error)
{
  GHZ_TRY(ghz_checkpoint_open(checkpoint, sources->output, existing, error));
  GHZ_TRY(ghz_checkpoint_load(checkpoint, sources->layout, &sources->catalogue, error));
  return checkpoint->has_output && !checkpoint->replaces ? ghz_sources_enter(sources, error)
                                                         : GHZ_OK;
}

/* A node that died may have lost records that were committed: those orbits are just computed again.
 * Damage to a finished archive is no such accident, and the user must hear of it. */
static ghz_status count_sound(const ghz_write_request *sweep, long *sound, ghz_error *error)
{
  ghz_sources *sources = sweep->sources;
  const size_t count = sources->catalogue.count, ranks = sources->team->size;
  for (size_t i = 0; i < sources->held; i++) {
    if (sweep->should_stop(sweep->context)) { return ghz_stopped(error); }
    const ghz_status status = ghz_sources_read_held(sources, &sources->holdings[i], error);
    if (status != GHZ_ERROR_IO) { GHZ_TRY(status); }
    sound[sources->holdings[i].orbit] += status == GHZ_OK;
  }
  for (size_t i = count * sources->team->rank / ranks;
       i < count * (sources->team->rank + 1) / ranks; i++) {
    const ghz_entry *entry = &sources->catalogue.entry[i];
    if (sweep->should_stop(sweep->context)) { return ghz_stopped(error); }
    for (int b = GHZ_SUMMARY; entry->attempt == 0 && b <= entry->shape.lmax; b++, sound[i]++) {
      GHZ_TRY(ghz_sources_read_input(sources, i, b, error));
    }
  }
  return GHZ_OK;
}

ghz_status ghz_sweep_recover(const ghz_write_request *sweep, ghz_existing existing,
                             ghz_error *error)
{
  const ghz_team *team = sweep->sources->team;
  ghz_catalogue *finished = &sweep->sources->catalogue;
  ghz_status status = team->rank == 0
                          ? list_candidates(sweep->checkpoint, sweep->sources, existing, error)
                          : GHZ_OK;
  GHZ_TRY(ghz_team_agree(team, status, error));
  GHZ_TRY(ghz_sources_survey(sweep->sources, error));
  if (finished->count == 0) { return GHZ_OK; }
  long *sound = calloc(finished->count, sizeof *sound);
  status = ghz_team_agree(team, sound ? count_sound(sweep, sound, error) : GHZ_OUT_OF_MEMORY(error),
                          error);
  if (status == GHZ_OK) { status = ghz_team_sum(team, sound, finished->count, error); }
  if (status == GHZ_OK && sound) {
    size_t kept = 0;
    for (size_t i = 0; i < finished->count; i++) {
      const ghz_entry entry = finished->entry[i];
      if (sound[i] == entry.shape.lmax + 2) { finished->entry[kept++] = entry; }
    }
    finished->count = kept;
  }
  free(sound);
  return status;
}
