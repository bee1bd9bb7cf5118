/* Complex least squares by Householder reflections, which keep to the band of the matrix. */
#ifndef GHZ_NUMERICS_BANDED_H
#define GHZ_NUMERICS_BANDED_H

#include "numerics/scalar.h"

/* A column has `height` real parts, a multiple of GHZ_LANES, and then its imaginary parts. Outside
 * its rows from `begin` up to `end` it is zero. */
typedef struct {
  size_t height, unknowns, sides;
  double *columns; /* of the unknowns, then of the right-hand sides, then one more for scratch */
  const size_t *begin, *end;
} ghz_banded;

/* Gives x[side][unknown], and overwrites the columns. The matrix must have full rank. */
void ghz_banded_least_squares(const ghz_banded *problem, ghz_complex *x);

#endif
