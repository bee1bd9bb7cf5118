/* Putting one rank's records in its journal. */
#ifndef GHZ_ARCHIVE_DEPOSIT_H
#define GHZ_ARCHIVE_DEPOSIT_H

#include "archive/catalogue.h"
#include "archive/journal.h"

typedef struct {
  const ghz_layout *layout;
  ghz_place start;
  ghz_journal *journal;
} ghz_deposit;

ghz_status ghz_deposit_open(ghz_deposit *deposit, const ghz_layout *layout, const char *output,
                            int attempt, int rank, ghz_error *error);

ghz_status ghz_deposit_multipole(ghz_deposit *deposit, ghz_shape shape, int l, ghz_buffer *record,
                                 ghz_place *place, ghz_error *error);

/* These end an orbit, and give the entry to commit. places[l + 1] is that of the multipole l, and
 * places[0] is filled in. */
ghz_status ghz_deposit_summary(ghz_deposit *deposit, double r0, ghz_shape shape,
                               ghz_buffer *summary, ghz_place *places, ghz_entry *entry,
                               ghz_error *error);
ghz_status ghz_deposit_failure(ghz_deposit *deposit, double r0, const char *cause, ghz_entry *entry,
                               ghz_error *error);

#endif
