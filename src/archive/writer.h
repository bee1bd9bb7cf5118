/* Writing an archive from a catalogue. */
#ifndef GHZ_ARCHIVE_WRITER_H
#define GHZ_ARCHIVE_WRITER_H

#include "archive/checkpoint.h"
#include "archive/sources.h"
#include "farm/team.h"

/* May be {0}. */
typedef struct {
  bool (*should_stop)(void *context);
  void *context;
} ghz_watch;

/* Writes the draft, publishes it and discards the checkpoint, which only rank 0 has. The catalogue
 * must be sorted, and the same on all ranks.
 *
 * Collective; every rank gets the same status and message, but for GHZ_ERROR_MPI, which a failed
 * parallel write also gives. GHZ_ERROR_NUMERICAL if the archive was written, and records failed
 * orbits. `error` must not be NULL. */
ghz_status ghz_archive_write(const ghz_team *team, ghz_checkpoint *checkpoint, ghz_sources *sources,
                             const ghz_catalogue *catalogue, ghz_watch watch, ghz_error *error);

#endif
