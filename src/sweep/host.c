#include "sweep/host.h"

#include "base/error.h"

#include <petscmat.h>
#include <string.h>

#if !defined(PETSC_USE_REAL_DOUBLE) || defined(PETSC_USE_COMPLEX)
#define HAS_REAL_DOUBLES false
#else
#define HAS_REAL_DOUBLES true
#endif

/* Ends a stretch that began by pushing PetscReturnErrorHandler, so that PETSc printed nothing. */
static ghz_status petsc_status(PetscErrorCode code, ghz_status failure, ghz_error *error)
{
  const PetscErrorCode popped = PetscPopErrorHandler();
  if (!code && !popped) { return GHZ_OK; }
  const char *text = NULL;
  if (PetscErrorMessage(code ? code : popped, &text, NULL) || !text) { text = "unknown error"; }
  return GHZ_FAIL(error, code == PETSC_ERR_MEM ? GHZ_ERROR_MEMORY : failure, "PETSc: %s", text);
}

/* -log_view needs the same events on every rank, even on one that never fits a tail. */
static PetscErrorCode register_events(ghz_host *host)
{
  PetscCall(MatInitializePackage());
  PetscCall(VecInitializePackage());
  for (int event = 0; event < GHZ_EVENTS; event++) {
    const char *name = event == GHZ_EVENT_JOURNAL   ? "Journal"
                       : event == GHZ_EVENT_ARCHIVE ? "Archive"
                                                    : ghz_stage_name((ghz_stage)event);
    PetscCall(PetscLogEventRegister(name, PETSC_OBJECT_CLASSID, &host->event[event]));
  }
  return 0;
}

ghz_status ghz_host_start(ghz_host *host, ghz_error *error)
{
  host->has_petsc = PetscInitializeCalled && !PetscFinalizeCalled;
  if (!host->has_petsc) { return GHZ_OK; }
  const PetscErrorCode code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  return petsc_status(code ? code : register_events(host), GHZ_ERROR_MEMORY, error);
}

/* A failure to log is no reason to stop, and the caller's error handler has seen it. */
void ghz_host_mark(ghz_host *host, int event, bool begins)
{
  if (!host->has_petsc) { return; }
  (void)(begins ? PetscLogEventBegin(host->event[event], 0, 0, 0, 0)
                : PetscLogEventEnd(host->event[event], 0, 0, 0, 0));
}

static void mark_stage(void *host, ghz_stage stage, bool begins)
{
  ghz_host_mark(host, (int)stage, begins);
}

static PetscErrorCode solve(int rows, int columns, double *a, double *b)
{
  Mat matrix = NULL;
  Vec right = NULL, solution = NULL;
  const PetscScalar *x = NULL;
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, (PetscScalar *)a, &matrix));
  PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, rows, (PetscScalar *)b, &right));
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, columns, &solution));
  PetscCall(MatQRFactor(matrix, NULL, NULL));
  PetscCall(MatSolve(matrix, right, solution));
  PetscCall(VecGetArrayRead(solution, &x));
  memcpy(b, x, sizeof *b * columns);
  PetscCall(VecRestoreArrayRead(solution, &x));
  PetscCall(VecDestroy(&solution));
  PetscCall(VecDestroy(&right));
  return MatDestroy(&matrix);
}

static ghz_status least_squares(void *host, int rows, int columns, double *a, double *b,
                                ghz_error *error)
{
  (void)host;
  const PetscErrorCode code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  return petsc_status(code ? code : solve(rows, columns, a, b), GHZ_ERROR_NUMERICAL, error);
}

ghz_services ghz_host_services(ghz_host *host)
{
  if (!host->has_petsc) { return (ghz_services){0}; }
  return (ghz_services){.mark = mark_stage,
                        .context = host,
                        .least_squares = HAS_REAL_DOUBLES ? least_squares : NULL};
}
