/* Tests of an orbit against the field equations. */
#ifndef GHZ_CHECKS_H
#define GHZ_CHECKS_H

#include <ghz/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Tests the orbit against an identity that it must satisfy. `residual` is the worst violation
 *  over all modes, `limit` is what a sound result stays below, and `mode` receives the (l, m) of
 *  the worst, or -1 where that does not apply. GHZ_ERROR_INPUT if the orbit lacks what the check
 *  needs. */
GHZ_API ghz_status ghz_orbit_check(const ghz_orbit *orbit, const char *name, double *residual,
                                   double *limit, int mode[2], ghz_error *error);

/** The name and one-line meaning of check 0, 1, ...; NULL past the last. */
GHZ_API const char *ghz_check_name(size_t index);
GHZ_API const char *ghz_check_help(size_t index);

#ifdef __cplusplus
}
#endif
#endif
