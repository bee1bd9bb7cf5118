/* Local expansions, judged by their values and derivatives at a point. */
#include "numerics/local_series.h"

#include "numbers.h"
#include "spacetime.h"

static ghz_arena arena;

static ghz_local_sum *sum_up_to(int top)
{
  ghz_local_sum *sum = ghz_local_sum_create(&arena);
  ghz_local_truncate(sum, top);
  return sum;
}

/* x, y and z are the coordinates 0, 1 and 2. */
static field evaluate(ghz_local a, double distance)
{
  const double direction[3] = {0.48, -0.6, 0.64};
  field x[3], rho2 = {0}, sum = {0};
  for (int i = 0; i < 3; i++) {
    x[i] = field_coordinate(i, distance * direction[i]);
    rho2 = field_add(rho2, 1, field_multiply(x[i], x[i]));
  }
  for (int n = 0; n < a.count; n++) {
    const ghz_local_term t = a.terms[n];
    const field monomial = field_multiply(
        field_multiply(field_power(x[0], t.i), field_power(x[1], t.j)), field_power(x[2], t.p));
    const field radial = field_power(rho2, (t.k - t.i - t.j - t.p) / 2.0);
    sum = field_add(sum, t.c, field_multiply(monomial, radial));
  }
  return sum;
}

/* Terms of orders lowest..highest, in which the powers of rho are odd. */
static ghz_local draw_series(uint64_t *seed, ghz_local_sum *sum, int lowest, int highest)
{
  for (int n = 0; n < 12; n++) {
    ghz_local_term t = {.c = draw_between(seed, -1, 1)};
    t.k = (short)(lowest + draw_below(seed, highest - lowest + 1));
    t.j = (short)draw_below(seed, 4);
    t.p = (short)draw_below(seed, 2);
    t.i = (short)(2 * draw_below(seed, 3) + ((t.k + t.j + t.p) % 2 == 0));
    ghz_local_add_term(sum, t);
  }
  return ghz_local_collect(sum);
}

static void products_and_derivatives_are_those_of_the_functions(void **state)
{
  (void)state;
  uint64_t seed = 1;
  ghz_local_sum *sum = sum_up_to(6);
  for (int trial = 0; trial < 20; trial++) {
    const ghz_local a = draw_series(&seed, sum, -1, 3), b = draw_series(&seed, sum, -1, 3);
    const field at_a = evaluate(a, 0.9), at_b = evaluate(b, 0.9);
    assert_close(evaluate(ghz_local_product(sum, a, b), 0.9).value, at_a.value * at_b.value, 1e-14);
    for (int axis = 0; axis < 3; axis++) {
      ghz_local_add(sum, 3, b);
      ghz_local_add_derivative(sum, 2, a, axis);
      assert_close(evaluate(ghz_local_collect(sum), 0.9).value, 3 * at_b.value + 2 * at_a.d[axis],
                   1e-13);
    }
  }
  ghz_arena_release(&arena);
}

static void a_power_is_its_taylor_series(void **state)
{
  (void)state;
  const ghz_local_term terms[] = {{2, 0, 0, 0, 0}, {1, 1, 1, 0, 0}, {-1, 1, 0, 0, 1}};
  const ghz_local base = {COUNT(terms), terms};
  const double small = (0.48 - 0.64) / 2;
  double wanted = 0, term = pow(2, -1.5);
  for (int top = 0; top <= 9; top++) {
    wanted += term;
    term *= small * (-1.5 - top) / (top + 1);
    assert_relative(evaluate(ghz_local_power(sum_up_to(top), base, -1.5), 1).value, wanted, 1e-14);
  }
  ghz_arena_release(&arena);
}

static void cancelling_inverts_the_laplacian(void **state)
{
  (void)state;
  uint64_t seed = 2;
  ghz_local_sum *sum = sum_up_to(8);
  for (int k = 0; k <= 8; k++) {
    const ghz_local source = draw_series(&seed, sum, k - 2, k - 2);
    const field h = evaluate(ghz_local_cancel(sum, source, k), 0.9);
    in_case("order %d", k);
    assert_close(h.dd[0][0] + h.dd[1][1] + h.dd[2][2], -evaluate(source, 0.9).value, 1e-13);
  }
  ghz_arena_release(&arena);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(products_and_derivatives_are_those_of_the_functions),
      cmocka_unit_test(a_power_is_its_taylor_series),
      cmocka_unit_test(cancelling_inverts_the_laplacian),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
