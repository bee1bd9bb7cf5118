/* Least squares for a caller that has not started PETSc. */
#ifndef GHZ_NUMERICS_LEAST_SQUARES_H
#define GHZ_NUMERICS_LEAST_SQUARES_H

#include <ghz/ghz.h>

/* A ghz_least_squares, by the LAPACK routines behind PETSc's dense QR. */
ghz_status ghz_lapack_least_squares(void *context, int rows, int columns, double *a, double *b,
                                    ghz_error *error);

#endif
