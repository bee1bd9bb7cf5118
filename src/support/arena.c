#define _DEFAULT_SOURCE // NOLINT(*-reserved-identifier,cert-dcl*): for madvise
#include "support/arena.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, SMALLEST_BLOCK = 1 << 18, HUGE_PAGE = 1 << 21 };

typedef struct ghz_arena_block {
  struct ghz_arena_block *older;
  size_t size, used;
  _Alignas(ALIGNMENT) char bytes[];
} block;

/* A rank that has one orbit to do would otherwise spend much of its time on page faults. */
static block *large_block(size_t least)
{
  const size_t size = (least / HUGE_PAGE + 4) * HUGE_PAGE;
  block *fresh = aligned_alloc(HUGE_PAGE, size);
  if (!fresh) { return NULL; }
#ifdef MADV_HUGEPAGE
  (void)madvise(fresh, size, MADV_HUGEPAGE);
#endif
  fresh->size = size - sizeof *fresh;
  return fresh;
}

static block *small_block(void)
{
  block *fresh = aligned_alloc(ALIGNMENT, sizeof *fresh + SMALLEST_BLOCK);
  if (fresh) { fresh->size = SMALLEST_BLOCK; }
  return fresh;
}

void *ghz_arena_take(ghz_arena *arena, size_t bytes)
{
  bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  block *newest = arena->newest;
  if (!newest || newest->size - newest->used < bytes) {
    /* Doubling lets the newest block alone serve a whole task after a few resets. */
    newest = !newest && bytes <= SMALLEST_BLOCK
                 ? small_block()
                 : large_block(bytes + (newest ? 2 * newest->size : 0));
    if (!newest) {
      arena->exhausted = true;
      return NULL;
    }
    newest->older = arena->newest;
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
