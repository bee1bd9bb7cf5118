/* The corrector, judged by what it is for: h-hat + x + h^P must solve the Einstein equation. */
#include "solved.h"

static ghz_tensor total_at_node(const ghz_solution *solution, size_t node, size_t m)
{
  ghz_tensor h = ghz_residual_at_node(solution, node, m);
  const ghz_tensor puncture = puncture_at_node(solution, node, m);
  ghz_tensor_add(&h, 1, &puncture);
  return h;
}

/* Only E_mb needs x_nn'', which the transport equations do not give. The tests of the sampled
 * fields cover it. */
static void check_einstein(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  for (size_t node = 0; node < s->nodes; node++) {
    const ghz_tensor h = total_at_node(solution, node, m);
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      if (ab == GHZ_MB) { continue; }
      assert_close(ghz_einstein(ab)(&s->modes[m], ghz_node_radius(s, node), &h), 0,
                   1e-8 * mode_size(solution, m) / pow(mode_length(solution), 2));
    }
  }
}

static void the_total_field_is_a_vacuum_on_both_sides_of_the_particle(void **state)
{
  (void)state;
  on_each_example(0, check_einstein);
}

static void check_slopes(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const ghz_component solved[] = {GHZ_MB, GHZ_NM, GHZ_NN};
  for (int p = 0; p < s->plan->panels; p++) {
    for (size_t c = 0; c < COUNT(solved); c++) {
      ghz_complex value[GHZ_TERMS_MOST], slope[GHZ_TERMS_MOST], integral[GHZ_TERMS_MOST];
      for (size_t i = 0; i < s->panel[p].grid->n; i++) {
        const ghz_tensor x = ghz_corrector_at_node(&solution->corrector, s->first_node[p] + i, m);
        value[i] = x.component[solved[c]].value;
        slope[i] = x.component[solved[c]].d1;
      }
      integrate_on(&s->panel[p], slope, integral);
      for (size_t i = 0; i < s->panel[p].grid->n; i++) {
        assert_close(value[i] - value[0], integral[i], 1e-9 * mode_size(solution, m));
      }
    }
  }
}

static void its_slopes_integrate_to_its_values(void **state)
{
  (void)state;
  on_each_example(0, check_slopes);
}

static ghz_tensor vacuum_at_node(const ghz_solution *solution, ghz_side side, size_t node, size_t m)
{
  const ghz_block *s = solution->multipole;
  ghz_complex phi[5] = {0};
  if (s->l >= 2) {
    ghz_vacuum_at_node(s, &solution->vacuum, side, node, m, 5, phi);
    for (int k = 0; k < 5; k++) { phi[k] *= solution->point.amplitude[side][m]; }
  }
  return ghz_reconstruct(&s->modes[m], ghz_node_radius(s, node), phi);
}

/* The total field may jump at an edge, by a pure gauge, but no matter may sit there. */
static void check_edges(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const double size = mode_size(solution, m);
  for (ghz_side side = GHZ_INSIDE; side < GHZ_SIDES; side++) {
    const size_t node = side == GHZ_INSIDE ? 0 : s->nodes - 1;
    const ghz_radius at = ghz_node_radius(s, node);
    ghz_tensor jump = total_at_node(solution, node, m);
    const ghz_tensor beyond = vacuum_at_node(solution, side, node, m);
    const ghz_tensor shadow = ghz_shadow_field(&s->modes[m], &solution->shadow[m], at.r, at);
    ghz_tensor_add(&jump, -1, &beyond);
    ghz_tensor_add(&jump, side == GHZ_OUTSIDE ? -1 : 0, &shadow);
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      const ghz_deltas matter = ghz_operator_at_edge(ghz_einstein(ab), &s->modes[m], at, &jump);
      assert_close(matter.delta_prime, 0, 1e-9 * size);
      assert_close(matter.delta, 0, 1e-9 * size / mode_length(solution));
    }
  }
}

static void the_jumps_leave_no_matter_on_the_tubes_edges(void **state)
{
  (void)state;
  on_each_example(0, check_edges);
}

static void check_redshift(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const ghz_tensor ghz = total_at_node(solution, s->inner_nodes, m),
                   cck = ghz_no_string_at_r0(solution, GHZ_INSIDE, m);
  assert_close(ghz_contract_uu(&s->particles[m], &ghz), ghz_contract_uu(&s->particles[m], &cck),
               1e-10 * mode_size(solution, m));
}

/* The two differ by a gauge vector that turns with the orbit. */
static void every_mode_has_the_redshift_of_the_no_string_field(void **state)
{
  (void)state;
  on_each_example(0, check_redshift);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_total_field_is_a_vacuum_on_both_sides_of_the_particle),
      cmocka_unit_test(its_slopes_integrate_to_its_values),
      cmocka_unit_test(the_jumps_leave_no_matter_on_the_tubes_edges),
      cmocka_unit_test(every_mode_has_the_redshift_of_the_no_string_field),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
