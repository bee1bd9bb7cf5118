#include "schwarzschild/background/invariants.h"

enum { T = GHZ_TIME, R = GHZ_RADIAL, P = GHZ_POLAR, A = GHZ_ALONG };

/* The part of the perturbed R_(i 0 i j) that comes from derivatives of h:
 *
 *   (nabla_i nabla_j h_i0 + nabla_i nabla_0 h_ij
 *      - nabla_i nabla_i h_j0 - nabla_j nabla_0 h_ii) / 2.
 */
static double curvature(const ghz_derivatives *h, int i, int j)
{
  return (ghz_rest_second(h, i, j, i, T) + ghz_rest_second(h, i, T, i, j) -
          ghz_rest_second(h, i, i, j, T) - ghz_rest_second(h, j, T, i, i)) /
         2;
}

/* At fixed frequency the orbit moves `outwards`, and the frame must be made orthonormal again. With
 * v^2 = Omega^2 r^2 / f, an observer at the radius r and the frequency Omega feels the tides
 *
 *   E2 = (1 + 2 v^2) / ((1 - v^2) r^3),    E3 = 1 / r^3,    -B = R_(2023) = 3 v / ((1 - v^2) r^3).
 *
 * h^R solves the vacuum equations at the particle, so E1 = -E2 - E3. That spares the second radial
 * derivative of h^R, which is its noisiest. */
void ghz_invariant_shifts(const ghz_geodesic *orbit, const ghz_derivatives *h,
                          double shift[GHZ_INVARIANTS])
{
  const double r = orbit->r0, r3 = r * r * r, ut = orbit->ut, rate = orbit->omega / ut;
  const double h00 = ghz_rest_value(h, T, T), h03 = ghz_rest_value(h, T, A),
               h33 = ghz_rest_value(h, A, A);
  const double outwards = -r3 / (6 * sqrt(ghz_radius_at(r).f)) *
                          (ghz_rest_first(h, R, T, T) / (ut * ut) + 2 * rate * h03 / ut);
  const double vorticity = (ghz_rest_first(h, R, A, T) - ghz_rest_first(h, A, R, T)) / 2;
  shift[GHZ_PRECESSION] = -(vorticity / ut + 3 * outwards / (r3 * r * r * rate)) / orbit->omega;

  const double e2 = r / ((r - 3) * r3), e3 = 1 / r3, b = 3 * sqrt(r - 2) / ((r - 3) * r3);
  const double v2 = 1 / (r - 2), v2_slope = 2 * v2 * (r - 3) / (r * (r - 2)), boost = 1 / (1 - v2);
  shift[GHZ_TIDE_E2] =
      curvature(h, P, T) + h00 * e2 + outwards * (3 * boost * boost * v2_slope / r3 - 3 * e2 / r);
  shift[GHZ_TIDE_E3] = curvature(h, A, T) + h00 * e3 - outwards * 3 * e3 / r;
  shift[GHZ_TIDE_E1] = -shift[GHZ_TIDE_E2] - shift[GHZ_TIDE_E3];
  shift[GHZ_TIDE_B] = -(curvature(h, P, A) + (h00 - h33) / 2 * b + h03 * e2 +
                        outwards * b * (v2_slope * (1 / (2 * v2) + boost) - 3 / r));
}
