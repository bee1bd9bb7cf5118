/* How many ranks trouble the file system. benchmarks/simulate/replay.c uses these too. */
#ifndef GHZ_ARCHIVE_SHARING_H
#define GHZ_ARCHIVE_SHARING_H

#include <math.h>
#include <stdbool.h>

enum { GHZ_FEW_RANKS_MOST = 16, GHZ_SHARE_BYTES_MOST = 32 << 20 };

/* The journals in one file: 64 is about a node. */
static inline int ghz_lanes_for(int ranks)
{
  return ranks <= GHZ_FEW_RANKS_MOST ? 1 : ranks < 64 ? ranks : 64;
}

/* The ranks that open the archive and write it: no more than have a whole share each. */
static inline int ghz_writers_for(int ranks, double bytes)
{
  return (int)fmin(fmin(ranks, 512), fmax(GHZ_FEW_RANKS_MOST, ceil(bytes / GHZ_SHARE_BYTES_MOST)));
}

static inline bool ghz_is_writer(int writers, int rank, int ranks)
{
  return (long)rank * writers % ranks < writers;
}

#endif
