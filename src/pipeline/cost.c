/* Fitted to the stage times that -log_view prints. */
#include "pipeline/tasks.h"
#include "puncture/modes.h"

double ghz_cost_puncture(const ghz_plan *plan, int panel)
{
  const double order = plan->options.order, rings = 140 + 3.5 * plan->lmax;
  const double azimuths = fmin(
      400, (double)ghz_expected_azimuths(plan->r0, plan->options.order, plan->options.tolerance));
  const double orders = fmin(azimuths, plan->lmax / 2.0);
  const double per_ring =
      azimuths * (250 + 4 * pow(order + 2, 3) + 10 * azimuths) + 12 * orders * plan->lmax;
  return 4e-11 * rings * plan->least_terms[panel] * per_ring;
}

double ghz_cost_multipole(const ghz_plan *plan, int l)
{
  double nodes = 0;
  for (int p = 0; p < plan->panels; p++) { nodes += plan->least_terms[p]; }
  const double modes = l + 1, spectral = modes * (3e-6 + 8e-8 * l + 1.5e-7 * nodes);
  if (plan->options.integrator == GHZ_INTEGRATOR_SPECTRAL) { return spectral; }
  const double steps = 400 + l * (20 + 6 * log(plan->r0)) + plan->panels * (300 + 4.0 * l);
  return spectral + steps * (1e-6 + 4e-8 * modes);
}
