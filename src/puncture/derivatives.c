#include "puncture/derivatives.h"

enum { DEGREE_MOST = (3 * GHZ_ORDER_MOST + 3) / 2 };

/* The indices of each tabulated component. */
static const int legs[GHZ_CARTESIAN][2] = {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {0, 2},
                                           {0, 1}, {1, 2}, {1, 3}, {0, 3}, {2, 3}};

/* monomial[j][i] = x^2i y^2j */
GHZ_INLINE void tabulate(const ghz_germ unit[3], int degree, ghz_germ monomial[][DEGREE_MOST + 1])
{
  const ghz_germ square[2] = {ghz_germ_product(&unit[0], &unit[0]),
                              ghz_germ_product(&unit[1], &unit[1])};
  monomial[0][0] = (ghz_germ){{ghz_lanes_of(1)}};
  for (int j = 0; j <= degree; j++) {
    for (int i = j == 0; i + j <= degree; i++) {
      monomial[j][i] = ghz_germ_product(i ? &monomial[j][i - 1] : &monomial[j - 1][0], &square[!i]);
    }
  }
}

GHZ_INLINE ghz_germ polynomial(const struct ghz_puncture_part *part, int c,
                               ghz_germ monomial[][DEGREE_MOST + 1])
{
  ghz_germ sum = {{{0}}};
  for (int j = 0, n = 0; j <= part->degree; j++) {
    for (int i = 0; i + j <= part->degree; i++, n++) {
      if (part->coefficient[n][c] != 0) {
        ghz_germ_add(&sum, part->coefficient[n][c], &monomial[j][i]);
      }
    }
  }
  return sum;
}

/* The part of order k is rho^k times a polynomial in the unit vector (x, y, z). A component is odd
 * in y if it has one t or one y, but not both, and odd in z if it has one z. A factor x then gives
 * the part the parity of k + 1. */
GHZ_KERNEL void germs(const ghz_puncture *puncture, const ghz_germ at[3], const ghz_germ *weight,
                      ghz_germ h[4][4])
{
  ghz_germ squared = {{{0}}}, unit[3], monomial[DEGREE_MOST + 1][DEGREE_MOST + 1];
  for (int i = 0; i < 3; i++) { ghz_germ_add_product(&squared, &at[i], &at[i]); }
  const ghz_germ over_rho = ghz_germ_over_root(&squared),
                 rho = ghz_germ_product(&squared, &over_rho);
  for (int i = 0; i < 3; i++) { unit[i] = ghz_germ_product(&at[i], &over_rho); }
  tabulate(unit, puncture->part[puncture->order + 1].degree, monomial);

  ghz_germ power[GHZ_ORDER_MOST + 2][2]; /* weight rho^k, and x times that */
  for (int k = 0; k <= puncture->order + 1; k++) {
    power[k][0] = ghz_germ_product(k ? &power[k - 1][0] : weight, k ? &rho : &over_rho);
    power[k][1] = ghz_germ_product(&power[k][0], &unit[0]);
  }
  for (int c = 0; c < GHZ_CARTESIAN; c++) {
    const int a = legs[c][0], b = legs[c][1];
    const int odd[3] = {0, (a + b) % 2, (a == 3) != (b == 3)};
    ghz_germ sum = {{{0}}};
    for (int k = 0; k <= puncture->order + 1; k++) {
      const ghz_germ part = polynomial(&puncture->part[k], c, monomial);
      ghz_germ_add_product(&sum, &part, &power[k][(k + odd[1] + odd[2]) % 2]);
    }
    for (int i = 1; i < 3; i++) {
      if (odd[i]) { sum = ghz_germ_product(&sum, &unit[i]); }
    }
    h[a][b] = h[b][a] = sum;
  }
}

void ghz_puncture_germs(const ghz_puncture *puncture, const ghz_germ at[3], const ghz_germ *weight,
                        ghz_germ h[4][4])
{
  germs(puncture, at, weight, h);
}
