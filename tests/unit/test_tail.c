/* The tail fit, on series whose sums are known. */
#include "numerics/tail.h"

#include "numbers.h"

enum { LS = GHZ_LMAX_MOST + 1 };

static ghz_tail_fit fit_of(const double *terms, double each_noise, int lmax, int first_k)
{
  double noise[LS];
  for (int l = 0; l <= lmax; l++) { noise[l] = each_noise + DBL_EPSILON * fabs(terms[l]); }
  ghz_tail_fit fit;
  assert_ok(ghz_fit_tail(terms, noise, lmax, first_k, &(ghz_services){0}, &fit, NULL));
  return fit;
}

static double basis(int k, int l)
{
  return k == 0 ? 1 : basis(k - 1, l) / ((2.0 * l + 1 - 2 * k) * (2 * l + 1 + 2 * k));
}

static void its_own_functions_are_found_and_sum_to_zero(void **state)
{
  (void)state;
  for (int first_k = 1; first_k <= 5; first_k++) {
    double terms[LS];
    for (int l = 0; l <= 40; l++) { terms[l] = 3 * basis(first_k, l) - 50 * basis(first_k + 1, l); }
    const double size = fabs(basis(first_k, 0));
    const ghz_tail_fit fit = fit_of(terms, 0, 40, first_k);
    in_case("first k = %d", first_k);
    assert_close(fit.sum, 0, 1e-13 * size);
    assert_relative(fit.coefficient[0], 3, 1e-9);
    assert_relative(fit.coefficient[1], -50, 1e-5);
    assert_int_equal(fit.first_k, first_k);
  }
}

/* The sum over l >= 0 of 1 / ((l + 1/2)^2 + a^2) is pi tanh(pi a) / 2a. Like the l-modes near the
 * light ring, it reaches its power law only for l well above a. */
static double lorentzian(double a, int lmax, double *terms)
{
  for (int l = 0; l <= lmax; l++) { terms[l] = 1 / ((l + 0.5) * (l + 0.5) + a * a); }
  return GHZ_PI * tanh(GHZ_PI * a) / (2 * a);
}

static void a_smooth_tail_is_summed_nearly_to_rounding(void **state)
{
  (void)state;
  double terms[LS];
  const double wanted = lorentzian(1.5, 40, terms);
  const ghz_tail_fit fit = fit_of(terms, 0, 40, 1);
  assert_relative(fit.sum, wanted, 1e-13);
  assert_close(fit.truncation + fit.noise, 0, 1e-11);

  /* The fit that is reported is the one that was used. */
  double tail = 0;
  for (int l = 0; l <= 40; l++) {
    for (int i = 0; i < fit.count; i++) { tail -= fit.coefficient[i] * basis(fit.first_k + i, l); }
  }
  assert_relative(fit.tail, tail, 1e-11);
}

static void the_error_covers_the_truth_for_any_lmax_and_any_noise(void **state)
{
  (void)state;
  uint64_t seed = 1;
  for (int trial = 0; trial < 3000; trial++) {
    const int lmax = GHZ_LMAX_LEAST + draw_below(&seed, trial % 2 ? 30 : GHZ_LMAX_MOST - 1);
    const double a = draw_between(&seed, 0.1, fmin(lmax, 8));
    const double noise = pow(10, draw_between(&seed, -16, -5));
    double terms[LS];
    const double wanted = lorentzian(a, lmax, terms);
    for (int l = 0; l <= lmax; l++) { terms[l] += noise * draw_between(&seed, -1, 1); }
    const ghz_tail_fit fit = fit_of(terms, noise, lmax, 1);
    in_case("lmax = %d, a = %g, noise = %g", lmax, a, noise);
    assert_close(fit.sum, wanted, fit.truncation + fit.noise);
  }
}

static void a_series_of_zeros_sums_to_zero(void **state)
{
  (void)state;
  const ghz_tail_fit fit = fit_of((const double[LS]){0}, 0, 40, 2);
  assert_close(fit.sum, 0, 0);
  assert_close(fit.truncation + fit.noise, 0, 0);
}

static ghz_status failing(void *context, int rows, int columns, double *a, double *b,
                          ghz_error *error)
{
  (void)context, (void)rows, (void)columns, (void)a, (void)b;
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "no");
}

static void the_hosts_solver_is_used_and_its_failure_is_passed_on(void **state)
{
  (void)state;
  double terms[LS];
  (void)lorentzian(1, 40, terms);
  ghz_tail_fit fit;
  assert_int_equal(ghz_fit_tail(terms, (const double[LS]){0}, 40, 1,
                                &(ghz_services){.least_squares = failing}, &fit, NULL),
                   GHZ_ERROR_NUMERICAL);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(its_own_functions_are_found_and_sum_to_zero),
      cmocka_unit_test(a_smooth_tail_is_summed_nearly_to_rounding),
      cmocka_unit_test(the_error_covers_the_truth_for_any_lmax_and_any_noise),
      cmocka_unit_test(a_series_of_zeros_sums_to_zero),
      cmocka_unit_test(the_hosts_solver_is_used_and_its_failure_is_passed_on),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
