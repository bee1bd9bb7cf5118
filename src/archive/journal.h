/* A file that only grows. What has been flushed survives the death of the process, and within about
 * a second that of the node. */
#ifndef GHZ_ARCHIVE_JOURNAL_H
#define GHZ_ARCHIVE_JOURNAL_H

#include "archive/files.h"

#include <stdint.h>

typedef struct ghz_journal ghz_journal;

/* Creates the file if need be, and appends from `length`, dropping whatever lies beyond. */
ghz_status ghz_journal_open(const char *path, uint64_t length, ghz_journal **journal,
                            ghz_error *error);

/* Where the next byte will go. */
uint64_t ghz_journal_length(const ghz_journal *journal);

ghz_status ghz_journal_append(ghz_journal *journal, const void *data, size_t bytes,
                              ghz_error *error);
ghz_status ghz_journal_flush(ghz_journal *journal, ghz_error *error);

/* Call often: it starts a background sync when one is due. The next flush reports a failure. */
void ghz_journal_tend(ghz_journal *journal);

/* Drops what has not been flushed. Accepts NULL, and frees the journal even if it fails. */
ghz_status ghz_journal_close(ghz_journal **journal, bool syncs, ghz_error *error);

#endif
