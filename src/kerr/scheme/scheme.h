/* The whole scheme for the modes of one m, stage by stage. */
#ifndef GHZ_KERR_SCHEME_SCHEME_H
#define GHZ_KERR_SCHEME_SCHEME_H

#include "kerr/scheme/corrector.h"
#include "kerr/scheme/weyl.h"
#include "spacetime/scheme/inversion.h"

/* What the transport equations leave beyond rmax, besides h-hat^+. It has no psi0, so
 *
 *   h-hat^S + x^S = g-dot + L_Xi g + L_(xi_S) g. */
typedef struct {
  ghz_complex *phi;   /* just outside rmax: a row for each of derivatives 0..3 of conj(Phi^S) */
  ghz_tensor_modes x; /* and x^S */
  double alpha, beta; /* 0 unless m = 0 */
  ghz_operands gauge; /* of xi_S */
} ghz_kerr_shadow;

/* Everything is in the block's arena. The no-string scheme stops after `retarded`. Without fields,
 * only m = 0 has a shadow. */
typedef struct {
  ghz_azimuthal azimuthal;
  ghz_retarded retarded;
  ghz_kerr_source source;
  ghz_weyl_scalar weyl; /* its amplitudes are the point particle's, if there is no tube */
  ghz_hertz hertz;
  ghz_kerr_corrector corrector;
  ghz_kerr_shadow shadow;
} ghz_kerr_solution;

/* The solution starts as {0}, but for its block. */
ghz_status ghz_solve_azimuthal(ghz_solver *solver, const double *slices, ghz_kerr_solution *out,
                               ghz_error *error);

#endif
