/* Writing an archive from a catalogue. */
#ifndef GHZ_ARCHIVE_WRITER_H
#define GHZ_ARCHIVE_WRITER_H

#include "archive/sources.h"

typedef struct {
  ghz_sources *sources;
  ghz_checkpoint *checkpoint; /* these two are rank 0's */
  ghz_writing writing;
  MPI_Info hints;
  bool (*should_stop)(void *context); /* may be NULL */
  void *context;
} ghz_write_request;

/* Surveys the sources, writes the draft, publishes it and discards the checkpoint.
 *
 * Collective; every rank gets the same status and message, but for GHZ_ERROR_MPI, which a failed
 * parallel write also gives. GHZ_ERROR_NUMERICAL if the archive was written, and records failed
 * orbits. `error` must not be NULL. */
ghz_status ghz_archive_write(const ghz_write_request *request, ghz_error *error);

#endif
