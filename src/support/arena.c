#include "support/arena.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64, SMALLEST_BLOCK = 1 << 18 };

typedef struct ghz_arena_block {
  struct ghz_arena_block *older;
  size_t size, used;
  _Alignas(ALIGNMENT) char bytes[];
} block;

void *ghz_arena_take(ghz_arena *arena, size_t bytes)
{
  bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  block *newest = arena->newest;
  if (!newest || newest->size - newest->used < bytes) {
    /* Doubling lets the newest block alone serve a whole task after a few resets. */
    const size_t size = bytes + (newest ? 2 * newest->size : SMALLEST_BLOCK);
    newest = aligned_alloc(ALIGNMENT, sizeof *newest + size);
    if (!newest) {
      arena->exhausted = true;
      return NULL;
    }
    newest->older = arena->newest;
    newest->size = size;
    newest->used = 0;
    arena->newest = newest;
  }
  newest->used += bytes;
  return newest->bytes + newest->used - bytes;
}

void *ghz_arena_take_zeros(ghz_arena *arena, size_t bytes)
{
  void *piece = ghz_arena_take(arena, bytes);
  return piece ? memset(piece, 0, bytes) : NULL;
}

static void free_blocks(block *newest)
{
  while (newest) {
    block *older = newest->older;
    free(newest);
    newest = older;
  }
}

void ghz_arena_reset(ghz_arena *arena)
{
  arena->exhausted = false;
  if (!arena->newest) { return; }
  free_blocks(arena->newest->older);
  arena->newest->older = NULL;
  arena->newest->used = 0;
}

void ghz_arena_release(ghz_arena *arena)
{
  free_blocks(arena->newest);
  *arena = (ghz_arena){0};
}
