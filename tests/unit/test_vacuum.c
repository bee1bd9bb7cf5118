/* The "in" and "up" solutions, and the amplitudes that the particle gives them. */
#include "schwarzschild/observables/l_modes.h"

#include "solved.h"

static ghz_options no_string(ghz_integrator integrator)
{
  ghz_options options = GHZ_DEFAULT_OPTIONS;
  options.scheme = GHZ_SCHEME_NO_STRING;
  options.integrator = integrator;
  return options;
}

static double allowed_by(const ghz_solution *solution)
{
  return solution->multipole->plan->options.integrator == GHZ_INTEGRATOR_CVODE ? 1e-10 : 1e-13;
}

static long double hypergeometric(int a, int b, int c, long double z)
{
  long double sum = 0, term = 1;
  for (int n = 0; term > 1e-22L * sum; n++) {
    sum += term;
    term *= z * (a + n) * (b + n) / ((c + n) * (n + 1.0L));
  }
  return sum;
}

/* The paper's appendix C, for s = -2. Every term of either series is positive. */
static long double static_solution(ghz_side side, int l, long double r)
{
  return (r - 2) * (r - 2) *
         (side == GHZ_INSIDE ? hypergeometric(-l, l + 1, 3, 1 - r / 2)
                             : powl(r, -l - 1) * hypergeometric(l + 1, l + 3, 2 * l + 2, 2 / r));
}

static void check_static(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  for (size_t node = 0; node < s->nodes && m == 0; node++) {
    const ghz_side side = node < s->inner_nodes ? GHZ_INSIDE : GHZ_OUTSIDE;
    ghz_complex d[2];
    ghz_vacuum_at_node(s, &solution->vacuum, side, node, 0, 2, d);
    const long double r0 = s->geodesic.r0, r = r0 + s->offset[node];
    assert_relative(d[0],
                    (double)(static_solution(side, s->l, r) / static_solution(side, s->l, r0)),
                    allowed_by(solution));
  }
}

static void static_modes_are_hypergeometric(void **state)
{
  (void)state;
  on_each_example(2, check_static);
  ghz_options options = GHZ_DEFAULT_OPTIONS;
  options.integrator = GHZ_INTEGRATOR_SPECTRAL;
  check_static(solve(options, 10, 100), 0);
}

/* exp(2 i w r*) (in up' - up in') / Delta */
static ghz_complex wronskian(const ghz_mode *mode, double r, const ghz_complex *in,
                             const ghz_complex *up)
{
  return cexp(2 * I * mode->w * ghz_tortoise(r)) * (in[0] * up[1] - up[0] * in[1]) / (r * (r - 2));
}

static void check_wronskian(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const ghz_vacuum *v = &solution->vacuum;
  if (s->plan->options.weyl != GHZ_WEYL_EFFECTIVE_SOURCE) { return; } /* which needs both at once */
  const ghz_complex at_r0 =
      wronskian(&s->modes[m], s->geodesic.r0, v->at_r0[GHZ_INSIDE][m], v->at_r0[GHZ_OUTSIDE][m]);
  for (size_t node = 0; node < s->nodes; node++) {
    ghz_complex in[2], up[2];
    ghz_vacuum_at_node(s, v, GHZ_INSIDE, node, m, 2, in);
    ghz_vacuum_at_node(s, v, GHZ_OUTSIDE, node, m, 2, up);
    assert_relative(wronskian(&s->modes[m], ghz_node_radius(s, node).r, in, up), at_r0,
                    allowed_by(solution));
  }
}

static void the_wronskian_is_constant(void **state)
{
  (void)state;
  on_each_example(2, check_wronskian);
}

/* With psi0 = J Theta(r - r0) + c delta(r - r0) + smooth, the terms in delta'', delta' and delta of
 * the Teukolsky equation give c, J and J' in turn. No Green's function enters. */
