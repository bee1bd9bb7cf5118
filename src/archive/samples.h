/* The HDF5 file of an export, written by one process, some radii at a time. */
#ifndef GHZ_ARCHIVE_SAMPLES_H
#define GHZ_ARCHIVE_SAMPLES_H

#include <ghz/fields.h>
#include <stdbool.h>

typedef struct {
  const ghz_orbit *orbit;
  const ghz_options *how;
  size_t field_count, modes, count;
  const char **fields;
  int *l, *m;
  const double *r;
  size_t chunk; /* the radii that are stored together */
  bool gathers; /* writes are not whole chunks, so HDF5 must gather them */
} ghz_samples_layout;

typedef struct ghz_samples_file ghz_samples_file;

/* Makes the draft and reserves its room. The layout must outlive it. Close it even after a failure.
 */
ghz_status ghz_samples_create(const ghz_samples_layout *layout, const char *path, bool overwrites,
                              ghz_samples_file **file, ghz_error *error);

/* Takes what ghz_sampler_modes gives for `count` radii from `first`. */
ghz_status ghz_samples_write(ghz_samples_file *file, size_t first, size_t count,
                             const double *samples, const double *truncation, ghz_error *error);

/* Gives the file its name if `status` is GHZ_OK, and otherwise removes it. `file` may be NULL. */
ghz_status ghz_samples_close(ghz_samples_file *file, ghz_status status, ghz_error *error);

#endif
