/* Jets against calculus, and the lanes against single numbers. */
#include "numerics/lanes.h"

#include "numbers.h"

static ghz_jet exponential(ghz_complex k, double r)
{
  return (ghz_jet){cexp(k * r), k * cexp(k * r), k * k * cexp(k * r)};
}

static ghz_real_jet real_part(ghz_jet a)
{
  return (ghz_real_jet){creal(a.value), creal(a.d1), creal(a.d2)};
}

static void products_of_exponentials_add_their_rates(void **state)
{
  (void)state;
  uint64_t seed = 1;
  for (int trial = 0; trial < 100; trial++) {
    const ghz_complex a = draw_complex(&seed), b = draw_complex(&seed);
    const double r = draw_between(&seed, -1, 1);
    assert_jets_close(ghz_jet_multiply(exponential(a, r), exponential(b, r)), exponential(a + b, r),
                      2e-14);
    const ghz_real_jet real_a = real_part(exponential(creal(a), r));
    assert_jets_close(ghz_jet_weight(real_a, exponential(b, r)), exponential(creal(a) + b, r),
                      2e-14);
    const ghz_real_jet both = ghz_real_jet_multiply(real_a, real_part(exponential(creal(b), r)));
    assert_jets_close(((ghz_jet){both.value, both.d1, both.d2}), exponential(creal(a + b), r),
                      2e-14);
  }
}

static void powers_and_sums_are_exact_at_two(void **state)
{
  (void)state;
  const ghz_jet cube = ghz_jet_power(I, 2, 3), inverse_square = ghz_jet_power(8, 2, -2);
  assert_jets_close(cube, ((ghz_jet){8 * I, 12 * I, 12 * I}), 0);
  assert_jets_close(inverse_square, ((ghz_jet){2, -2, 3}), 0);
  assert_jets_close(ghz_jet_add(cube, ghz_jet_times(2, inverse_square)),
                    ((ghz_jet){4 + 8 * I, -4 + 12 * I, 6 + 12 * I}), 0);
}

static void each_lane_acts_alone(void **state)
{
  (void)state;
  const ghz_lanes x = {-4, 9, 1, 0.25};
  const ghz_lanes root = ghz_lanes_sqrt(ghz_lanes_abs(x)), above = ghz_lanes_above(x, 1);
  for (int i = 0; i < GHZ_LANES; i++) {
    assert_close(root[i], sqrt(fabs(x[i])), 0);
    assert_close(above[i], x[i] >= 1 ? x[i] : 0, 0);
  }
  assert_close(ghz_lanes_sum(x), 6.25, 0);
}

static void the_larger_of_two_never_hides_a_nan(void **state)
{
  (void)state;
  assert_true(ghz_larger(1, 2) == 2 && ghz_larger(2, 1) == 2);
  assert_true(isnan(ghz_larger(NAN, 1)) && isnan(ghz_larger(1, NAN)));
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(products_of_exponentials_add_their_rates),
      cmocka_unit_test(powers_and_sums_are_exact_at_two),
      cmocka_unit_test(each_lane_acts_alone),
      cmocka_unit_test(the_larger_of_two_never_hides_a_nan),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
