/* The master's choices: which rank does what next. No MPI.
 *
 * Jobs are opened dearest first. A batch costs a fixed share of what is still to be ordered, so
 * batches are whole jobs while plenty remain, and shrink to single tasks at the end. */
#ifndef GHZ_FARM_SCHEDULE_H
#define GHZ_FARM_SCHEDULE_H

#include "farm/batch.h"

typedef struct ghz_schedule ghz_schedule;

/* `most_out` is the most batches that are ever out at once. */
ghz_status ghz_schedule_create(const ghz_work *work, int ranks, int most_out,
                               ghz_schedule **schedule, ghz_error *error);
void ghz_schedule_destroy(ghz_schedule **schedule);

/* Writes the next order for a rank, which must obey its orders in turn. The order is empty if there
 * is nothing for that rank until another report comes. */
ghz_status ghz_schedule_next(ghz_schedule *schedule, int rank, ghz_buffer *order, ghz_error *error);

/* Takes a report, and records the job if that ended it. */
ghz_status ghz_schedule_report(ghz_schedule *schedule, const ghz_buffer *report, ghz_error *error);

bool ghz_schedule_is_done(const ghz_schedule *schedule);
double ghz_schedule_fraction(const ghz_schedule *schedule);

#endif
