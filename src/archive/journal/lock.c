#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for flock
#include "archive/journal/lock.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* Ranks outlive a killed mpirun by about a second, so wait longer than that for a lock. */
enum { TRIES = 60, NANOSECONDS_A_TRY = 50000000 };

/* The lock file holds "<host> process <id>". */
typedef struct {
  char text[320];
  size_t id_at;
} owner;

static owner this_process(void)
{
  char host[256] = "";
  if (gethostname(host, sizeof host - 1) != 0) { strcpy(host, "unknown host"); }
  owner self = {0};
  self.id_at = snprintf(self.text, sizeof self.text, "%s process ", host);
  snprintf(self.text + self.id_at, sizeof self.text - self.id_at, "%ld", (long)getpid());
  return self;
}

/* All that can be known where files cannot be locked: whether the owner is alive on this host. */
static bool is_alive_here(const owner *other, const owner *self)
{
  if (strncmp(other->text, self->text, self->id_at) != 0) { return false; }
  const long id = strtol(other->text + self->id_at, NULL, 10);
  return id > 0 && id != getpid() && (kill((pid_t)id, 0) == 0 || errno == EPERM);
}

static bool is_ours(const ghz_lock *lock, const owner *self, owner *other)
{
  const bool is_locked = flock(lock->file, LOCK_EX | LOCK_NB) == 0;
  const bool is_refused = !is_locked && (errno == EWOULDBLOCK || errno == EINTR);
  *other = (owner){0};
  if (pread(lock->file, other->text, sizeof other->text - 1, 0) <= 0) {
    strcpy(other->text, "owner unknown");
  }
  if (is_refused || (!is_locked && is_alive_here(other, self))) { return false; }
  /* The last owner may have removed the file between our opening it and locking it. */
  struct stat held, named;
  return fstat(lock->file, &held) == 0 && stat(lock->path.text, &named) == 0 &&
         held.st_ino == named.st_ino;
}

static ghz_status try_lock(ghz_lock *lock, const owner *self, owner *other, ghz_error *error)
{
  if (mkdir(lock->directory.text, 0777) != 0 && errno != EEXIST) {
    return GHZ_FILE_FAIL("create", lock->directory.text, error);
  }
  lock->file = open(lock->path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock->file < 0) {
    return errno == ENOENT ? GHZ_OK : GHZ_FILE_FAIL("create", lock->path.text, error);
  }
  lock->is_held = is_ours(lock, self, other);
  if (!lock->is_held) { close(lock->file); }
  return GHZ_OK;
}

ghz_status ghz_lock_acquire(ghz_lock *lock, const char *directory, const char *output,
                            ghz_error *error)
{
  GHZ_TRY(ghz_path_format(&lock->directory, error, "%s", directory));
  GHZ_TRY(ghz_path_format(&lock->path, error, "%s/lock", directory));
  const owner self = this_process();
  owner other = {.text = "owner unknown"};
  for (int i = 0; i < TRIES; i++) {
    GHZ_TRY(try_lock(lock, &self, &other, error));
    if (lock->is_held) {
      return ghz_file_write(lock->file, lock->path.text, self.text, sizeof self.text, error);
    }
    nanosleep(&(struct timespec){.tv_nsec = NANOSECONDS_A_TRY}, NULL);
  }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "another run (%s) is writing %s", other.text, output);
}

void ghz_lock_release(ghz_lock *lock)
{
  if (!lock->is_held) { return; }
  /* What cannot be removed does no harm: the next run takes it over. */
  unlink(lock->path.text);
  close(lock->file);
  rmdir(lock->directory.text);
  lock->is_held = false;
}
