/* The sum to infinity of l-modes that fall as a power of l.
 *
 * The tail is fitted with the functions 1 / prod_(j=1..k) (2l+1-2j)(2l+1+2j), which fall as l^-2k
 * and each sum to zero over l >= 0. */
#ifndef GHZ_NUMERICS_TAIL_H
#define GHZ_NUMERICS_TAIL_H

#include "base/parameters.h"
#include "base/quantities.h"
#include "base/services.h"

typedef struct {
  double sum;               /* of all terms, the tail included */
  double truncation, noise; /* the two parts of its error */
  double least_noise;       /* that of the plain sum, which no fit avoids */
  double tail;
  int first_l, first_k, count; /* the fit; with count = 0 there was none */
  double coefficient[GHZ_FIT_TERMS_MOST];
} ghz_tail_fit;

/* `terms` and their `noise` run from l = 0 to lmax, and fall as l^(-2 first_k). Tries many fits,
 * and keeps the one with the least error. */
ghz_status ghz_fit_tail(const double *terms, const double *noise, int lmax, int first_k,
                        const ghz_services *services, ghz_tail_fit *fit, ghz_error *error);

#endif
