#include "farm/post.h"

#include <math.h>
#include <time.h>

/* Parcels travel as integers, which no MPI library would think of converting. */
#define WORD MPI_UINT64_T

/* The analyser cannot follow a request from one function to another. */
// NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker)
ghz_status ghz_letter_send(const ghz_team *team, ghz_letter *letter, int to, ghz_tag tag,
                           ghz_error *error)
{
  GHZ_TRY_MPI(MPI_Isend(letter->parcel.data, (int)letter->parcel.count, WORD, to, (int)tag,
                        team->comm, &letter->request),
              error);
  letter->is_sent = true;
  return GHZ_OK;
}

ghz_status ghz_letter_reclaim(ghz_letter *letter, ghz_error *error)
{
  if (letter->is_sent) { GHZ_TRY_MPI(MPI_Wait(&letter->request, MPI_STATUS_IGNORE), error); }
  letter->is_sent = false;
  letter->parcel.count = 0;
  return GHZ_OK;
}
// NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker)

/* Open MPI looks for a match before it reads the network, so one probe can miss what has come. */
static ghz_status probe(const ghz_team *team, int from, int tag, int *found, MPI_Status *status,
                        ghz_error *error)
{
  GHZ_TRY_MPI(MPI_Iprobe(from, tag, team->comm, found, status), error);
  if (!*found) { GHZ_TRY_MPI(MPI_Iprobe(from, tag, team->comm, found, status), error); }
  return GHZ_OK;
}

ghz_status ghz_post_collect(const ghz_team *team, ghz_buffer *parcel, ghz_arrival *arrival,
                            ghz_error *error)
{
  arrival->from = -1;
  if (team->size == 1) { return GHZ_OK; }
  int found = 0, count = 0;
  MPI_Status status;
  GHZ_TRY(probe(team, team->rank == 0 ? MPI_ANY_SOURCE : 0, MPI_ANY_TAG, &found, &status, error));
  if (!found) { return GHZ_OK; }
  GHZ_TRY_MPI(MPI_Get_count(&status, WORD, &count), error);
  if (ghz_buffer_resize(parcel, count, error) != GHZ_OK) {
    return GHZ_FAIL(error, GHZ_ERROR_MPI, "out of memory for a message");
  }
  *arrival = (ghz_arrival){status.MPI_SOURCE, (ghz_tag)status.MPI_TAG};
  return ghz_mpi_status(MPI_Recv(parcel->data, count, WORD, status.MPI_SOURCE, status.MPI_TAG,
                                 team->comm, MPI_STATUS_IGNORE),
                        error);
}

ghz_status ghz_post_has_ended(const ghz_team *team, bool *has_ended, ghz_error *error)
{
  int found = 0;
  MPI_Status status;
  GHZ_TRY(probe(team, 0, GHZ_TAG_END, &found, &status, error));
  *has_ended = found;
  return GHZ_OK;
}

ghz_status ghz_post_tally(const ghz_team *team, long *messages, ghz_error *error)
{
  if (team->size == 1) { return GHZ_OK; }
  const long own = *messages;
  return ghz_mpi_status(MPI_Reduce(&own, messages, 1, MPI_LONG, MPI_SUM, 0, team->comm), error);
}

/* MPI's own waiting burns a core. Spin through a short wait; after that, sleep for a fraction of
 * the time already spent, which bounds the delay relative to the wait. */
void ghz_post_rest(double *since)
{
  const double spin = 5e-5, longest = 1e-3, now = MPI_Wtime();
  if (*since == 0) { *since = now; }
  if (now - *since < spin) { return; }
  const struct timespec nap = {.tv_nsec = (long)(1e9 * fmin(spin + (now - *since) / 4, longest))};
  nanosleep(&nap, NULL); /* a signal only shortens it */
}
