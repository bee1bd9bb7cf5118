/* Scratch memory for sampling the modes of one orbit in turn. */
#ifndef GHZ_SPACETIME_SAMPLER_H
#define GHZ_SPACETIME_SAMPLER_H

#include "base/arena.h"
#include "numerics/chebyshev.h"

#include <ghz/fields.h>
#include <stdlib.h>

/* Starts as {0}. */
struct ghz_sampler {
  ghz_arena arena;
  ghz_chebyshev *grid;
};

static inline void ghz_sampler_release(ghz_sampler *sampler)
{
  ghz_arena_release(&sampler->arena);
  free(sampler->grid);
  sampler->grid = NULL;
}

#endif
