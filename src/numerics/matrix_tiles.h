/* The product on vectors of WIDTH doubles, in tiles of 4 rows by at most VECTORS vectors, which
 * must fit in the registers. matrix.c includes this once for each instruction set. */

/* One tile of c: `height` rows by `width` vectors, both constants. */
GHZ_INLINE void NAME(tile)(const ghz_product *p, size_t row, size_t column, size_t height,
                           size_t width)
{
  typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(8), may_alias));
  vector sum[4][VECTORS] = {{{0}}};
  const double *a = p->a + row * p->a_stride, *b = p->b + column;
  for (size_t k = 0; k < p->inner; k++, a += p->a_step, b += p->b_stride) {
    GHZ_UNROLL
    for (size_t i = 0; i < height; i++) {
      GHZ_UNROLL
      for (size_t j = 0; j < width; j++) {
        sum[i][j] += a[i * p->a_stride] * ((const vector *)b)[j];
      }
    }
  }
  GHZ_UNROLL
  for (size_t i = 0; i < height; i++) {
    vector *c = (vector *)(p->c + (row + i) * p->c_stride + column);
    GHZ_UNROLL
    for (size_t j = 0; j < width; j++) {
      if (p->add) { sum[i][j] += c[j]; }
      c[j] = sum[i][j];
    }
  }
}

/* Takes strips of `width` vectors while they fit, and returns the column reached. */
GHZ_INLINE size_t NAME(strips)(const ghz_product *p, size_t column, size_t width)
{
  for (; column + width * WIDTH <= p->columns; column += width * WIDTH) {
    size_t row = 0;
    for (; row + 4 <= p->rows; row += 4) { NAME(tile)(p, row, column, 4, width); }
    for (; row < p->rows; row++) { NAME(tile)(p, row, column, 1, width); }
  }
  return column;
}

/* `p` is a copy, which the stores to c cannot alias. */
TARGET static void NAME(multiply)(const ghz_product p)
{
  NAME(strips)(&p, NAME(strips)(&p, NAME(strips)(&p, 0, VECTORS), 2), 1);
}

#undef NAME
#undef TARGET
#undef WIDTH
#undef VECTORS
