/* The tiled matrix product against three plain loops, and least squares. */
#include "numerics/lanes.h"
#include "numerics/least_squares.h"
#include "numerics/matrix.h"

#include "numbers.h"

#include <string.h>

enum { CELLS = 1600 };

/* Small integers, so that every sum is exact in any order. */
static void fill(uint64_t *seed, double *x)
{
  for (size_t i = 0; i < CELLS; i++) { x[i] = draw_below(seed, 199) - 99; }
}

static void plain_product(const ghz_product *p, double *c)
{
  for (size_t i = 0; i < p->rows; i++) {
    for (size_t j = 0; j < p->columns; j++) {
      double sum = p->add ? c[i * p->c_stride + j] : 0;
      for (size_t k = 0; k < p->inner; k++) {
        sum += p->a[i * p->a_stride + k * p->a_step] * p->b[k * p->b_stride + j];
      }
      c[i * p->c_stride + j] = sum;
    }
  }
}

static void any_shape_gives_the_plain_product_and_spares_the_gaps(void **state)
{
  (void)state;
  uint64_t seed = 1;
  double a[CELLS], b[CELLS], c[CELLS], wanted[CELLS];
  for (int trial = 0; trial < 2000; trial++) {
    ghz_product p = {.a = a, .b = b, .c = c};
    p.rows = draw_below(&seed, 18);
    p.inner = draw_below(&seed, 18);
    p.columns = GHZ_PADDING * draw_below(&seed, 11);
    const bool transposed = draw_below(&seed, 2);
    p.a_stride = transposed ? 1 : p.inner + draw_below(&seed, 4);
    p.a_step = transposed ? p.rows + draw_below(&seed, 4) : 1;
    p.b_stride = p.columns + draw_below(&seed, 4);
    p.c_stride = p.columns + draw_below(&seed, 4);
    p.add = draw_below(&seed, 2);
    fill(&seed, a);
    fill(&seed, b);
    fill(&seed, c);
    memcpy(wanted, c, sizeof c);
    plain_product(&p, wanted);
    const int width = 2 << trial % 3;
    ghz_multiply_on(width < ghz_widest_vector() ? width : ghz_widest_vector(), &p);
    in_case("%zu by %zu by %zu, on vectors of %d", p.rows, p.inner, p.columns, width);
    for (size_t i = 0; i < CELLS; i++) { assert_close(c[i], wanted[i], 0); }
  }
}

static void the_dense_product_has_no_gaps(void **state)
{
  (void)state;
  uint64_t seed = 2;
  double a[CELLS], b[CELLS], c[CELLS] = {0}, wanted[CELLS] = {0};
  fill(&seed, a);
  fill(&seed, b);
  ghz_multiply_dense(7, 5, 24, a, b, c);
  plain_product(&(ghz_product){7, 5, 24, a, 5, 1, b, 24, c, 24, false}, wanted);
  for (size_t i = 0; i < CELLS; i++) { assert_close(c[i], wanted[i], 0); }
}

static void least_squares_fits_a_line(void **state)
{
  (void)state;
  /* 3 - 2x at x = 0..3, plus a residual that is orthogonal to 1 and to x. */
  double a[] = {1, 1, 1, 1, 0, 1, 2, 3}, b[] = {3 + 1, 1 - 1, -1 - 1, -3 + 1};
  assert_ok(ghz_lapack_least_squares(NULL, 4, 2, a, b, NULL));
  assert_close(b[0], 3, 1e-14);
  assert_close(b[1], -2, 1e-14);
}

static void least_squares_refuses_a_singular_matrix(void **state)
{
  (void)state;
  double a[] = {1, 1, 1, 0, 0, 0}, b[] = {1, 2, 3};
  assert_int_equal(ghz_lapack_least_squares(NULL, 3, 2, a, b, NULL), GHZ_ERROR_NUMERICAL);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_shape_gives_the_plain_product_and_spares_the_gaps),
      cmocka_unit_test(the_dense_product_has_no_gaps),
      cmocka_unit_test(least_squares_fits_a_line),
      cmocka_unit_test(least_squares_refuses_a_singular_matrix),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
