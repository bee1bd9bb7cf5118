/* ghz: the metric perturbation of a small mass on a circular orbit of a Schwarzschild black hole.
 *
 * Nothing declared here needs MPI or PETSc to be started; <ghz/sweep.h> adds the parallel sweep.
 * No function prints, exits or keeps global state.
 *
 * Units are G = c = M = 1, and fields are per unit mass ratio. A mode multiplies
 * sY_lm exp(-i w u), with w = m r0^(-3/2) and u = t - r*. A complex number is two doubles, the real
 * part first.
 *
 * A function that can fail returns a status and, unless `error` is NULL, explains a failure there.
 * A handle that it was to create is then NULL. Each _destroy or _close accepts NULL, and clears the
 * caller's pointer. */
#ifndef GHZ_GHZ_H
#define GHZ_GHZ_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define GHZ_API __attribute__((visibility("default")))
#else
#define GHZ_API
#endif

#define GHZ_VERSION "1.0.0"

/** The version of the library that the program runs with. */
GHZ_API const char *ghz_version(void);

/* ---- Errors ---- */

typedef enum {
  GHZ_OK = 0,
  GHZ_ERROR_INPUT = 1,     /* a bad argument, or a request for something that is not there */
  GHZ_ERROR_NUMERICAL = 2, /* a calculation did not converge */
  GHZ_ERROR_IO = 3,        /* a file cannot be written, or is damaged */
  GHZ_ERROR_MEMORY = 4,
  GHZ_ERROR_MPI = 5,
  GHZ_STOPPED = 6 /* a sweep was asked to stop, and can be resumed */
} ghz_status;

typedef struct {
  char message[1024];
} ghz_error;

/* ---- Options: the parameters of a calculation, under the names of the command line ---- */

typedef struct ghz_options ghz_options;

/** Every option starts at its default. */
GHZ_API ghz_status ghz_options_create(ghz_options **options, ghz_error *error);
GHZ_API void ghz_options_destroy(ghz_options **options);

/** For example ("lmax", "60") or ("integrator", "spectral"). A failure changes nothing. */
GHZ_API ghz_status ghz_options_set(ghz_options *options, const char *name, const char *value,
                                   ghz_error *error);

/** Writes an option's value as text that ghz_options_set accepts; "" if it is unset. */
GHZ_API ghz_status ghz_options_get(const ghz_options *options, const char *name, char *value,
                                   size_t size, ghz_error *error);

/** The name and one-line help of option 0, 1, ...; NULL past the last. */
GHZ_API const char *ghz_option_name(size_t index);
GHZ_API const char *ghz_option_help(size_t index);

/* ---- One orbit ---- */

typedef struct ghz_orbit ghz_orbit;

/** Computes every mode of the orbit of radius r0, and the mode sums, on the calling thread.
 *  NULL options mean the defaults. */
GHZ_API ghz_status ghz_orbit_compute(const ghz_options *options, double r0, ghz_orbit **orbit,
                                     ghz_error *error);

/** Computes the mode (l, m), with the other m of its l. The orbit then has their amplitudes and
 *  fields, but no mode sums. */
GHZ_API ghz_status ghz_orbit_compute_mode(const ghz_options *options, double r0, int l, int m,
                                          ghz_orbit **orbit, ghz_error *error);
GHZ_API void ghz_orbit_destroy(ghz_orbit **orbit);

/** One number, such as "huu_ghz", "flux_infinity", "r0" or "lmax", and the estimate of its absolute
 *  error (0 for an exact number; the pointer may be NULL). If the orbit lacks the number, the
 *  message says why. */
GHZ_API ghz_status ghz_orbit_value(const ghz_orbit *orbit, const char *name, double *value,
                                   double *uncertainty, ghz_error *error);

/** The name of computed value 0, 1, ...; NULL past the last. The exact ones, "r0", "rmin", "rmax"
 *  and "lmax", are not listed. */
GHZ_API const char *ghz_value_name(size_t index);

/** Why the orbit's results need care, or NULL. The orbit owns the text. */
GHZ_API const char *ghz_orbit_warning(const ghz_orbit *orbit);

