/* Bytes that only grow. What has been flushed survives the death of the process, and within about
 * a second that of the node.
 *
 * Creating and removing files is what a parallel file system does worst, so many journals can share
 * one. Each then has a lane: every so many'th mebibyte of the file. */
#ifndef GHZ_ARCHIVE_JOURNAL_JOURNAL_H
#define GHZ_ARCHIVE_JOURNAL_JOURNAL_H

#include "archive/files.h"
#include "base/buffer.h"

#include <aio.h>
#include <stdint.h>

/* Set the first group, and leave the rest zero. The file is opened when it is first needed; if that
 * is to read it, it cannot be written. */
typedef struct {
  ghz_path path;
  int lane, lanes;
  uint64_t written; /* what lies beyond will be overwritten */

  bool is_open, is_unsynced, is_syncing;
  int file, sync_errno;
  double last_sync;
  struct aiocb sync;
  ghz_buffer buffer;
  size_t buffered;
} ghz_journal;

/* Gives room for so many bytes, to be filled at once. */
ghz_status ghz_journal_extend(ghz_journal *journal, size_t bytes, char **room, ghz_error *error);
ghz_status ghz_journal_flush(ghz_journal *journal, ghz_error *error);

/* Call often: it starts a background sync when one is due. The next flush reports a failure. */
void ghz_journal_tend(ghz_journal *journal);

/* Whether all the bytes could be read. */
bool ghz_journal_read(ghz_journal *journal, uint64_t offset, void *data, size_t bytes);

/* Drops what has not been flushed. */
ghz_status ghz_journal_close(ghz_journal *journal, bool syncs, ghz_error *error);

#endif