static void check_jumps(const ghz_solution *solution, size_t m)
{
  const ghz_block *s = solution->multipole;
  const ghz_mode *mode = &s->modes[m];
  const ghz_complex *t = s->particles[m].stress, iw = I * mode->w;
  const double r = s->geodesic.r0, delta = r * (r - 2), slope = 2 * (r - 1);
  const ghz_complex p = 3 * slope + 2 * iw * r * r, q = 10 * iw * r - (s->l - 2) * (s->l + 3);
  const ghz_complex lm = GHZ_SQRT2 * mode->mu2 * t[GHZ_LM], c = r * r * t[GHZ_MM] / delta;
  ghz_complex jump[2] = {(2 * r * t[GHZ_MM] + r * lm - (p - 2 * slope) * c) / delta};
  jump[1] = (2 * lm + mode->mu1 * mode->mu2 * t[GHZ_LL] / 2 - (q - 4 - 4 * iw * r) * c -
             (p - slope) * jump[0]) /
            delta;
  for (int k = 0; k < 2; k++) {
    ghz_complex psi0[GHZ_SIDES];
    for (ghz_side side = GHZ_INSIDE; side < GHZ_SIDES; side++) {
      psi0[side] = solution->point.amplitude[side][m] * solution->vacuum.at_r0[side][m][4 + k] / 2;
    }
    assert_close(psi0[GHZ_OUTSIDE] - psi0[GHZ_INSIDE], jump[k],
                 1e-12 * (cabs(psi0[GHZ_OUTSIDE]) + cabs(psi0[GHZ_INSIDE])));
  }
}

static void the_amplitudes_give_psi0_the_jumps_of_its_source(void **state)
{
  (void)state;
  on_each_example(2, check_jumps);
}

static void the_integrators_agree_at_any_l_and_any_radius(void **state)
{
  (void)state;
  const double radii[] = {3.1, 10, 1e8};
  const int degrees[] = {2, 33, GHZ_LMAX_MOST};
  for (size_t n = 0; n < COUNT(radii) * COUNT(degrees); n++) {
    const double r0 = radii[n / COUNT(degrees)];
    const int l = degrees[n % COUNT(degrees)];
    ghz_complex spectral[GHZ_LMAX_MOST + 1][GHZ_SIDES];
    const ghz_solution *solution = solve(no_string(GHZ_INTEGRATOR_SPECTRAL), r0, l);
    for (int i = 0; i < 2 * (l + 1); i++) {
      spectral[i / 2][i % 2] = solution->vacuum.at_r0[i % 2][i / 2][1];
    }
    solution = solve(no_string(GHZ_INTEGRATOR_CVODE), r0, l);
    for (int i = 0; i < 2 * (l + 1); i++) {
      assert_relative(solution->vacuum.at_r0[i % 2][i / 2][1], spectral[i / 2][i % 2], 1e-11);
    }
  }
}

static double factorial(int n) { return tgamma(n + 1); }
static double double_factorial(int n) { return n > 1 ? n * double_factorial(n - 2) : 1; }

/* The flux of the modes m and -m at leading post-Newtonian order (Poisson 1993, Phys. Rev. D 47,
 * 1497): mass multipoles for even l + m, and current multipoles for odd. */
static double slow_motion_flux(int l, int m, double r0)
{
  const int odd = (l + m) % 2;
  const double common = pow(m, 2 * l + 2) * pow(r0, -l - 3 - odd) * (l + 2) * (2 * l + 1) /
                        ((l - 1) * pow(double_factorial(2 * l + 1), 2));
  const double equator = factorial(l + m) * factorial(l - m) /
                         pow(double_factorial(l + m - odd) * double_factorial(l - m - odd), 2);
  return common * equator * (odd ? 8.0 / (l * (l + 1)) : 2.0 * (l + 1) / l);
}

static void far_orbits_radiate_as_multipoles_and_lose_no_mode(void **state)
{
  (void)state;
  for (int l = 2; l <= 16; l++) {
    const ghz_solution *solution =
        solve(no_string(l % 3 ? GHZ_INTEGRATOR_SPECTRAL : GHZ_INTEGRATOR_CVODE), 1e8, l);
    for (int m = 1; m <= l; m++) {
      in_case("l = %d, m = %d", l, m);
      assert_relative(2 * ghz_mode_flux(solution->multipole, &solution->vacuum, &solution->point,
                                        GHZ_OUTSIDE, (size_t)m),
                      slow_motion_flux(l, m, 1e8), 1e-6);
    }
  }
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(static_modes_are_hypergeometric),
      cmocka_unit_test(the_wronskian_is_constant),
      cmocka_unit_test(the_amplitudes_give_psi0_the_jumps_of_its_source),
      cmocka_unit_test(the_integrators_agree_at_any_l_and_any_radius),
      cmocka_unit_test(far_orbits_radiate_as_multipoles_and_lose_no_mode),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