/** One term of a mode sum, such as "ghz", "cck" or "no_string": the sum over m at this l. */
GHZ_API ghz_status ghz_orbit_l_mode(const ghz_orbit *orbit, const char *name, int l, double *value,
                                    ghz_error *error);

/** The name of mode sum 0, 1, ...; NULL past the last. */
GHZ_API const char *ghz_l_mode_name(size_t index);

/** A number that belongs to one mode, such as "z_infinity" or "flux_horizon", for either sign of
 *  m. */
GHZ_API ghz_status ghz_orbit_amplitude(const ghz_orbit *orbit, const char *name, int l, int m,
                                       double value[2], ghz_error *error);

/** The mode (l, m) of a field, such as "residual_nn", at `count` radii r > 2, for either sign of m.
 *  `samples` receives 6 doubles a radius: the complex value, d/dr and d^2/dr^2. At r0 they are the
 *  limits from inside; at rmin and rmax, those from within the tube. */
GHZ_API ghz_status ghz_orbit_sample(const ghz_orbit *orbit, const char *field, int l, int m,
                                    size_t count, const double *r, double *samples,
                                    ghz_error *error);

/** A field summed over every mode. `points` holds (t, r, theta, phi) for each of `count` points.
 *  `values` receives a complex number a point. `truncation`, unless NULL, receives a real one: an
 *  estimate of what the modes beyond lmax would add, infinite where the sum does not converge. */
GHZ_API ghz_status ghz_orbit_sample_points(const ghz_orbit *orbit, const char *field, size_t count,
                                           const double *points, double *values, double *truncation,
                                           ghz_error *error);

/** Writes every mode m >= 0 of the named fields, on the given radii, to an HDF5 file, which must
 *  not exist unless `overwrite` is nonzero. */
GHZ_API ghz_status ghz_orbit_export(const ghz_orbit *orbit, size_t field_count,
                                    const char *const *fields, size_t count, const double *r,
                                    const char *path, int overwrite, ghz_error *error);

/** Tests the orbit against an identity that it must satisfy. `residual` is the worst violation
 *  over all modes, `limit` is what a sound result stays below, and `mode` receives the (l, m) of
 *  the worst, or -1 where that does not apply. GHZ_ERROR_INPUT if the orbit lacks what the check
 *  needs. */
GHZ_API ghz_status ghz_orbit_check(const ghz_orbit *orbit, const char *name, double *residual,
                                   double *limit, int mode[2], ghz_error *error);

/** The name and one-line meaning of check 0, 1, ...; NULL past the last. */
GHZ_API const char *ghz_check_name(size_t index);
GHZ_API const char *ghz_check_help(size_t index);

/* ---- Archives. HDF5 is not thread-safe: use these, and ghz_orbit_export, on one thread. ---- */

typedef struct ghz_archive ghz_archive;

typedef enum {
  GHZ_READ_SUMS = 0,      /* values and l-modes */
  GHZ_READ_EVERYTHING = 1 /* amplitudes and fields too */
} ghz_depth;

GHZ_API ghz_status ghz_archive_open(const char *path, ghz_archive **archive, ghz_error *error);
GHZ_API void ghz_archive_close(ghz_archive **archive);

/** The options that the archive was computed with. The archive owns them. */
GHZ_API const ghz_options *ghz_archive_options(const ghz_archive *archive);

/** The radii of the archive's orbits, ascending, failed ones included. The archive owns them. */
GHZ_API const double *ghz_archive_radii(const ghz_archive *archive, size_t *count);

/** Reads the orbit of radius r0 and verifies its checksums. The orbit outlives the archive. An
 *  orbit that was recorded as failed gives GHZ_ERROR_NUMERICAL and the recorded cause. */
GHZ_API ghz_status ghz_archive_read(ghz_archive *archive, double r0, ghz_depth depth,
                                    ghz_orbit **orbit, ghz_error *error);

/** Joins archives that were computed with the same options into `output`, which must not exist
 *  unless `overwrite` is nonzero. */
GHZ_API ghz_status ghz_archive_merge(const char *output, size_t count, const char *const *inputs,
                                     int overwrite, ghz_error *error);

#ifdef __cplusplus
}
#endif
#endif
