#include "sweep/state.h"

#include "orbit/tasks.h"

#include <stdlib.h>

static int ascending(const void *left, const void *right)
{
  const double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

static ghz_status accept(ghz_sweep_state *sweep, size_t count, const double *radii,
                         ghz_error *error)
{
  if (!sweep->output) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "the output has no name"); }
  if (count == 0 || count > GHZ_RADII_MOST || !radii) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "a sweep takes 1 to %d radii, not %zu", GHZ_RADII_MOST,
                    radii ? count : 0);
  }
  ghz_buffer *wanted = &sweep->wanted;
  GHZ_TRY(ghz_buffer_resize(wanted, count, error));
  for (size_t i = 0; i < count; i++) {
    ghz_plan plan;
    GHZ_TRY(ghz_plan_orbit(&sweep->layout.options, radii[i], 0, &plan, error));
    wanted->data[i] = radii[i];
  }
  qsort(wanted->data, count, sizeof(double), ascending);
  wanted->count = 1;
  for (size_t i = 1; i < count; i++) {
    if (wanted->data[i] != wanted->data[i - 1]) { wanted->data[wanted->count++] = wanted->data[i]; }
  }
  return GHZ_OK;
}

ghz_status ghz_sweep_accept(ghz_sweep_state *sweep, size_t count, const double *radii,
                            ghz_error *error)
{
  return ghz_team_agree(&sweep->team, accept(sweep, count, radii, error), error);
}

ghz_status ghz_sweep_share_finished(ghz_sweep_state *sweep, ghz_error *error)
{
  ghz_catalogue *finished = &sweep->finished;
  size_t count = finished->count;
  GHZ_TRY(ghz_team_broadcast(&sweep->team, &count, sizeof count, error));
  if (count == 0) { return GHZ_OK; }
  GHZ_TRY(ghz_team_agree(&sweep->team, ghz_catalogue_resize(finished, count, error), error));
  return ghz_team_broadcast(&sweep->team, finished->entry, count * sizeof(ghz_entry), error);
}

bool ghz_sweep_should_stop(void *sweep)
{
  const ghz_sweep_state *self = sweep;
  if (!self->monitor) { return false; }
  if (self->team.rank > 0) { return self->monitor(self->context, 0, 0, 0) != 0; }
  const size_t finished = self->total > 0 ? self->finished.count : 0;
  const size_t total = self->total > 0 ? self->total : self->wanted.count;
  return self->monitor(self->context, finished, total, self->fraction) != 0;
}
