#include "orbit/tasks.h"
#include "sweep/state.h"

#include <string.h>

/* A lower bound: the puncture may add terms. Each new orbit is written twice, and both copies exist
 * until the archive is complete. */
static ghz_status check_room(const ghz_sweep_state *sweep, ghz_error *error)
{
  const ghz_rows kept = ghz_catalogue_rows(&sweep->finished, NULL);
  double bytes = (double)ghz_rows_bytes(&sweep->layout, &kept), each = 0;
  ghz_shape last = GHZ_FAILED_SHAPE;
  for (size_t i = 0; i < sweep->wanted.count; i++) {
    ghz_plan plan;
    GHZ_TRY(ghz_plan_orbit(&sweep->layout.options, sweep->wanted.data[i], 0, &plan, error));
    ghz_shape shape = {.lmax = plan.lmax, .panels = plan.panels};
    for (int panel = 0; panel < plan.panels; panel++) { shape.terms += plan.least_terms[panel]; }
    if (memcmp(&shape, &last, sizeof shape) != 0) {
      const ghz_rows rows = ghz_rows_before(shape, shape.lmax + 1);
      each = (double)ghz_rows_bytes(&sweep->layout, &rows);
      last = shape;
    }
    bytes += 2 * each;
  }
  return ghz_output_check_room(sweep->output, bytes, error);
}

static ghz_status begin(ghz_sweep_state *sweep, ghz_error *error)
{
  GHZ_TRY(check_room(sweep, error));
  return ghz_checkpoint_begin(&sweep->checkpoint, &sweep->layout, error);
}

static bool is_complete_already(const ghz_sweep_state *sweep)
{
  for (size_t i = 0; i < sweep->finished.count; i++) {
    if (sweep->finished.entry[i].place.attempt > 0) { return false; }
  }
  return sweep->wanted.count == 0;
}

static ghz_status leave_as_it_is(ghz_sweep_state *sweep, ghz_error *error)
{
  GHZ_TRY(ghz_checkpoint_discard(&sweep->checkpoint, error));
  return ghz_sources_report_failures(&sweep->sources, &sweep->finished, error);
}

/* Rank 0 takes a step, and all hear how it went. */
static ghz_status lead(ghz_sweep_state *sweep, ghz_status (*step)(ghz_sweep_state *, ghz_error *),
                       ghz_error *error)
{
  return ghz_team_agree(&sweep->team, sweep->team.rank == 0 ? step(sweep, error) : GHZ_OK, error);
}

static ghz_status write_archive(ghz_sweep_state *sweep, ghz_error *error)
{
  sweep->fraction = 1;
  ghz_catalogue_sort(&sweep->finished);
  GHZ_TRY(ghz_sweep_share_finished(sweep, error));
  sweep->is_writing = true;
  ghz_host_mark(sweep->host, GHZ_EVENT_ARCHIVE, true);
  const ghz_status status =
      ghz_archive_write(&sweep->team, &sweep->checkpoint, &sweep->sources, &sweep->finished,
                        (ghz_watch){ghz_sweep_should_stop, sweep}, error);
  ghz_host_mark(sweep->host, GHZ_EVENT_ARCHIVE, false);
  return status;
}

static ghz_status run(ghz_sweep_state *sweep, size_t count, const double *radii,
                      ghz_existing existing, ghz_error *error)
{
  if (existing != GHZ_REFUSE && existing != GHZ_OVERWRITE && existing != GHZ_RESUME) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%d is not a ghz_existing", (int)existing);
  }
  GHZ_TRY(ghz_sweep_accept(sweep, count, radii, error));
  GHZ_TRY(ghz_team_agree(&sweep->team, ghz_host_create(&sweep->host, error), error));
  GHZ_TRY(ghz_sweep_recover(sweep, existing, error));
  if (is_complete_already(sweep)) { return lead(sweep, leave_as_it_is, error); }
  GHZ_TRY(lead(sweep, begin, error));
  if (sweep->wanted.count > 0) { GHZ_TRY(ghz_sweep_compute(sweep, error)); }
  return write_archive(sweep, error);
}

/* Says what a run that ended early has left behind. */
static void say_what_is_kept(const ghz_sweep_state *sweep, ghz_status status, ghz_error *error)
{
  const bool is_known = sweep->is_writing || (sweep->checkpoint.has_manifest && sweep->total > 0);
  if (!is_known || status == GHZ_OK || status == GHZ_ERROR_NUMERICAL) { return; }
  const ghz_error cause = *error;
  ghz_error_set(error, "%s; %zu of %zu orbits are finished, and kept for --resume", cause.message,
                sweep->finished.count, sweep->total);
}

/* All ranks return only when the lock has gone, and with rank 0's message. */
static ghz_status end(ghz_sweep_state *sweep, ghz_status status, ghz_error *error)
{
  ghz_sources_release(&sweep->sources);
  ghz_error late;
  const ghz_status closed = ghz_checkpoint_close(&sweep->checkpoint, &late);
  if (closed != GHZ_OK && status == GHZ_STOPPED) {
    status = closed;
    *error = late;
  }
  say_what_is_kept(sweep, status, error);
  ghz_host_destroy(&sweep->host);
  ghz_catalogue_release(&sweep->finished);
  ghz_buffer_release(&sweep->wanted);
  status = ghz_team_agree(&sweep->team, status, error);
  if (status != GHZ_ERROR_MPI) { GHZ_TRY(ghz_team_destroy(&sweep->team, error)); }
  return status;
}

ghz_status ghz_sweep(MPI_Comm comm, const ghz_options *options, size_t count, const double *radii,
                     const char *output, ghz_existing existing, ghz_monitor monitor, void *context,
                     ghz_error *error)
{
  ghz_error cause = {""};
  ghz_sweep_state sweep = {.output = output, .monitor = monitor, .context = context};
  ghz_layout_make(options ? options : &GHZ_DEFAULT_OPTIONS, &sweep.layout);
  sweep.sources = (ghz_sources){.layout = &sweep.layout, .output = output, .inputs = &output};
  ghz_status status = ghz_team_create(comm, &sweep.team, &cause);
  if (status == GHZ_OK) {
    status = end(&sweep, run(&sweep, count, radii, existing, &cause), &cause);
  }
  if (status != GHZ_OK && error) { *error = cause; }
  return status;
}

ghz_status ghz_sweep_orbits(MPI_Comm comm, const ghz_options *options, size_t count,
                            const double *spins, const double *radii, const char *output,
                            ghz_existing existing, MPI_Info hints, ghz_monitor monitor,
                            void *context, ghz_error *error)
{
  (void)hints;
  for (size_t i = 0; spins && i < count; i++) {
    if (spins[i] != 0) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "the spin must be 0"); }
  }
  return ghz_sweep(comm, options, count, radii, output, existing, monitor, context, error);
}
