/* A sweep over orbital radii, spread over the ranks of a communicator. */
#ifndef GHZ_SWEEP_H
#define GHZ_SWEEP_H

#include <ghz/ghz.h>
#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What to do if the output, or the checkpoint of an unfinished sweep, exists. */
typedef enum { GHZ_REFUSE = 0, GHZ_OVERWRITE = 1, GHZ_RESUME = 2 } ghz_existing;

/** Called on every rank, between tasks and while it waits. A nonzero return on any rank stops the
 *  sweep. Rank 0 is told how many of the `total` orbits are `finished`, resumed ones included, and
 *  what `fraction` of this call's work is done; the other ranks are told zeros. */
typedef int (*ghz_monitor)(void *context, size_t finished, size_t total, double fraction);

/** Computes the orbits and writes the archive `output`, which appears complete or not at all.
 *  The radii may come in any order, and repeat. `options` and `monitor` may be NULL.
 *
 *  Collective: all ranks pass the same arguments, and get the same status and message. If MPI has
 *  not been started, the calling process does all the work and `comm` is ignored. If PETSc has been
 *  started, each stage is a PETSc event.
 *
 *  GHZ_ERROR_NUMERICAL: the archive was written, and records some orbits as failed.
 *  GHZ_STOPPED: the finished orbits are in a checkpoint, from which GHZ_RESUME continues.
 *  GHZ_ERROR_MPI, which a failed parallel write also gives, may come on some ranks alone: call
 *  MPI_Abort. The finished orbits are kept. */
GHZ_API ghz_status ghz_sweep(MPI_Comm comm, const ghz_options *options, size_t count,
                             const double *radii, const char *output, ghz_existing existing,
                             ghz_monitor monitor, void *context, ghz_error *error);

#ifdef __cplusplus
}
#endif
#endif
