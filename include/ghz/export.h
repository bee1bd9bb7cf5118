/* A file of samples, with its radii spread over the ranks of a communicator. */
#ifndef GHZ_EXPORT_H
#define GHZ_EXPORT_H

#include <ghz/ghz.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Writes the modes m >= 0 of the named fields, on the radii in their order, to the HDF5 file
 *  `path`, which must not exist unless `overwrite` is nonzero. `how` and `lmax` are as for
 *  ghz_sampler_create. The memory needed does not grow with the radii, and the file's bytes do not
 *  depend on the number of ranks. Only rank 0 writes, and it uses no MPI-IO.
 *
 *  The file appears complete or not at all. Until then it is `path`.draft-PID, with the process
 *  number of rank 0, which only a signal can leave behind.
 *
 *  Collective, like ghz_sweep: all ranks pass the same orbit and arguments, and get the same status
 *  unless it is GHZ_ERROR_MPI. If MPI has not been started, `comm` is ignored. `progress` may be
 *  NULL; any rank's may stop the work. */
GHZ_API ghz_status ghz_export(MPI_Comm comm, const ghz_orbit *orbit, const ghz_options *how,
                              size_t field_count, const char *const *fields, int lmax, size_t count,
                              const double *r, const char *path, int overwrite,
                              ghz_progress progress, void *context, ghz_error *error);

#ifdef __cplusplus
}
#endif
#endif
