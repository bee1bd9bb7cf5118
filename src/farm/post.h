/* Messages between the master and a worker. Sending never blocks, and waiting frees the core. */
#ifndef GHZ_FARM_POST_H
#define GHZ_FARM_POST_H

#include "base/buffer.h"
#include "farm/team.h"

#include <stdbool.h>

/* GHZ_TAG_END is the master's last message to each worker. A worker sends it to end the farm. */
typedef enum { GHZ_TAG_BATCH, GHZ_TAG_END } ghz_tag;

/* One message on its way. */
typedef struct {
  ghz_buffer parcel;
  MPI_Request request;
  bool is_sent;
} ghz_letter;

/* Sends letter->parcel, which must then be left alone until it is reclaimed. */
ghz_status ghz_letter_send(const ghz_team *team, ghz_letter *letter, int to, ghz_tag tag,
                           ghz_error *error);

/* Waits until the letter has left, so that it can be used again or released. */
ghz_status ghz_letter_reclaim(ghz_letter *letter, ghz_error *error);

/* A message that has arrived; `from` is -1 if none has. */
typedef struct {
  int from;
  ghz_tag tag;
} ghz_arrival;

/* Receives the next message from anyone, if there is one. */
ghz_status ghz_post_collect(const ghz_team *team, ghz_buffer *parcel, ghz_arrival *arrival,
                            ghz_error *error);

/* Whether the master has sent GHZ_TAG_END, behind however many orders. */
ghz_status ghz_post_has_ended(const ghz_team *team, bool *has_ended, ghz_error *error);

/* Collective, after the master's GHZ_TAG_END: on rank 0, replaces `messages` by its sum over all
 * ranks. It spares the master a farewell from each worker. */
ghz_status ghz_post_tally(const ghz_team *team, long *messages, ghz_error *error);

/* Call after each fruitless poll. `since` is 0 when a wait begins. */
void ghz_post_rest(double *since);

#endif
