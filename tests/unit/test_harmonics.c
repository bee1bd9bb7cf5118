/* The harmonics and Wigner's d against Goldberg's sum at low l, and against the coupling of spins
 * 1/2 up to l = 200. */
#include "numerics/lanes.h"
#include "numerics/tables.h"

#include "goldberg.h"
#include "numbers.h"

enum { LMAX = GHZ_LMAX_MOST, SIDE = 2 * LMAX + 1 };

/* d^j_mk(theta) at d[j + m][j + k]. */
typedef struct {
  int twice_j;
  long double d[SIDE][SIDE];
} rotation;

static rotation *spin_zero(void)
{
  static rotation r;
  r = (rotation){.d = {{1}}};
  return &r;
}

/* Adds one spin 1/2 after another (Risbo 1996), which cancels nothing. */
static void raise_to(rotation *r, int l, long double theta)
{
  const long double c = cosl(theta / 2), s = sinl(theta / 2);
  long double root[SIDE];
  for (int i = 0; i < SIDE; i++) { root[i] = sqrtl(i); }
  while (r->twice_j < 2 * l) {
    const int n = ++r->twice_j;
    for (int a = n; a >= 0; a--) {
      const long double *same = r->d[a], *below = r->d[a ? a - 1 : 0];
      for (int b = n; b >= 0; b--) {
        const int left = b ? b - 1 : 0;
        r->d[a][b] = (root[b] * (root[a] * c * below[left] + root[n - a] * s * same[left]) +
                      root[n - b] * (root[n - a] * c * same[b] - root[a] * s * below[b])) /
                     n;
      }
    }
  }
}

static double norm(int l) { return sqrt((2 * l + 1) / (4 * GHZ_PI)); }

static double harmonic(int s, int l, int m, double theta)
{
  ghz_harmonic_step north[LMAX + 1], south[LMAX + 1];
  double y[LMAX + 1];
  ghz_harmonic_steps(s, m, l, north);
  ghz_harmonic_steps(-s, m, l, south);
  ghz_harmonics_at(north, south, s, m, l, theta, y);
  in_case("s = %d, l = %d, m = %d, theta = %g", s, l, m, theta);
  return y[l];
}

static void the_signs_are_those_of_the_tables(void **state)
{
  (void)state;
  const double t = 0.7, four_pi = 4 * GHZ_PI;
  assert_close(harmonic(0, 1, 1, t), -sqrt(1.5 / four_pi) * sin(t), 1e-15);
  assert_close(harmonic(1, 1, 0, t), sqrt(1.5 / four_pi) * sin(t), 1e-15);
  assert_close(harmonic(-2, 2, 2, t), sqrt(5 / four_pi) * pow(cos(t / 2), 4), 1e-15);
  assert_close(harmonic(-2, 2, 1, t), sqrt(5 / four_pi) * sin(t) * (1 + cos(t)) / 2, 1e-15);
}

static void low_harmonics_are_goldbergs(void **state)
{
  (void)state;
  uint64_t seed = 1;
  for (int l = 0; l <= 12; l++) {
    double d[13 * 13];
    ghz_wigner_quarter_turn(l, d);
    for (int m = -l; m <= l; m++) {
      for (int s = -4; s <= 4; s++) {
        const double theta = draw_between(&seed, 0, GHZ_PI);
        assert_close(harmonic(s, l, m, theta), goldberg(s, l, m, theta), 1e-14);
        if (m < 0) { continue; }
        assert_close(ghz_equatorial_harmonic(d, s, l, m), goldberg(s, l, m, GHZ_PI / 2), 3e-15);
      }
    }
  }
}

static void high_harmonics_neither_overflow_nor_cancel(void **state)
{
  (void)state;
  const int degrees[] = {30, 100, LMAX};
  const double angles[] = {1e-3, 0.9, 2.9};
  for (size_t i = 0; i < COUNT(angles); i++) {
    rotation *r = spin_zero();
    for (size_t j = 0; j < COUNT(degrees); j++) {
      const int l = degrees[j];
      raise_to(r, l, angles[i]);
      for (int m = -l; m <= l; m++) {
        for (int s = -2; s <= 2; s++) {
          const double wanted = ghz_sign_power(s) * norm(l) * (double)r->d[l + m][l - s];
          assert_close(harmonic(s, l, m, angles[i]), wanted, 3e-16 * l * norm(l));
        }
      }
    }
  }
}

