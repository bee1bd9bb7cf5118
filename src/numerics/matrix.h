/* The matrix product behind every projection, rotation and Chebyshev operation.
 *
 * It is not BLAS's because the matrices are small, Debian's default BLAS is slow (see
 * benchmarks/kernels.c), and a threaded BLAS need not give the same bits twice. */
#ifndef GHZ_NUMERICS_MATRIX_H
#define GHZ_NUMERICS_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

/* Element (i, j) of each matrix is at i * stride + j, or for `a` at i * a_stride + j * a_step. */
typedef struct {
  size_t rows, inner, columns; /* `columns` is a multiple of GHZ_PADDING */
  const double *a;
  size_t a_stride, a_step;
  const double *b;
  size_t b_stride;
  double *c;
  size_t c_stride;
  bool add;
} ghz_product;

/* c = a b, or c += a b. */
void ghz_multiply(const ghz_product *product);

/* The same on vectors of 2, 4 or 8 doubles, up to the widest that the processor has. */
void ghz_multiply_on(int width, const ghz_product *product);
int ghz_widest_vector(void);

/* c = a b for matrices without gaps. */
void ghz_multiply_dense(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                        double *c);

#endif
