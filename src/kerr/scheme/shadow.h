/* The completion: the shadow, and from it alpha, beta and the gauge vector xi_S. */
#ifndef GHZ_KERR_SCHEME_SHADOW_H
#define GHZ_KERR_SCHEME_SHADOW_H

#include "kerr/scheme/scheme.h"

ghz_status ghz_kerr_complete(ghz_kerr_solution *solution, ghz_error *error);

#endif
