/* The puncture in the tube, its Weyl scalar psi0^P, and the effective source T^R = T - E(h^P). */
#ifndef GHZ_SCHWARZSCHILD_SCHEME_SOURCE_H
#define GHZ_SCHWARZSCHILD_SCHEME_SOURCE_H

#include "schwarzschild/background/einstein.h"
#include "schwarzschild/scheme/multipole.h"

/* The puncture's static components on each panel: series[term][component][m], in rows of
 * ghz_padded(l + 1). */
typedef struct {
  double *series[GHZ_PANELS_MOST];
  size_t terms[GHZ_PANELS_MOST];
} ghz_puncture_series;

/* From the slices of all panels, laid end to end. */
ghz_status ghz_rotate_puncture(const ghz_multipole *s, const double *slices,
                               ghz_puncture_series *puncture, ghz_error *error);

/* The components of T^R that drive the corrector. */
enum { GHZ_SOURCE_LL, GHZ_SOURCE_LM, GHZ_SOURCE_LN, GHZ_SOURCES };

typedef struct {
  const ghz_multipole *multipole;
  ghz_complex *psi0;            /* psi0^P at each node */
  ghz_complex *stress;          /* GHZ_SOURCES rows at each node */
  ghz_complex *stress_mm;       /* for the effective-source method alone */
  ghz_tensor *jump;             /* [edge * count + m]: of h^P, outwards */
  ghz_tensor *at_r0[GHZ_SIDES]; /* h^P */
  double *size;                 /* of each mode of h^P at r0 */
} ghz_source;

ghz_status ghz_effective_source(const ghz_multipole *s, const ghz_puncture_series *puncture,
                                ghz_source *source, ghz_error *error);

/* The distributions in T^R_ab and in psi0^R at an edge of the panels. The box window makes them at
 * rmin and rmax. Elsewhere they are of rounding size, but are kept, since the scheme is exact for
 * any puncture whose jumps it is told of. The effective-source method alone takes it on trust that
 * the puncture cancels the particle, and so has none at r0. */
ghz_deltas ghz_stress_deltas(const ghz_source *source, ghz_component ab, int edge, size_t m);
ghz_deltas ghz_psi0_deltas(const ghz_source *source, int edge, size_t m);

static inline ghz_radius ghz_edge_radius(const ghz_multipole *s, int edge)
{
  return ghz_radius_at(s->geodesic.r0 + s->plan->edge[edge]);
}

/* The length over which errors build up between the tube's edge and the particle, and the shorter
 * of that and the mode's own scale. They turn `size` into tolerances. */
double ghz_tube_length(const ghz_multipole *s);
double ghz_mode_length(const ghz_multipole *s);

#endif
