/* The puncture at points, with its first and second derivatives. */
#ifndef GHZ_PUNCTURE_DERIVATIVES_H
#define GHZ_PUNCTURE_DERIVATIVES_H

#include "numerics/germ.h"
#include "puncture/expansion.h"

/* weight h_ab in the co-rotating coordinates (t, x, y, z) of puncture/frame.h, at the point
 * at[0..2] = (x, y, z). The derivatives are by whatever that point and the weight depend on. */
void ghz_puncture_germs(const ghz_puncture *puncture, const ghz_germ at[3], const ghz_germ *weight,
                        ghz_germ h[4][4]);

#endif
