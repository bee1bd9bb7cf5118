#include "scheme/plan.h"

#include "background/geodesic.h"
#include "numerics/lanes.h"
#include "scheme/window.h"
#include "support/error.h"

#include <stdbool.h>

/* On one panel the modes of lmax change by at most so many e-folds or radians, and the distance to
 * the horizon by at most so many e-folds. The effective-source method loses that many e-folds of
 * precision. Both methods use the same panels, and so the very same puncture. */
#define MOST_CHANGE 14.0
#define MOST_APPROACH 0.7
/* Of r0. Rounding noise in the puncture's derivatives grows as 1 / width^2. */
#define NARROWEST 1e-6

static double change_between(const ghz_plan *plan, double from, double to)
{
  const double r0 = plan->r0, w = plan->lmax * ghz_circular_geodesic(r0).omega;
  return fmax(plan->lmax * (acosh(r0 + to - 1) - acosh(r0 + from - 1)),
              2 * w * (ghz_tortoise_from(r0, to) - ghz_tortoise_from(r0, from)));
}

/* Adds panels from the last edge to `to`, of equal width in log(r - 2). */
static ghz_status add_zone(ghz_plan *plan, double to, ghz_error *error)
{
  const double from = plan->edge[plan->panels], start = plan->r0 - GHZ_HORIZON + from;
  const double approach = log1p((to - from) / start);
  const double count =
      ceil(fmax(approach / MOST_APPROACH, change_between(plan, from, to) / MOST_CHANGE));
  if (!(plan->panels + count <= GHZ_PANELS_MOST)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "the worldtube from %.15g to %.15g is too wide for lmax = %d: it needs more "
                    "than %d radial panels",
                    plan->rmin, plan->rmax, plan->lmax, GHZ_PANELS_MOST);
  }
  for (int i = 1; i <= (int)count; i++) {
    const int p = plan->panels++;
    plan->edge[p + 1] = i == (int)count ? to : from + start * expm1(approach * i / count);
    const double terms =
        17 + change_between(plan, plan->edge[p], plan->edge[p + 1]) + 6 * approach / count;
    plan->least_terms[p] = (int)ghz_padded((size_t)fmin(ceil(terms), GHZ_TERMS_MOST));
  }
  return GHZ_OK;
}

static ghz_status place_tube(ghz_plan *plan, ghz_error *error)
{
  const ghz_options *o = &plan->options;
  const double r0 = plan->r0, half_width = o->half_width > 0 ? o->half_width : r0 / 5;
  plan->rmin = o->rmin > 0 ? o->rmin : r0 - half_width;
  plan->rmax = o->rmax > 0 ? o->rmax : r0 + half_width;
  if (!(plan->rmin > GHZ_HORIZON && plan->rmin < r0 && r0 < plan->rmax)) {
    return GHZ_FAIL(
        error, GHZ_ERROR_INPUT,
        "the worldtube from %.15g to %.15g must hold r0 = %.15g and lie outside the horizon, r = 2",
        plan->rmin, plan->rmax, r0);
  }
  const double inner = plan->rmin - r0, outer = plan->rmax - r0;
  if (fmin(-inner, outer) < NARROWEST * r0) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "the worldtube must reach at least %g r0 to each side of r0 = %.15g", NARROWEST,
                    r0);
  }
  const bool smooth = o->window == GHZ_WINDOW_SMOOTH;
  plan->edge[0] = inner;
  if (smooth) { GHZ_TRY(add_zone(plan, inner * GHZ_FLAT_PART, error)); }
  GHZ_TRY(add_zone(plan, 0, error));
  plan->inner_panels = plan->panels;
  if (smooth) { GHZ_TRY(add_zone(plan, outer * GHZ_FLAT_PART, error)); }
  return add_zone(plan, outer, error);
}

size_t ghz_plan_nodes(const ghz_plan *plan, size_t terms)
{
  /* The taper, and the Green's kernel, each multiply the puncture. */
  const size_t nodes = terms + (plan->options.window == GHZ_WINDOW_SMOOTH ? 8 : 0) +
                       (plan->options.weyl == GHZ_WEYL_EFFECTIVE_SOURCE ? 8 : 0);
  return nodes < GHZ_TERMS_MOST ? nodes : GHZ_TERMS_MOST;
}

/* The l-modes reach their power law later as the light ring nears. */
static int first_guess_at_lmax(const ghz_options *options, double r0)
{
  const double digits = -log10(options->accuracy),
               guess = (4 + 2.4 * digits) * sqrt((r0 - 1.5) / (r0 - 3));
  return (int)fmin(options->lmax, ceil(guess));
}

ghz_status ghz_plan_orbit(const ghz_options *options, double r0, int lmax, ghz_plan *plan,
                          ghz_error *error)
{
  if (!(r0 > GHZ_LIGHT_RING && r0 <= GHZ_R0_MOST)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "r0 = %.15g is out of range: orbits need 3 < r0 <= 1e8",
                    r0);
  }
  if (options->half_width > 0 && (options->rmin > 0 || options->rmax > 0)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "give the worldtube by half-width or by rmin and rmax, not both");
  }
  if ((options->rmin > 0) != (options->rmax > 0)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "rmin and rmax must be given together");
  }
  const bool tube = options->scheme == GHZ_SCHEME_GHZ;
  *plan = (ghz_plan){.options = *options, .r0 = r0, .lmax = lmax ? lmax : options->lmax};
  if (tube) { GHZ_TRY(place_tube(plan, error)); }
  if (lmax || options->accuracy == 0) { return GHZ_OK; }
  /* The largest lmax has passed, so no later attempt can be refused. */
  *plan = (ghz_plan){.options = *options, .r0 = r0, .lmax = first_guess_at_lmax(options, r0)};
  return tube ? place_tube(plan, error) : GHZ_OK;
}
