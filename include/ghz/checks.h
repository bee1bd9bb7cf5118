/* Tests of an orbit against the field equations. */
#ifndef GHZ_CHECKS_H
#define GHZ_CHECKS_H

#include <ghz/orbit.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  GHZ_PASSED,       /* every mode is within its own limit, and no limit is above 1e-4 */
  GHZ_FAILED,       /* some mode is beyond its limit */
  GHZ_INCONCLUSIVE, /* none is, but rounding or truncation could hide an error above 1e-4 */
  GHZ_SKIPPED       /* the orbit lacks what the check needs */
} ghz_verdict;

/** "passed", "failed", "inconclusive" or "skipped"; NULL for any other number. */
GHZ_API const char *ghz_verdict_name(ghz_verdict verdict);

/** What one check found. The numbers are those of the mode that decides the verdict. */
typedef struct {
  ghz_verdict verdict;
  int l, m;               /* -1 where that does not apply */
  double residual, limit; /* `limit` is NaN, and so is `residual`, if nothing was measured */
  char reason[512];       /* why it was skipped or inconclusive, or not measured; else empty */
} ghz_finding;

/** Runs checks on one orbit, and keeps what they share. Use it on one thread at a time. */
typedef struct ghz_checker ghz_checker;

/** Cheap. The orbit must outlive the checker. */
GHZ_API ghz_status ghz_checker_create(const ghz_orbit *orbit, ghz_checker **checker,
                                      ghz_error *error);
GHZ_API void ghz_checker_destroy(ghz_checker **checker);

/** Returns GHZ_OK whatever the verdict. It fails for an unknown name, or for want of memory. */
GHZ_API ghz_status ghz_checker_run(ghz_checker *checker, const char *name, ghz_finding *finding,
                                   ghz_error *error);

/** One check, without a checker or a verdict: a sound orbit has `residual` <= `limit`, and `mode`
 *  receives (l, m). GHZ_ERROR_INPUT if nothing was measured. */
GHZ_API ghz_status ghz_orbit_check(const ghz_orbit *orbit, const char *name, double *residual,
                                   double *limit, int mode[2], ghz_error *error);

/** The name and one-line meaning of check 0, 1, ...; NULL past the last. */
GHZ_API const char *ghz_check_name(size_t index);
GHZ_API const char *ghz_check_help(size_t index);

#ifdef __cplusplus
}
#endif
#endif
