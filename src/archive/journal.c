#include "archive/journal.h"

#include <aio.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BUFFER_BYTES = 1 << 18 };
static const double seconds_between_syncs = 1;

struct ghz_journal {
  ghz_path path;
  int file;
  uint64_t written, synced; /* bytes; `synced` counts a sync that is under way */
  double last_sync;
  bool is_syncing;
  struct aiocb sync;
  int sync_errno;
  size_t buffered;
  char buffer[BUFFER_BYTES];
};

static double now(void)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

ghz_status ghz_journal_open(const char *path, uint64_t length, ghz_journal **journal,
                            ghz_error *error)
{
  ghz_journal *self = *journal = calloc(1, sizeof *self);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  self->file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  self->written = self->synced = length;
  self->last_sync = now();
  /* Truncating to 0 would make ext4 write the whole file out when it is closed. */
  const off_t end = self->file < 0 ? -1 : lseek(self->file, 0, SEEK_END);
  const bool is_ready =
      end == (off_t)length || (end >= 0 && ftruncate(self->file, (off_t)length) == 0 &&
                               lseek(self->file, (off_t)length, SEEK_SET) >= 0);
  const ghz_status status = is_ready ? ghz_path_format(&self->path, error, "%s", path)
                                     : GHZ_FILE_FAIL("create", path, error);
  if (status != GHZ_OK) { ghz_journal_close(journal, false, NULL); }
  return status;
}

uint64_t ghz_journal_length(const ghz_journal *journal)
{
  return journal->written + journal->buffered;
}

static ghz_status report_sync(const ghz_journal *journal, ghz_error *error)
{
  errno = journal->sync_errno;
  return errno == 0 || errno == EINVAL ? GHZ_OK : GHZ_FILE_FAIL("write", journal->path.text, error);
}

ghz_status ghz_journal_flush(ghz_journal *journal, ghz_error *error)
{
  GHZ_TRY(report_sync(journal, error));
  GHZ_TRY(
      ghz_file_write(journal->file, journal->path.text, journal->buffer, journal->buffered, error));
  journal->written += journal->buffered;
  journal->buffered = 0;
  return GHZ_OK;
}

ghz_status ghz_journal_append(ghz_journal *journal, const void *data, size_t bytes,
                              ghz_error *error)
{
  for (size_t done = 0; done < bytes;) {
    if (journal->buffered == BUFFER_BYTES) { GHZ_TRY(ghz_journal_flush(journal, error)); }
    const size_t room = BUFFER_BYTES - journal->buffered;
    const size_t piece = bytes - done < room ? bytes - done : room;
    memcpy(journal->buffer + journal->buffered, (const char *)data + done, piece);
    journal->buffered += piece;
    done += piece;
  }
  return GHZ_OK;
}

static bool is_still_syncing(ghz_journal *journal)
{
  if (!journal->is_syncing) { return false; }
  const int outcome = aio_error(&journal->sync);
  if (outcome == EINPROGRESS) { return true; }
  if (aio_return(&journal->sync) != 0) { journal->sync_errno = outcome; }
  journal->is_syncing = false;
  return false;
}

void ghz_journal_tend(ghz_journal *journal)
{
  if (journal->synced == journal->written) { return; }
  if (now() - journal->last_sync < seconds_between_syncs || is_still_syncing(journal)) { return; }
  journal->sync =
      (struct aiocb){.aio_fildes = journal->file, .aio_sigevent.sigev_notify = SIGEV_NONE};
  journal->is_syncing = aio_fsync(O_DSYNC, &journal->sync) == 0;
  if (!journal->is_syncing && fdatasync(journal->file) != 0) { journal->sync_errno = errno; }
  journal->synced = journal->written;
  journal->last_sync = now();
}

ghz_status ghz_journal_close(ghz_journal **journal, bool syncs, ghz_error *error)
{
  ghz_journal *self = *journal;
  if (!self) { return GHZ_OK; }
  const struct aiocb *const pending[] = {&self->sync};
  while (is_still_syncing(self)) { aio_suspend(pending, 1, NULL); }
  if (syncs && self->synced < self->written && fdatasync(self->file) != 0) {
    self->sync_errno = errno;
  }
  if (self->file >= 0 && close(self->file) != 0) { self->sync_errno = errno; }
  const ghz_status status = report_sync(self, error);
  free(self);
  *journal = NULL;
  return status;
}
