/* One check at work on one orbit, and the checks themselves. */
#ifndef GHZ_ORBIT_CHECKS_TRIAL_H
#define GHZ_ORBIT_CHECKS_TRIAL_H

#include "orbit/checks/witness.h"

#include <ghz/checks.h>

/* The error that the effective source may leave in a mode's amplitudes, relative to them, and in
 * its psi0^R. */
typedef struct {
  double amplitude, psi0;
} ghz_loss;

typedef struct {
  ghz_witness *own;
  ghz_witness *other;     /* the orbit by the other route to psi0^R, for a check that asks for it */
  const ghz_loss *losses; /* by ghz_mode_number, if either orbit took that route */
  double least_limit;
  ghz_finding *finding;
} ghz_trial;

/* Holds one residual to its own limit: the larger of the check's and of the `allowance`, which must
 * owe nothing to the residual. Either index may be -1. */
void ghz_judge(const ghz_trial *t, ghz_indices mode, double residual, double allowance);

/* The relative error of the orbit's own amplitudes. */
double ghz_amplitude_error(const ghz_trial *t, ghz_indices mode);

/* Each of these judges the modes of one block. */
ghz_status ghz_check_einstein(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_shadow(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_psi0(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_continuity(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_edges(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_weyl_routes(const ghz_trial *t, int block, ghz_error *error);
ghz_status ghz_check_amplitudes(const ghz_trial *t, int block, ghz_error *error);

/* And these the whole orbit. */
ghz_status ghz_check_sides(const ghz_trial *t, ghz_error *error);
ghz_status ghz_check_redshift(const ghz_trial *t, ghz_error *error);
ghz_status ghz_check_completion(const ghz_trial *t, ghz_error *error);
ghz_status ghz_check_flux_balance(const ghz_trial *t, ghz_error *error);
ghz_status ghz_check_divergence(const ghz_trial *t, ghz_error *error);

/* The orbit by the other route, with fields; and the losses, from an orbit that has a puncture. */
ghz_status ghz_compute_other_route(const ghz_witness *w, ghz_orbit **other, ghz_error *error);
ghz_status ghz_survey_losses(ghz_witness *w, double integration, ghz_loss *losses,
                             ghz_error *error);

#endif
