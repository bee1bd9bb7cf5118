/* The directory OUTPUT.checkpoint, in which an archive is prepared. It holds
 *
 *   lock          for the one run that may write OUTPUT
 *   manifest      the parameters; without it the rest is void, so it is removed first
 *   journal-A-R   the records that rank R computed in attempt A
 *   commits       an entry for each finished orbit
 *   draft-N       the archive, until it is complete
 *
 * All but the paths are for rank 0 alone. */
#ifndef GHZ_ARCHIVE_CHECKPOINT_H
#define GHZ_ARCHIVE_CHECKPOINT_H

#include "archive/catalogue.h"
#include "archive/journal.h"
#include "archive/lock.h"

#include <ghz/sweep.h>

typedef struct {
  const char *output;
  ghz_lock lock;
  bool has_output, has_manifest;
  bool replaces; /* the sweep began with --overwrite, so the output is no part of it */
  int attempt;   /* this one */
  ghz_path draft;
  uint64_t commit_bytes;
  ghz_journal *commits;
} ghz_checkpoint;

ghz_status ghz_journal_path(const char *output, ghz_place place, ghz_path *path, ghz_error *error);

/* Whether a sweep to this output is running, or has stopped short. */
bool ghz_checkpoint_exists(const char *output);

/* Takes the lock, and refuses, discards or accepts what exists. Close it even after a failure. */
ghz_status ghz_checkpoint_open(ghz_checkpoint *checkpoint, const char *output,
                               ghz_existing existing, ghz_error *error);

/* Refuses a checkpoint of other parameters, and adds its commits to the catalogue. Their records
 * may not have reached the disk: verify them. */
ghz_status ghz_checkpoint_load(ghz_checkpoint *checkpoint, const ghz_layout *layout,
                               ghz_catalogue *catalogue, ghz_error *error);

/* After loading: makes ready for commits. From now on there is something to resume. */
ghz_status ghz_checkpoint_begin(ghz_checkpoint *checkpoint, const ghz_layout *layout,
                                ghz_error *error);

/* Declares finished an orbit whose records have been flushed. Flush `commits` next. */
ghz_status ghz_checkpoint_commit(ghz_checkpoint *checkpoint, ghz_entry entry, ghz_error *error);

/* Removes all but the lock. */
ghz_status ghz_checkpoint_discard(ghz_checkpoint *checkpoint, ghz_error *error);

/* Makes the draft the output, and discards the rest. */
ghz_status ghz_checkpoint_publish(ghz_checkpoint *checkpoint, ghz_error *error);

/* Syncs the commits, removes the draft, and gives up the lock. */
ghz_status ghz_checkpoint_close(ghz_checkpoint *checkpoint, ghz_error *error);

#endif
