#include "schwarzschild/observables/store.h"

#include <string.h>

static void put_row(const ghz_view *record, ghz_column_id column, size_t m, const void *row,
                    size_t bytes)
{
  memcpy((char *)record->column[column] + m * bytes, row, bytes);
}
#define PUT(record, column, m, row) put_row(record, column, m, &(row), sizeof(row))

static void store_amplitudes(const ghz_solution *solution, size_t m, const ghz_view *record)
{
  const ghz_amplitudes *amplitudes = &solution->weyl.outside;
  const bool radiative = solution->multipole->l >= 2;
  for (ghz_side side = GHZ_INSIDE; side < GHZ_SIDES; side++) {
    const bool inside = side == GHZ_INSIDE;
    const ghz_complex z = ghz_mode_z(solution, amplitudes, side, m);
    const double flux = ghz_mode_flux(solution, amplitudes, side, m);
    const ghz_complex hertz = radiative ? amplitudes->amplitude[side][m] : 0;
    const ghz_complex psi0 = radiative ? hertz * solution->vacuum.at_r0[side][m][4] / 2 : 0;
    PUT(record, inside ? GHZ_COLUMN_Z_HORIZON : GHZ_COLUMN_Z_INFINITY, m, z);
    PUT(record, inside ? GHZ_COLUMN_MODE_FLUX_HORIZON : GHZ_COLUMN_MODE_FLUX_INFINITY, m, flux);
    PUT(record, inside ? GHZ_COLUMN_HERTZ_INSIDE : GHZ_COLUMN_HERTZ_OUTSIDE, m, hertz);
    PUT(record, inside ? GHZ_COLUMN_PSI0_INSIDE : GHZ_COLUMN_PSI0_OUTSIDE, m, psi0);
  }
}

static void store_distributions(const ghz_solution *solution, size_t m, const ghz_view *record)
{
  const ghz_multipole *s = solution->multipole;
  PUT(record, GHZ_COLUMN_PSI0_AT_R0, m, s->particles[m].psi0);
  PUT(record, GHZ_COLUMN_STRESS_AT_R0, m, s->particles[m].stress);
  for (int outer = 0; outer < 2; outer++) {
    const int edge = outer * s->plan->panels;
    const ghz_deltas psi0 = ghz_psi0_deltas(&solution->source, edge, m);
    ghz_deltas stress[GHZ_COMPONENTS];
    for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
      stress[ab] = ghz_stress_deltas(&solution->source, ab, edge, m);
    }
    PUT(record, outer ? GHZ_COLUMN_PSI0_AT_RMAX : GHZ_COLUMN_PSI0_AT_RMIN, m, psi0);
    PUT(record, outer ? GHZ_COLUMN_SOURCE_AT_RMAX : GHZ_COLUMN_SOURCE_AT_RMIN, m, stress);
  }
}

static void store_shadow(const ghz_solution *solution, size_t m, const ghz_view *record)
{
  const ghz_multipole *s = solution->multipole;
  const ghz_shadow_gauge gauge =
      ghz_gauge_of_shadow(&s->modes[m], &solution->shadow[m], s->plan->rmax);
  ghz_complex delta[GHZ_COMPONENTS] = {0};
  if (s->plan->options.window == GHZ_WINDOW_BOX) {
    ghz_gauge_delta(&s->modes[m], &gauge, ghz_radius_at(s->plan->rmax), delta);
  }
  PUT(record, GHZ_COLUMN_SHADOW, m, solution->shadow[m]);
  PUT(record, GHZ_COLUMN_GAUGE, m, gauge);
  PUT(record, GHZ_COLUMN_RESIDUAL_AT_RMAX, m, delta);
}

void ghz_store_modes(const ghz_solution *solution, const ghz_view *record)
{
  for (size_t m = 0; m < solution->multipole->count; m++) {
    store_amplitudes(solution, m, record);
    if (record->column[GHZ_COLUMN_SHADOW]) {
      store_distributions(solution, m, record);
      store_shadow(solution, m, record);
    }
  }
}
