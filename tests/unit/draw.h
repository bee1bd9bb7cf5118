/* Seeded random choices, the same on every machine. */
#ifndef GHZ_TESTS_DRAW_H
#define GHZ_TESTS_DRAW_H

#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define DRAW_FROM(seed, array) ((array)[draw_below(seed, COUNT(array))])

/* Knuth's linear congruential generator. Its low bits are poor, so the high ones are mixed in. */
static inline uint64_t draw_bits(uint64_t *seed)
{
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return *seed ^ *seed >> 32;
}

static inline int draw_below(uint64_t *seed, int limit)
{
  return (int)((draw_bits(seed) >> 32) % (uint64_t)limit);
}

#endif
