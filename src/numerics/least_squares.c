#include "numerics/least_squares.h"

#include "base/error.h"

/* Declared here, since petscblaslapack.h would bring in MPI. Fortran takes the length of a string
 * as a last argument. */
void dgels_(const char *transpose, const int *rows, const int *columns, const int *sides, double *a,
            const int *a_rows, double *b, const int *b_rows, double *work, const int *work_length,
            int *info, size_t transpose_length);

ghz_status ghz_lapack_least_squares(void *context, int rows, int columns, double *a, double *b,
                                    ghz_error *error)
{
  (void)context;
  enum { WORK = 64 };
  const int one = 1, work_length = WORK;
  double work[WORK];
  int info = 0;
  dgels_("N", &rows, &columns, &one, a, &rows, b, &rows, work, &work_length, &info, 1);
  if (info != 0) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "LAPACK's dgels failed with %d", info);
  }
  return GHZ_OK;
}
