#include "numerics/matrix.h"

#include "numerics/lanes.h"

/* One tile of c, which stays in registers: `height` rows by `width` vectors, both constants. */
GHZ_INLINE void tile(const ghz_product *p, size_t row, size_t column, size_t height, size_t width)
{
  ghz_lanes sum[4][4] = {{{0}}};
  const double *a = p->a + row * p->a_stride, *b = p->b + column;
  for (size_t k = 0; k < p->inner; k++, a += p->a_step, b += p->b_stride) {
    GHZ_UNROLL
    for (size_t i = 0; i < height; i++) {
      GHZ_UNROLL
      for (size_t j = 0; j < width; j++) {
        sum[i][j] += a[i * p->a_stride] * ((const ghz_lanes *)b)[j];
      }
    }
  }
  GHZ_UNROLL
  for (size_t i = 0; i < height; i++) {
    ghz_lanes *c = (ghz_lanes *)(p->c + (row + i) * p->c_stride + column);
    GHZ_UNROLL
    for (size_t j = 0; j < width; j++) {
      if (p->add) { sum[i][j] += c[j]; }
      c[j] = sum[i][j];
    }
  }
}

GHZ_INLINE void strip(const ghz_product *p, size_t column, size_t width)
{
  size_t row = 0;
  for (; row + 4 <= p->rows; row += 4) { tile(p, row, column, 4, width); }
  for (; row < p->rows; row++) { tile(p, row, column, 1, width); }
}

GHZ_KERNEL void multiply(const ghz_product *product)
{
  const ghz_product p = *product; /* a copy, which the stores to c cannot alias */
  const size_t lanes = GHZ_LANES;
  size_t column = 0;
  for (; column + 4 * lanes <= p.columns; column += 4 * lanes) { strip(&p, column, 4); }
  for (; column + 2 * lanes <= p.columns; column += 2 * lanes) { strip(&p, column, 2); }
  for (; column < p.columns; column += lanes) { strip(&p, column, 1); }
}

void ghz_multiply(const ghz_product *product) { multiply(product); }

void ghz_multiply_dense(size_t rows, size_t inner, size_t columns, const double *a, const double *b,
                        double *c)
{
  multiply(&(ghz_product){rows, inner, columns, a, inner, 1, b, columns, c, columns, false});
}
