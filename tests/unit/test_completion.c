/* The shadow beyond rmax, and the gauge vectors that remove it. */
#include "modes.h"
#include "solved.h"

/* Shah and Pound 2015, arXiv:1503.02414. */
static void check_held(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const double r0 = s->geodesic.r0, alpha = -1 / sqrt(r0 * (r0 - 3)),
               beta = 2 * alpha * pow(r0, -1.5);
  if (m == 0) { assert_relative(solution->held, s->l == 0 ? alpha : s->l == 1 ? beta : 0, 1e-9); }
}

static void alpha_and_beta_are_those_of_a_point_particle(void **state)
{
  (void)state;
  on_each_example(0, check_held);
}

static void check_shadow(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const ghz_mode *mode = &s->modes[m];
  const double rmax = s->plan->rmax, everywhere[4] = {1, 0, 0, 0};
  const ghz_shadow_gauge gauge = ghz_gauge_of_shadow(mode, &solution->shadow[m], rmax);
  for (int i = 1; i <= 3; i++) {
    const ghz_radius at = ghz_radius_at(i * rmax);
    const ghz_tensor shadow = ghz_shadow_field(mode, &solution->shadow[m], rmax, at);
    const ghz_vector xi = ghz_gauge_vector(mode, &gauge, at, everywhere);
    const ghz_tensor kerr = ghz_g_dot(mode, at, &s->geodesic),
                     linear = ghz_xi_perturbation(mode, at, solution->held);
    ghz_tensor sum = ghz_lie_derivative(mode, at, &xi);
    ghz_tensor_add(&sum, 1, &kerr);
    ghz_tensor_add(&sum, 1, &linear);
    double size = mode_size(solution, m);
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      size = fmax(size, cabs(sum.component[ab].value));
    }
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      if (!mode_has(mode, ab)) { continue; }
      assert_jets_close(shadow.component[ab], sum.component[ab], 1e-9 * size);
    }
  }
}

static void the_shadow_is_the_particles_mass_and_spin_plus_a_pure_gauge(void **state)
{
  (void)state;
  on_each_example(0, check_shadow);
}

/* The delta function in L_xi g for xi Theta(r - rmax) is the coefficient of the step's slope. */
static void removing_the_shadow_leaves_the_delta_of_a_step_in_the_gauge(void **state)
{
  (void)state;
  uint64_t seed = 1;
  for (int trial = 0; trial < 50; trial++) {
    const ghz_mode mode = draw_mode(&seed);
    const ghz_radius at = ghz_radius_at(draw_between(&seed, 4, 20));
    const ghz_jet three = draw_jet(&seed);
    const ghz_shadow_gauge gauge = {three.value, three.d1, three.d2, draw_complex(&seed)};
    const ghz_vector step = ghz_gauge_vector(&mode, &gauge, at, (const double[]){0, 1, 0, 0});
    const ghz_tensor lie = ghz_lie_derivative(&mode, at, &step);
    ghz_complex delta[GHZ_COMPONENTS];
    ghz_gauge_delta(&mode, &gauge, at, delta);
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      assert_close(delta[ab], -lie.component[ab].value, 1e-13);
    }
  }
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(alpha_and_beta_are_those_of_a_point_particle),
      cmocka_unit_test(the_shadow_is_the_particles_mass_and_spin_plus_a_pure_gauge),
      cmocka_unit_test(removing_the_shadow_leaves_the_delta_of_a_step_in_the_gauge),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
