/* Scratch memory for one task: taken piece by piece, and given back all at once. */
#ifndef GHZ_BASE_ARENA_H
#define GHZ_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
  struct ghz_arena_block *newest;
  bool exhausted; /* a request has failed, so that one test serves several requests */
} ghz_arena;

/* Aligned for any vector instruction, and not initialised. NULL if memory has run out. */
void *ghz_arena_take(ghz_arena *arena, size_t bytes);
void *ghz_arena_take_zeros(ghz_arena *arena, size_t bytes);
#define GHZ_TAKE(arena, type, count) ((type *)ghz_arena_take(arena, sizeof(type) * (size_t)(count)))
#define GHZ_ZEROS(arena, type, count)                                                              \
  ((type *)ghz_arena_take_zeros(arena, sizeof(type) * (size_t)(count)))

/* Takes everything back, but keeps memory for the next task. */
void ghz_arena_reset(ghz_arena *arena);
void ghz_arena_release(ghz_arena *arena);

#endif
