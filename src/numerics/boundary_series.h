/* Series solutions of a ghz_ode at its singular points, from which the integrators start.
 *
 * Each function gives derivatives 0..count-1 at x, for count <= GHZ_DERIVATIVES, to be multiplied
 * by 2^exponent. It returns false if the series does not reach rounding level there, or loses
 * digits to cancellation. */
#ifndef GHZ_NUMERICS_BOUNDARY_SERIES_H
#define GHZ_NUMERICS_BOUNDARY_SERIES_H

#include "numerics/ode.h"

#include <stdbool.h>

/* The solution that is analytic at x = 0, where p2 vanishes, with y(0) = 1. */
bool ghz_series_at_zero(const ghz_ode *ode, double x, int count, ghz_complex *d, int *exponent);

/* The solution x^power (1 + a_1/x + ...), which may be only asymptotic. */
bool ghz_series_at_infinity(const ghz_ode *ode, int power, ghz_complex x, int count, ghz_complex *d,
                            int *exponent);

#endif
