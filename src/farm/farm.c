/* One rank's loop: take messages, take a step, and rest if there was none to take. */
#include "farm/roles.h"

typedef struct {
  const ghz_work *work;
  ghz_post post;
  ghz_master *master; /* on rank 0 */
  ghz_worker *worker;
  bool has_ended;
  bool is_sound; /* after the end, results that were on their way still count */
} farm;

static ghz_status take(void *context, const ghz_message *message, ghz_error *error)
{
  farm *self = context;
  self->has_ended |= message->tag == GHZ_TAG_END;
  if (self->has_ended) {
    const bool counts = self->is_sound && message->tag == GHZ_TAG_RESULT;
    if (counts) { self->is_sound = !ghz_master_take(self->master, message, &(ghz_error){""}); }
    return GHZ_OK;
  }
  if (message->tag >= GHZ_TAG_ORDER) { return ghz_worker_take(self->worker, message, error); }
  GHZ_TRY(ghz_master_take(self->master, message, error));
  return ghz_master_hand_out(self->master, error);
}

static ghz_status serve(farm *self, ghz_error *error)
{
  const ghz_work *work = self->work;
  ghz_master *master = self->master;
  if (master) { GHZ_TRY(ghz_master_hand_out(master, error)); }
  for (;;) {
    GHZ_TRY(ghz_post_collect(&self->post, error));
    if (master) { GHZ_TRY(work->secure(work->context, error)); }
    if (master && ghz_master_is_done(master)) { return GHZ_OK; }
    if (self->has_ended ||
        work->should_stop(work->context, master ? ghz_master_fraction(master) : 0)) {
      return master ? ghz_stopped(error) : GHZ_OK;
    }
    /* Another rank is waiting for a setup, which may not move while this one computes. */
    bool is_busy = false;
    if (self->post.leaving[GHZ_TAG_SETUP] == 0) {
      GHZ_TRY(ghz_worker_step(self->worker, &is_busy, error));
    }
    if (is_busy) {
      self->post.idle_since = 0;
    } else if (self->post.team->size > 1) {
      ghz_post_rest(&self->post);
    }
  }
}

static ghz_status run(farm *self, ghz_error *error)
{
  const ghz_status status = serve(self, error);
  if (status == GHZ_ERROR_MPI) { return status; }
  const int first = self->master ? 1 : 0;
  const int end = self->master ? self->post.team->size : self->has_ended ? 0 : 1;
  self->has_ended = true;
  self->is_sound &= status == GHZ_STOPPED;
  for (int rank = first; rank < end; rank++) {
    GHZ_TRY(ghz_post_send(&self->post, &(ghz_message){rank, GHZ_TAG_END}, error));
  }
  GHZ_TRY(ghz_post_close(&self->post, error));
  if (!self->master || status == GHZ_OK) { return status; }
  const ghz_status secured =
      self->work->secure(self->work->context, status == GHZ_STOPPED ? error : &(ghz_error){""});
  return status == GHZ_STOPPED && secured != GHZ_OK ? secured : status;
}

ghz_status ghz_farm_run(const ghz_team *team, const ghz_work *work, ghz_error *error)
{
  farm self = {work, .post = {team, {take, &self}}, .is_sound = true};
  const ghz_mailbox out = {ghz_post_send, &self.post};
  ghz_status status = ghz_worker_create(work, team->rank, out, &self.worker, error);
  if (status == GHZ_OK && team->rank == 0) {
    status = ghz_master_create(work, team->size, out, &self.master, error);
  }
  status = ghz_team_agree(team, status, error);
  if (status == GHZ_OK) { status = ghz_team_agree(team, run(&self, error), error); }
  ghz_master_destroy(&self.master);
  ghz_worker_destroy(&self.worker);
  return status;
}
