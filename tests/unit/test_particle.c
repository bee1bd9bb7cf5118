/* What is evaluated at the particle: its stress, a field's derivatives, and the invariants. */
#include "numerics/harmonics.h"
#include "schwarzschild/background/invariants.h"

#include "modes.h"

static ghz_particle particle_in(const ghz_geodesic *orbit, const ghz_mode *mode)
{
  double d[7 * 7];
  ghz_wigner_quarter_turn(mode->l, d);
  return ghz_particle_in_mode(orbit, mode, d);
}

static place place_of(const ghz_geodesic *orbit)
{
  return place_at(-orbit->r0 - 2 * log(orbit->r0 / 2 - 1), orbit->r0, GHZ_PI / 2);
}

static void the_orbit_is_a_geodesic_with_that_energy_and_momentum(void **state)
{
  (void)state;
  const double radii[] = {3.05, 6, 1000};
  for (size_t i = 0; i < COUNT(radii); i++) {
    const ghz_geodesic orbit = ghz_geodesic_of(0, radii[i]);
    const geometry g = place_of(&orbit).geometry;
    const double u[4] = {orbit.ut, 0, 0, orbit.ut * orbit.omega};
    ghz_complex norm = 0, acceleration = 0;
    foreach (a, b) {
      norm += g.metric[a][b] * u[a] * u[b];
      acceleration += g.christoffel[1][a][b].value * u[a] * u[b];
    }
    assert_close(norm, -1, 1e-13);
    assert_close(acceleration * radii[i] * radii[i], 0, 1e-13);
    assert_relative(orbit.energy, -g.metric[0][0] * u[0], 2e-15);
    assert_relative(orbit.momentum, g.metric[3][3] * u[3], 2e-15);
  }
}

/* T_ab = 8 pi u_a u_b delta^3 / (r0^2 u^t), and h_uu is the contraction that it sounds like. */
static void the_stress_and_the_redshift_contract_with_the_velocity(void **state)
{
  (void)state;
  uint64_t seed = 1;
  const ghz_geodesic orbit = ghz_geodesic_of(0, 7);
  const place p = place_of(&orbit);
  const double u[4] = {orbit.ut, 0, 0, orbit.ut * orbit.omega};
  ghz_complex on_leg[GHZ_LEGS] = {0};
  foreach (A, a, b) { on_leg[A] += p.geometry.metric[a][b] * u[a] * p.leg[A][b]; }
  for (int l = 0; l <= 6; l++) {
    for (int m = 0; m <= l; m++) {
      in_case("l = %d, m = %d", l, m);
      const ghz_mode mode = ghz_mode_of(&orbit, l, m);
      const ghz_particle particle = particle_in(&orbit, &mode);
      ghz_tensor stress;
      for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
        stress.component[ab] = (ghz_jet){particle.stress[ab], 0, 0};
      }
      foreach (A, B) {
        const field y =
            scalar_of_mode(&p, &mode, ghz_leg_spin(A) + ghz_leg_spin(B), (ghz_jet){1, 0, 0});
        assert_close(ghz_tensor_on_legs(&mode, &stress, A, B).value,
                     8 * GHZ_PI * on_leg[A] * on_leg[B] * conj(y.value) / (49 * orbit.ut), 2e-15);
      }
      const ghz_tensor h = draw_tensor(&seed, &mode);
      const perturbation whole = perturbation_of_mode(&p, &mode, &h);
      ghz_complex uu = 0;
      foreach (a, b) { uu += whole.value[a][b] * u[a] * u[b]; }
      assert_close(ghz_contract_uu(&particle, &h), uu, 1e-14);
    }
  }
}

/* B is the mean over beta of 2 / (r0 sqrt(1 + cos^2(beta) / (r0 - 3))). */
static void the_regularisation_parameter_is_a_mean_of_the_coulomb_field(void **state)
{
  (void)state;
  const double radii[] = {3.001, 3.5, 10, 1e8};
  for (size_t i = 0; i < COUNT(radii); i++) {
    const ghz_geodesic orbit = ghz_geodesic_of(0, radii[i]);
    long double mean = 0;
    for (int k = 0; k < 1000; k++) {
      mean += 2 / sqrtl(1 + powl(cosl(GHZ_PI_LONG * k / 1000), 2) / (radii[i] - 3)) / 1000;
    }
    assert_relative(ghz_regularisation_parameter(&orbit), (double)mean / radii[i], 1e-15);
  }
}

static ghz_derivatives derivatives_of(const ghz_geodesic *orbit, const ghz_mode *mode,
                                      const ghz_tensor *h)
{
  const ghz_particle particle = particle_in(orbit, mode);
  ghz_moments moments = {{{{{0}}}}};
  ghz_moments_add(&moments, mode, &particle, h);
  ghz_derivatives d;
  ghz_derivatives_of(&moments, orbit, mode->l, &d);
  return d;
}

