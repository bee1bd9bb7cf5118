/* A circular equatorial geodesic, and the radii of its black hole. M = 1, and the spin a is
 * negative for a retrograde orbit. At a = 0 each formula is Schwarzschild's, to the last bit. */
#ifndef GHZ_SPACETIME_GEODESIC_H
#define GHZ_SPACETIME_GEODESIC_H

#include "numerics/scalar.h"

#include <ghz/orbit.h>

typedef struct {
  double spin, r0;
  double omega;                  /* d phi / dt */
  double ut;                     /* dt / d tau */
  double energy, momentum;       /* per unit mass */
  double horizon, inner_horizon; /* r+ and r- */
  double kappa;                  /* (r+ - r-) / 2 = sqrt(1 - a^2) */
} ghz_geodesic;

ghz_geodesic ghz_geodesic_of(double spin, double r0);

/* Delta = (r - r+)(r - r-) */
static inline double ghz_delta(const ghz_geodesic *g, double r)
{
  return (r - g->horizon) * (r - g->inner_horizon);
}

/* Omega r* - r#, so that a mode goes as exp(i m (phi - Omega t + lag)). */
double ghz_lag(const ghz_geodesic *g, double r);

/* lag(r0 + offset) - lag(r0), without cancellation. */
double ghz_lag_from(const ghz_geodesic *g, double offset);

#endif
