/* Identities that each mode must satisfy, tested on sampled values between the nodes. */
#ifndef GHZ_SCHWARZSCHILD_CHECKS_MODES_H
#define GHZ_SCHWARZSCHILD_CHECKS_MODES_H

#include "schwarzschild/fields/regions.h"

typedef struct {
  ghz_sampler *sampler;
  const ghz_stored_mode *stored;
  const ghz_stored_mode *other; /* the same mode by the other route to psi0^R, where needed */
  double size;                  /* of the puncture's mode at r0 */
  double largest; /* of the puncture's modes at r0, which sets the rounding error in them all */
} ghz_mode_subject;

/* Both are relative to the mode's size, and start as 0. */
typedef struct {
  double residual;
  double rounding; /* what double precision can leave, for a check in which terms cancel */
} ghz_violation;

typedef ghz_status (*ghz_mode_check)(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);

ghz_status ghz_check_einstein(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_shadow(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_psi0(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_continuity(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_edges(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_weyl_routes(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);
ghz_status ghz_check_amplitudes(const ghz_mode_subject *s, ghz_violation *v, ghz_error *error);

/* The size of the puncture's mode at r0. */
double ghz_puncture_size(const ghz_stored_mode *stored);

#endif
