/* Elapsed time, where MPI's clock may not be running. */
#ifndef GHZ_BASE_CLOCK_H
#define GHZ_BASE_CLOCK_H

#include <time.h>

/* In seconds, from an arbitrary start. */
static inline double ghz_now(void)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#endif
