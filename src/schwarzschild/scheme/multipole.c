#include "schwarzschild/scheme/multipole.h"

#include "base/error.h"
#include "numerics/lanes.h"

#include <string.h>

/* Powers of exp(i angle), through exp(i angle) - 1, whose rounding does not build up with m. */
static void fill_phases(double angle, size_t count, ghz_complex *phase)
{
  const double sine = sin(angle / 2), cosine = cos(angle / 2);
  const ghz_complex step = ghz_rectangular(-2 * sine * sine, 2 * sine * cosine);
  phase[0] = 1;
  for (size_t m = 1; m < count; m++) { phase[m] = phase[m - 1] + step * phase[m - 1]; }
}

ghz_status ghz_multipole_prepare(const ghz_plan *plan, int l, const size_t *terms,
                                 ghz_tables *tables, ghz_arena *arena, ghz_ode_solver *solver,
                                 ghz_multipole *multipole, ghz_error *error)
{
  ghz_multipole *s = multipole;
  *s = (ghz_multipole){.plan = plan,
                       .geodesic = plan->geodesic,
                       .l = l,
                       .count = (size_t)l + 1,
                       .stride = ghz_padded(2 * ((size_t)l + 1)) / 2,
                       .arena = arena,
                       .solver = solver};
  for (int p = 0; p < plan->panels; p++) {
    s->panel[p] =
        (ghz_panel){ghz_table_chebyshev(tables, terms[p]), plan->edge[p], plan->edge[p + 1]};
    if (!s->panel[p].grid) { return GHZ_OUT_OF_MEMORY(error); }
    s->first_node[p + 1] = s->first_node[p] + terms[p];
  }
  s->nodes = s->first_node[plan->panels];
  s->inner_nodes = s->first_node[plan->inner_panels];
  s->quarter_turn = ghz_table_quarter_turn(tables, l);
  s->modes = GHZ_TAKE(arena, ghz_mode, s->count);
  s->particles = GHZ_TAKE(arena, ghz_particle, s->count);
  s->offset = GHZ_TAKE(arena, double, s->nodes);
  s->phase = GHZ_TAKE(arena, ghz_complex, s->nodes * s->stride);
  if (arena->exhausted || !s->quarter_turn) { return GHZ_OUT_OF_MEMORY(error); }

  for (int m = 0; m <= l; m++) {
    s->modes[m] = ghz_mode_of(&s->geodesic, l, m);
    s->particles[m] = ghz_particle_in_mode(&s->geodesic, &s->modes[m], s->quarter_turn);
  }
  for (int p = 0; p < plan->panels; p++) {
    for (size_t i = 0, node = s->first_node[p]; i < terms[p]; i++, node++) {
      s->offset[node] = ghz_panel_node(&s->panel[p], i);
      fill_phases(-s->geodesic.omega * ghz_tortoise_from(plan->r0, s->offset[node]), s->count,
                  s->phase + node * s->stride);
    }
  }
  return GHZ_OK;
}

ghz_status ghz_cross_tube(const ghz_multipole *multipole, const ghz_cascade *cascade,
                          ghz_jump_rule jump, bool inwards, const ghz_complex *source,
                          ghz_complex *y, ghz_error *error)
{
  const int panels = multipole->plan->panels;
  const size_t row = cascade->levels * cascade->stride;
  for (int crossed = 0;; crossed++) {
    const int edge = inwards ? panels - crossed : crossed;
    for (size_t m = 0; m < multipole->count; m++) { jump(cascade->context, edge, m, y + m); }
    if (crossed == panels) { return GHZ_OK; }
    const ghz_panel *next = &multipole->panel[inwards ? edge - 1 : edge];
    const ghz_panel panel = inwards ? (ghz_panel){next->grid, next->to, next->from} : *next;
    GHZ_TRY(ghz_cascade_solve(multipole->solver, cascade, &panel, source, y, error));
    source += panel.grid->n * cascade->sources * cascade->stride;
    y += panel.grid->n * row;
    memcpy(y, y - row, row * sizeof *y);
  }
}
