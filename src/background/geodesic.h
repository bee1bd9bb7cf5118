/* A circular geodesic of Schwarzschild spacetime, and a place in that spacetime. M = 1. */
#ifndef GHZ_BACKGROUND_GEODESIC_H
#define GHZ_BACKGROUND_GEODESIC_H

#include "numerics/scalar.h"

#define GHZ_HORIZON 2.0
#define GHZ_LIGHT_RING 3.0

typedef struct {
  double r0;
  double omega;            /* d phi / dt */
  double ut;               /* dt / d tau */
  double energy, momentum; /* per unit mass */
} ghz_geodesic;

static inline ghz_geodesic ghz_circular_geodesic(double r0)
{
  const double ut = sqrt(r0 / (r0 - 3));
  return (ghz_geodesic){r0, 1 / (r0 * sqrt(r0)), ut, ut * (r0 - 2) / r0, ut * sqrt(r0)};
}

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