static void the_quarter_turn_is_right_to_rounding_for_every_l(void **state)
{
  (void)state;
  ghz_tables tables = {0};
  rotation *r = spin_zero();
  for (int l = 0; l <= LMAX; l++) {
    raise_to(r, l, GHZ_PI_LONG / 2);
    const double *d = ghz_table_quarter_turn(&tables, l);
    in_case("l = %d", l);
    for (int k = 0; k <= l; k++) {
      for (int m = 0; m <= l; m++) {
        assert_close(d[k * (l + 1) + m], (double)r->d[l + m][l + k], 2.5e-16);
      }
    }
  }
  ghz_tables_release(&tables);
}

/* Only m = -s survives at the north pole, and only m = s at the south pole. */
static void the_poles_and_the_equators_zeros_are_exact(void **state)
{
  (void)state;
  const int degrees[] = {2, 3, 30, 100, LMAX};
  ghz_tables tables = {0};
  for (size_t j = 0; j < COUNT(degrees); j++) {
    const int l = degrees[j];
    for (int m = -l; m <= l; m++) {
      for (int s = -2; s <= 2; s++) {
        const double north = (m == -s) * ghz_sign_power(s) * norm(l),
                     south = (m == s) * ghz_sign_power(l) * norm(l);
        assert_relative(harmonic(s, l, m, 0), north, 5e-16);
        assert_relative(harmonic(s, l, m, GHZ_PI), south, 5e-16);
      }
      if (m >= 0 && (l + m) % 2) {
        assert_close(ghz_equatorial_harmonic(ghz_table_quarter_turn(&tables, l), 0, l, m), 0, 0);
      }
    }
  }
  ghz_tables_release(&tables);
}

static void many_angles_climb_together_with_their_weights(void **state)
{
  (void)state;
  enum { ANGLES = 5 * GHZ_LANES, TOP = 10 };
  uint64_t seed = 2;
  double theta[ANGLES], sine[ANGLES], cosine[ANGLES], versine[ANGLES], weight[ANGLES];
  for (int i = 0; i < ANGLES; i++) {
    theta[i] = draw_between(&seed, 0, GHZ_PI);
    weight[i] = draw_between(&seed, 0, 1);
    sine[i] = sin(theta[i] / 2);
    cosine[i] = cos(theta[i] / 2);
    versine[i] = 2 * sine[i] * sine[i];
  }
  ghz_tables tables = {0};
  for (int s = 0; s <= 2; s++) {
    for (int m = -TOP; m <= TOP; m++) {
      double y[(TOP + 1) * ANGLES];
      const int l0 = ghz_lowest_l(s, m);
      ghz_harmonic_seeds(s, m, ANGLES, sine, cosine, weight, y + l0 * ANGLES);
      ghz_harmonics_climb(ghz_table_harmonic_steps(&tables, s, m), l0, TOP, ANGLES, versine, y);
      in_case("s = %d, m = %d", s, m);
      for (int n = l0 * ANGLES; n < (TOP + 1) * ANGLES; n++) {
        const int l = n / ANGLES, i = n % ANGLES;
        assert_close(y[n], weight[i] * goldberg(s, l, m, theta[i]), 1e-13);
      }
    }
  }
  ghz_tables_release(&tables);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_signs_are_those_of_the_tables),
      cmocka_unit_test(low_harmonics_are_goldbergs),
      cmocka_unit_test(high_harmonics_neither_overflow_nor_cancel),
      cmocka_unit_test(the_quarter_turn_is_right_to_rounding_for_every_l),
      cmocka_unit_test(the_poles_and_the_equators_zeros_are_exact),
      cmocka_unit_test(many_angles_climb_together_with_their_weights),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
