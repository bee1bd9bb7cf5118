/* What the stages of the scheme share: the modes m = 0..l of one l, and the radial grid.
 *
 * The nodes of all panels are numbered outwards; one that two panels share counts twice. An array
 * over nodes holds `stride` numbers, one for each m and then padding, for each node and quantity.
 */
#ifndef GHZ_SCHWARZSCHILD_SCHEME_MULTIPOLE_H
#define GHZ_SCHWARZSCHILD_SCHEME_MULTIPOLE_H

#include "numerics/integrator.h"
#include "numerics/tables.h"
#include "schwarzschild/background/particle.h"
#include "spacetime/plan.h"

typedef enum { GHZ_INSIDE, GHZ_OUTSIDE, GHZ_SIDES } ghz_side;

typedef struct {
  const ghz_plan *plan;
  ghz_geodesic geodesic;
  int l;
  size_t count, stride;
  ghz_mode *modes;
  ghz_particle *particles;
  const double *quarter_turn;

  ghz_panel panel[GHZ_PANELS_MOST];
  size_t first_node[GHZ_PANELS_MOST + 1];
  size_t nodes, inner_nodes; /* in all, and on the panels below r0 */
  double *offset;            /* r - r0 at each node */
  ghz_complex *phase;        /* exp(-i w (r* - r*(r0))) */

  ghz_arena *arena; /* holds the results of every stage */
  ghz_ode_solver *solver;
} ghz_multipole;

/* `terms` gives the number of nodes on each panel. */
ghz_status ghz_multipole_prepare(const ghz_plan *plan, int l, const size_t *terms,
                                 ghz_tables *tables, ghz_arena *arena, ghz_ode_solver *solver,
                                 ghz_multipole *multipole, ghz_error *error);

static inline ghz_radius ghz_node_radius(const ghz_multipole *multipole, size_t node)
{
  return ghz_radius_at(multipole->geodesic.r0 + multipole->offset[node]);
}

/* Adds to one mode's unknowns, which lie `stride` apart, their jump outwards across an edge of the
 * panels: 0 is rmin, and plan->panels is rmax. */
typedef void (*ghz_jump_rule)(const void *context, int edge, size_t m, ghz_complex *y);

/* Solves a cascade from just outside one end of the tube to just outside the other. `y` has a row
 * for each node and then one for the far side; the first holds the initial values. Going inwards,
 * `source` and `y` list the nodes in that order, and `jump` must give the jumps inwards. The
 * cascade's context is passed to `jump`. */
ghz_status ghz_cross_tube(const ghz_multipole *multipole, const ghz_cascade *cascade,
                          ghz_jump_rule jump, bool inwards, const ghz_complex *source,
                          ghz_complex *y, ghz_error *error);

#endif
