#include "observables/sums.h"

#include "support/error.h"

typedef struct {
  const ghz_plan *plan;
  const ghz_l_modes *l_modes;
  const ghz_services *services;
  ghz_sums *out;
} summation;

/* The first term that the puncture omits is of order n + 1 - derivatives in distance, and falls as
 * l^-(that + 1). But a term of even order adds nothing at the particle. */
static ghz_status sum_power_law(const summation *s, ghz_sum sum, int derivatives, ghz_value value,
                                ghz_error *error)
{
  const int first_k = s->plan->panels ? (s->plan->options.order - derivatives + 3) / 2 : 1;
  double terms[GHZ_LMAX_MOST + 1], noise[GHZ_LMAX_MOST + 1];
  for (int l = 0; l <= s->plan->lmax; l++) {
    terms[l] = s->l_modes[l].value[sum];
    noise[l] = s->l_modes[l].noise[sum];
  }
  ghz_tail_fit *fit = &s->out->fit[sum];
  GHZ_TRY(ghz_fit_tail(terms, noise, s->plan->lmax, first_k, s->services, fit, error));
  s->out->value[value] = fit->sum;
  /* Near the light ring the l-modes have an exponential part, which dies only beyond
   * l ~ 1 / (r0 - 3). Until then, fits agree with each other better than with the truth. */
  const double undecayed = exp(-s->plan->lmax * (s->plan->r0 - GHZ_LIGHT_RING) / 4);
  s->out->error[value] = (1 + 9 * undecayed) * fit->truncation + fit->noise;
  return GHZ_OK;
}

/* A flux's l-modes fall faster than (3 / r0)^l. The tail is not added, so that the total is the sum
 * of the modes. */
static void sum_flux(const summation *s, ghz_sum sum, ghz_value value)
{
  const ghz_l_modes *l_modes = s->l_modes;
  s->out->error[value] =
      fabs(l_modes[s->plan->lmax].value[sum]) * GHZ_LIGHT_RING / (s->plan->r0 - GHZ_LIGHT_RING);
  for (int l = s->plan->lmax; l >= 0; l--) {
    s->out->value[value] += l_modes[l].value[sum];
    s->out->error[value] += l_modes[l].noise[sum];
  }
}

static void complete(ghz_sums *out, ghz_value value, double completion, double error)
{
  out->value[value] += completion;
  out->error[value] += error + 4 * DBL_EPSILON * (fabs(completion) + fabs(out->value[value]));
}

/* -L_Xi g_uu = 2 u^t (beta L - alpha E). The closed forms serve only for the errors, which count
 * twice in h_uu to leave a margin. */
static void complete_by_held_integrals(const summation *s, const ghz_geodesic *orbit)
{
  const double alpha = s->l_modes[0].held, beta = s->l_modes[1].held,
               exact_alpha = -orbit->ut / orbit->r0;
  complete(s->out, GHZ_ALPHA, alpha, fabs(alpha - exact_alpha));
  complete(s->out, GHZ_BETA, beta, fabs(beta - 2 * orbit->omega * exact_alpha));
  const double *error = s->out->error;
  complete(s->out, GHZ_HUU_GHZ, 2 * orbit->ut * (beta * orbit->momentum - alpha * orbit->energy),
           4 * orbit->ut * (error[GHZ_BETA] * orbit->momentum + error[GHZ_ALPHA] * orbit->energy));
}

ghz_status ghz_sum_modes(const ghz_plan *plan, const ghz_l_modes *l_modes,
                         const ghz_services *services, ghz_sums *sums, ghz_error *error)
{
  const summation s = {plan, l_modes, services, sums};
  const ghz_geodesic orbit = ghz_circular_geodesic(plan->r0);
  *sums = (ghz_sums){.value = {0}};
  sum_flux(&s, GHZ_SUM_FLUX_INFINITY, GHZ_FLUX_INFINITY);
  sum_flux(&s, GHZ_SUM_FLUX_HORIZON, GHZ_FLUX_HORIZON);
  GHZ_TRY(sum_power_law(&s, GHZ_SUM_CCK, 0, GHZ_HUU_CCK, error));
  /* g-dot_uu = 2 (u^t)^3 (r0 - 4) / r0^2 */
  complete(sums, GHZ_HUU_CCK, 2 * pow(orbit.ut, 3) * (plan->r0 - 4) / (plan->r0 * plan->r0), 0);
  if (plan->panels > 0) {
    sum_flux(&s, GHZ_SUM_FLUX_LOCAL, GHZ_FLUX_LOCAL);
    GHZ_TRY(sum_power_law(&s, GHZ_SUM_GHZ, 0, GHZ_HUU_GHZ, error));
    complete_by_held_integrals(&s, &orbit);
    for (int i = 0; i <= GHZ_DELTA_LAMBDA_B - GHZ_DELTA_PSI; i++) {
      const int derivatives = i == 0 ? 1 : 2;
      if (plan->options.order >= derivatives) {
        GHZ_TRY(sum_power_law(&s, GHZ_SUM_DELTA_PSI + i, derivatives, GHZ_DELTA_PSI + i, error));
      }
    }
  }
  const ghz_value huu = plan->panels > 0 ? GHZ_HUU_GHZ : GHZ_HUU_CCK;
  sums->value[GHZ_DELTA_U] = orbit.ut * sums->value[huu] / 2;
  sums->error[GHZ_DELTA_U] = orbit.ut * sums->error[huu] / 2;
  return GHZ_OK;
}

int ghz_next_lmax(const ghz_plan *plan, const ghz_sums *sums)
{
  const ghz_value huu = plan->panels > 0 ? GHZ_HUU_GHZ : GHZ_HUU_CCK;
  const ghz_tail_fit *fit = &sums->fit[plan->panels > 0 ? GHZ_SUM_GHZ : GHZ_SUM_CCK];
  const double allowed = plan->options.accuracy * fabs(sums->value[huu]);
  if (allowed == 0 || sums->error[huu] <= allowed || plan->lmax >= plan->options.lmax) { return 0; }
  /* More modes only add to the noise of those that are summed already. */
  const bool hopeless = fit->least_noise > allowed;
  if (sums->error[huu] < (hopeless ? 100 : 3) * fit->least_noise) { return 0; }
  return (int)fmin(plan->options.lmax, ceil(1.4 * plan->lmax));
}
