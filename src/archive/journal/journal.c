#include "archive/journal/journal.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { STRETCH_BYTES = 1 << 20, BUFFER_BYTES = 1 << 18 };
static const double seconds_between_syncs = 1;

static bool open_file(ghz_journal *journal, int how)
{
  if (!journal->is_open) {
    journal->file = open(journal->path.text, how | O_CLOEXEC, 0666);
    journal->last_sync = ghz_now();
  }
  return journal->is_open = journal->file >= 0;
}

/* Where a byte of the lane is in the file. Cuts `bytes` short at the end of its stretch. */
static off_t locate(const ghz_journal *journal, uint64_t offset, size_t *bytes)
{
  const size_t within = offset % STRETCH_BYTES;
  if (*bytes > STRETCH_BYTES - within) { *bytes = STRETCH_BYTES - within; }
  return (off_t)((offset - within) * journal->lanes + (size_t)journal->lane * STRETCH_BYTES +
                 within);
}

static ghz_status report_sync(const ghz_journal *journal, ghz_error *error)
{
  errno = journal->sync_errno;
  return errno == 0 || errno == EINVAL ? GHZ_OK : GHZ_FILE_FAIL("write", journal->path.text, error);
}

ghz_status ghz_journal_flush(ghz_journal *journal, ghz_error *error)
{
  GHZ_TRY(report_sync(journal, error));
  for (size_t done = 0, piece = 0; (piece = journal->buffered - done) > 0; done += piece) {
    if (!open_file(journal, O_RDWR | O_CREAT) ||
        lseek(journal->file, locate(journal, journal->written + done, &piece), SEEK_SET) < 0) {
      return GHZ_FILE_FAIL("create", journal->path.text, error);
    }
    journal->is_unsynced = true;
    GHZ_TRY(ghz_file_write(journal->file, journal->path.text, (char *)journal->buffer.data + done,
                           piece, error));
  }
  journal->written += journal->buffered;
  journal->buffered = journal->buffer.count = 0;
  return GHZ_OK;
}

ghz_status ghz_journal_extend(ghz_journal *journal, size_t bytes, char **room, ghz_error *error)
{
  if (journal->buffered + bytes > BUFFER_BYTES) { GHZ_TRY(ghz_journal_flush(journal, error)); }
  GHZ_TRY(
      ghz_buffer_resize(&journal->buffer, (journal->buffered + bytes) / sizeof(double) + 1, error));
  *room = (char *)journal->buffer.data + journal->buffered;
  journal->buffered += bytes;
  return GHZ_OK;
}

bool ghz_journal_read(ghz_journal *journal, uint64_t offset, void *data, size_t bytes)
{
  for (size_t done = 0, piece = 0; (piece = bytes - done) > 0;) {
    if (!open_file(journal, O_RDONLY)) { return false; }
    const off_t at = locate(journal, offset + done, &piece);
    const ssize_t got = pread(journal->file, (char *)data + done, piece, at);
    if (got == 0 || (got < 0 && errno != EINTR)) { return false; }
    if (got > 0) { done += got; }
  }
  return true;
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
  if (!journal->is_unsynced) { return; }
  if (ghz_now() - journal->last_sync < seconds_between_syncs || is_still_syncing(journal)) {
    return;
  }
  journal->sync =
      (struct aiocb){.aio_fildes = journal->file, .aio_sigevent.sigev_notify = SIGEV_NONE};
  journal->is_syncing = aio_fsync(O_DSYNC, &journal->sync) == 0;
  if (!journal->is_syncing && fdatasync(journal->file) != 0) { journal->sync_errno = errno; }
  journal->is_unsynced = false;
  journal->last_sync = ghz_now();
}

ghz_status ghz_journal_close(ghz_journal *journal, bool syncs, ghz_error *error)
{
  ghz_buffer_release(&journal->buffer);
  if (!journal->is_open) { return GHZ_OK; }
  const struct aiocb *const pending[] = {&journal->sync};
  while (is_still_syncing(journal)) { aio_suspend(pending, 1, NULL); }
  if (syncs && journal->is_unsynced && fdatasync(journal->file) != 0) {
    journal->sync_errno = errno;
  }
  if (close(journal->file) != 0) { journal->sync_errno = errno; }
  journal->is_open = journal->is_unsynced = false;
  return report_sync(journal, error);
}
