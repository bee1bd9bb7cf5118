/* A worker obeys orders until the master ends the farm, or it must end the farm itself. */
#include "farm/batch.h"
#include "farm/post.h"
#include "farm/roles.h"

typedef struct {
  const ghz_team *team;
  ghz_worker worker;
  ghz_buffer order;
  ghz_letter reports[2]; /* a busy master may not yet have taken the last one */
  long sent;
  bool master_has_ended;
} servant;

static ghz_status look_up(void *context, ghz_error *error)
{
  const servant *self = context;
  const ghz_work *work = self->worker.work;
  bool has_ended = false;
  GHZ_TRY(ghz_post_has_ended(self->team, &has_ended, error));
  return has_ended || work->should_stop(work->context, 0) ? GHZ_STOPPED : GHZ_OK;
}

/* Gives GHZ_STOPPED in place of an order when the farm ends. */
static ghz_status await_order(servant *self, bool may_stop, ghz_error *error)
{
  const ghz_work *work = self->worker.work;
  for (double since = 0;; ghz_post_rest(&since)) {
    ghz_arrival arrival;
    GHZ_TRY(ghz_post_collect(self->team, &self->order, &arrival, error));
    if (arrival.from >= 0) {
      self->master_has_ended = arrival.tag == GHZ_TAG_END;
      return self->master_has_ended ? GHZ_STOPPED : GHZ_OK;
    }
    if (may_stop && work->should_stop(work->context, 0)) { return GHZ_STOPPED; }
  }
}

static ghz_status obey_orders(servant *self, ghz_error *error)
{
  for (int turn = 0;; turn = !turn) {
    ghz_letter *report = &self->reports[turn];
    GHZ_TRY(await_order(self, true, error));
    GHZ_TRY(ghz_letter_reclaim(report, error));
    GHZ_TRY(ghz_worker_obey(&self->worker, &self->order, &report->parcel, error));
    GHZ_TRY(ghz_letter_send(self->team, report, 0, GHZ_TAG_BATCH, error));
    self->sent++;
  }
}

/* Tells the master, unless it knows, and discards its orders up to the last. */
static ghz_status take_leave(servant *self, ghz_error *error)
{
  ghz_letter farewell = {0};
  if (!self->master_has_ended) {
    GHZ_TRY(ghz_letter_send(self->team, &farewell, 0, GHZ_TAG_END, error));
    self->sent++;
  }
  while (!self->master_has_ended) {
    if (await_order(self, false, error) == GHZ_ERROR_MPI) { return GHZ_ERROR_MPI; }
  }
  GHZ_TRY(ghz_post_tally(self->team, &self->sent, error));
  GHZ_TRY(ghz_letter_reclaim(&self->reports[0], error));
  GHZ_TRY(ghz_letter_reclaim(&self->reports[1], error));
  return ghz_letter_reclaim(&farewell, error);
}

ghz_status ghz_serve_master(const ghz_team *team, const ghz_work *work, ghz_error *error)
{
  servant self = {.team = team, .worker = {.work = work, .pause = look_up, .context = &self}};
  ghz_status status = obey_orders(&self, error);
  if (status != GHZ_ERROR_MPI && take_leave(&self, error) != GHZ_OK) { status = GHZ_ERROR_MPI; }
  ghz_worker_release(&self.worker);
  ghz_buffer_release(&self.order);
  ghz_buffer_release(&self.reports[0].parcel);
  ghz_buffer_release(&self.reports[1].parcel);
  return status == GHZ_STOPPED ? GHZ_OK : status;
}
