/* A radius of Schwarzschild spacetime. M = 1. */
#ifndef GHZ_SCHWARZSCHILD_BACKGROUND_RADIUS_H
#define GHZ_SCHWARZSCHILD_BACKGROUND_RADIUS_H

#include "spacetime/geodesic.h"

#define GHZ_HORIZON 2.0

/* A radius, with what the operators need of it. */
typedef struct {
  double r, inverse, f;
} ghz_radius;

static inline ghz_radius ghz_radius_at(double r) { return (ghz_radius){r, 1 / r, (r - 2) / r}; }

static inline double ghz_tortoise(double r) { return r + 2 * log((r - 2) / 2); }

/* r*(r0 + offset) - r*(r0), without cancellation. */
static inline double ghz_tortoise_from(double r0, double offset)
{
  return offset + 2 * log1p(offset / (r0 - 2));
}

#endif