/* The modes m and -m add up to twice the real part of one. */
static void derivatives_in_the_rest_frame_are_those_of_tensor_calculus(void **state)
{
  (void)state;
  uint64_t seed = 2;
  const double r0 = 5, f = 1 - 2 / r0;
  const ghz_geodesic orbit = ghz_geodesic_of(0, r0);
  const place p = place_of(&orbit);
  const double along = orbit.momentum / (r0 * sqrt(f));
  const double e[4][4] = {{orbit.ut, 0, 0, orbit.ut * orbit.omega},
                          {-1 / sqrt(f), sqrt(f), 0, 0},
                          {0, 0, 1 / r0, 0},
                          {along, 0, 0, orbit.energy / (r0 * sqrt(f))}};
  for (int l = 1; l <= 5; l++) {
    for (int m = 1; m <= l; m++) {
      in_case("l = %d, m = %d", l, m);
      const ghz_mode mode = ghz_mode_of(&orbit, l, m);
      const ghz_tensor h = draw_tensor(&seed, &mode);
      const perturbation whole = perturbation_of_mode(&p, &mode, &h);
      const ghz_derivatives got = derivatives_of(&orbit, &mode, &h);
      foreach (D, C, A, B) {
        ghz_complex value = 0, first = 0, second = 0;
        foreach (a, b) { value += whole.value[a][b] * e[A][a] * e[B][b]; }
        foreach (c, a, b) { first += whole.first[c][a][b] * e[C][c] * e[A][a] * e[B][b]; }
        foreach (d, c, a, b) {
          second += whole.second[d][c][a][b] * e[D][d] * e[C][c] * e[A][a] * e[B][b];
        }
        assert_close(ghz_rest_value(&got, A, B), 2 * creal(value), 1e-13);
        assert_close(ghz_rest_first(&got, C, A, B), 2 * creal(first), 1e-13);
        assert_close(ghz_rest_second(&got, D, C, A, B), 2 * creal(second), 1e-13);
      }
    }
  }
}

static void a_gauge_that_turns_with_the_orbit_shifts_no_invariant(void **state)
{
  (void)state;
  uint64_t seed = 3;
  for (int trial = 0; trial < 40; trial++) {
    const ghz_geodesic orbit = ghz_geodesic_of(0, draw_between(&seed, 3.5, 12));
    const int l = 1 + draw_below(&seed, 6);
    const ghz_mode mode = ghz_mode_of(&orbit, l, 1 + draw_below(&seed, l));
    const ghz_vector xi = draw_vector(&seed, &mode);
    const ghz_tensor h = ghz_lie_derivative(&mode, ghz_radius_at(orbit.r0), &xi);
    const ghz_derivatives d = derivatives_of(&orbit, &mode, &h);
    double shift[GHZ_INVARIANTS];
    ghz_invariant_shifts(&orbit, &d, shift);
    in_case("l = %d, m = %d", l, mode.m);
    assert_close(ghz_rest_value(&d, GHZ_TIME, GHZ_TIME), 0, 1e-13);
    for (int i = 0; i < GHZ_INVARIANTS; i++) { assert_close(shift[i], 0, 1e-12); }
  }
}

/* With y = (M Omega)^(2/3), a test body has psi = 1 - sqrt(1 - 3y), E2 = Omega^2 / (1 - 3y),
 * E3 = Omega^2 and B = -3 Omega^2 sqrt(y (1 - 2y)) / (1 - 3y). More mass adds 2 y dM / 3 to y. */
static void a_heavier_black_hole_shifts_them_as_it_must(void **state)
{
  (void)state;
  const ghz_geodesic orbit = ghz_geodesic_of(0, 7);
  const ghz_mode mode = ghz_mode_of(&orbit, 0, 0);
  const ghz_tensor h = ghz_g_dot(&mode, ghz_radius_at(orbit.r0), &orbit);
  const ghz_derivatives d = derivatives_of(&orbit, &mode, &h);
  double shift[GHZ_INVARIANTS];
  ghz_invariant_shifts(&orbit, &d, shift);
  const double y = 1 / orbit.r0, dy = 2 * y * orbit.energy / 3, omega2 = y * y * y;
  const double e2 = 3 * omega2 * dy / pow(1 - 3 * y, 2);
  assert_relative(shift[GHZ_PRECESSION], 1.5 * dy / sqrt(1 - 3 * y), 1e-13);
  assert_relative(shift[GHZ_TIDE_E1], -e2, 1e-13);
  assert_relative(shift[GHZ_TIDE_E2], e2, 1e-13);
  assert_close(shift[GHZ_TIDE_E3], 0, 1e-13 * e2);
  assert_relative(shift[GHZ_TIDE_B], -e2 * (1 - y) / (2 * sqrt(y * (1 - 2 * y))), 1e-13);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_orbit_is_a_geodesic_with_that_energy_and_momentum),
      cmocka_unit_test(the_stress_and_the_redshift_contract_with_the_velocity),
      cmocka_unit_test(the_regularisation_parameter_is_a_mean_of_the_coulomb_field),
      cmocka_unit_test(derivatives_in_the_rest_frame_are_those_of_tensor_calculus),
      cmocka_unit_test(a_gauge_that_turns_with_the_orbit_shifts_no_invariant),
      cmocka_unit_test(a_heavier_black_hole_shifts_them_as_it_must),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
