/* Running the farm over the wanted orbits, and committing each as it ends. */
#include "sweep/jobs.h"
#include "sweep/state.h"

#include <string.h>

static bool should_stop(void *context, double fraction)
{
  ghz_jobs *jobs = context;
  ghz_sweep_state *sweep = jobs->owner;
  ghz_journal_tend(jobs->deposit.journal);
  if (sweep->checkpoint.commits) { ghz_journal_tend(sweep->checkpoint.commits); }
  sweep->fraction = fraction;
  return ghz_sweep_should_stop(sweep);
}

static ghz_status commit(void *context, int job, const double *result, ghz_error *error)
{
  (void)job;
  ghz_sweep_state *sweep = ((ghz_jobs *)context)->owner;
  ghz_entry entry;
  memcpy(&entry, result, sizeof entry);
  GHZ_TRY(ghz_checkpoint_commit(&sweep->checkpoint, entry, error));
  return ghz_catalogue_add(&sweep->finished, &entry, error);
}

static ghz_status flush_commits(void *context, ghz_error *error)
{
  const ghz_sweep_state *sweep = ((ghz_jobs *)context)->owner;
  return ghz_journal_flush(sweep->checkpoint.commits, error);
}

static ghz_status prepare(ghz_sweep_state *sweep, ghz_jobs *jobs, ghz_work *work, ghz_error *error)
{
  int attempt = sweep->checkpoint.attempt;
  GHZ_TRY(ghz_team_broadcast(&sweep->team, &attempt, sizeof attempt, error));
  GHZ_TRY(ghz_deposit_open(&jobs->deposit, &sweep->layout, sweep->output, attempt, sweep->team.rank,
                           error));
  GHZ_TRY(ghz_jobs_begin(jobs, work, error));
  work->should_stop = should_stop;
  work->record = commit;
  work->secure = flush_commits;
  return GHZ_OK;
}

ghz_status ghz_sweep_compute(ghz_sweep_state *sweep, ghz_error *error)
{
  ghz_jobs jobs = {.radii = sweep->wanted.data,
                   .count = (int)sweep->wanted.count,
                   .host = sweep->host,
                   .owner = sweep};
  ghz_work work;
  ghz_status status = ghz_team_agree(&sweep->team, prepare(sweep, &jobs, &work, error), error);
  if (status == GHZ_OK) { status = ghz_farm_run(&sweep->team, &work, error); }
  ghz_jobs_release(&jobs);
  if (status == GHZ_OK) {
    /* The archive is about to be synced in the journals' place. */
    status = ghz_journal_close(&jobs.deposit.journal, false, error);
  } else {
    ghz_journal_close(&jobs.deposit.journal, true, NULL); /* a resumed run verifies it anyway */
  }
  return ghz_team_agree(&sweep->team, status, error);
}
