#include "schwarzschild/background/corotating.h"

/* With the position X, the frame's velocity V = Omega z x X, and the mass M = speed^2,
 *
 *   g_ab = -f dt^2 + (dX + V dt)^2 + (2M / f r^3) (X.dX)^2,
 *   g^ab = -(d/dt - V)^2 / f + delta^ij - (2M / r^3) X X.
 */
static void expand_metric(const ghz_corotating *frame, ghz_local_sum *sum, ghz_local metric[4][4],
                          ghz_local inverse[4][4])
{
  const double *scale = frame->scale, v = frame->speed, mass = v * v;
  const ghz_local one = ghz_local_linear(sum, 1, 0, 0), zero = {0};
  const ghz_local x[4] = {zero, ghz_local_linear(sum, 1, scale[1], 1),
                          ghz_local_linear(sum, 0, scale[2], 2), ghz_local_linear(sum, 0, 1, 3)};
  /* d/dt - V */
  const ghz_local normal[4] = {one, ghz_local_linear(sum, 0, v * scale[2], 2),
                               ghz_local_linear(sum, -v, -v * scale[1], 1), zero};
  for (int i = 1; i < 4; i++) { ghz_local_add_product(sum, 1, x[i], x[i]); }
  const ghz_local r2 = ghz_local_collect(sum), over_r = ghz_local_power(sum, r2, -0.5);
  const ghz_local over_r3 = ghz_local_power(sum, r2, -1.5);
  ghz_local_add(sum, 1, one);
  ghz_local_add(sum, -2 * mass, over_r);
  const ghz_local f = ghz_local_collect(sum), over_f = ghz_local_power(sum, f, -1);

  for (int a = 0; a < 4; a++) {
    for (int b = a; b < 4; b++) {
      const double s = scale[a] * scale[b], flat = a == b && a > 0;
      const ghz_local radial = ghz_local_product(sum, ghz_local_product(sum, x[a], x[b]), over_r3);
      const ghz_local timelike = ghz_local_product(sum, normal[a], normal[b]);
      ghz_local_add(sum, flat / s, one);
      ghz_local_add(sum, -2 * mass / s, radial);
      ghz_local_add_product(sum, -1 / s, timelike, over_f);
      inverse[a][b] = inverse[b][a] = ghz_local_collect(sum);

      if (b == 0) {
        ghz_local_add(sum, -1, f);
        for (int i = 1; i < 4; i++) { ghz_local_add_product(sum, 1, normal[i], normal[i]); }
      } else if (a == 0) {
        ghz_local_add(sum, -s, normal[b]);
      } else {
        ghz_local_add(sum, flat * s, one);
        ghz_local_add_product(sum, 2 * mass * s, radial, over_f);
      }
      metric[a][b] = metric[b][a] = ghz_local_collect(sum);
    }
  }
}

ghz_corotating ghz_corotating_frame(const ghz_geodesic *orbit)
{
  const double r0 = orbit->r0;
  return (ghz_corotating){.r0 = r0,
                          .scale = {1, sqrt((r0 - 2) / r0), sqrt((r0 - 3) / (r0 - 2)), 1},
                          .speed = r0 * orbit->omega,
                          .ut = orbit->ut,
                          .metric = expand_metric};
}
