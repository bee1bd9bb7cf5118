/* Sole use of a directory, by a lock that dies with its process. */
#ifndef GHZ_ARCHIVE_JOURNAL_LOCK_H
#define GHZ_ARCHIVE_JOURNAL_LOCK_H

#include "archive/files.h"

/* Starts as {0}. */
typedef struct {
  bool is_held;
  int file;
  ghz_path directory, path;
} ghz_lock;

/* Creates the directory if need be. `output` is what messages call the thing locked. */
ghz_status ghz_lock_acquire(ghz_lock *lock, const char *directory, const char *output,
                            ghz_error *error);

/* Also removes the directory, if nothing else is in it. */
void ghz_lock_release(ghz_lock *lock);

#endif
