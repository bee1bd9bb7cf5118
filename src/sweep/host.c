#include "sweep/host.h"

#include "base/error.h"

#include <petscmat.h>
#include <stdlib.h>
#include <string.h>

#if !defined(PETSC_USE_REAL_DOUBLE) || defined(PETSC_USE_COMPLEX)
#define HAS_REAL_DOUBLES false
#else
#define HAS_REAL_DOUBLES true
#endif

/* Creating PETSc objects costs more than a small fit, so they are kept for each size. */
enum { SIZES_MOST = 128 };

typedef struct {
  int rows, columns;
  Mat matrix, factor;
  Vec right, solution;
} fit;

struct ghz_host {
  PetscLogEvent event[GHZ_EVENTS];
  int fits, oldest;
  fit fit[SIZES_MOST];
};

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

ghz_status ghz_host_create(ghz_host **host, ghz_error *error)
{
  *host = NULL;
  if (!PetscInitializeCalled || PetscFinalizeCalled) { return GHZ_OK; }
  *host = calloc(1, sizeof **host);
  if (!*host) { return GHZ_OUT_OF_MEMORY(error); }
  const PetscErrorCode code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  return petsc_status(code ? code : register_events(*host), GHZ_ERROR_MEMORY, error);
}

static PetscErrorCode destroy_fit(fit *objects)
{
  objects->rows = 0;
  PetscCall(MatDestroy(&objects->matrix));
  PetscCall(MatDestroy(&objects->factor));
  PetscCall(VecDestroy(&objects->right));
  return VecDestroy(&objects->solution);
}

void ghz_host_destroy(ghz_host **host)
{
  for (int i = 0; *host && i < (*host)->fits; i++) { (void)destroy_fit(&(*host)->fit[i]); }
  free(*host);
  *host = NULL;
}

/* A failure to log is no reason to stop, and the caller's error handler has seen it. */
void ghz_host_mark(ghz_host *host, int event, bool begins)
{
  if (!host) { return; }
  (void)(begins ? PetscLogEventBegin(host->event[event], 0, 0, 0, 0)
                : PetscLogEventEnd(host->event[event], 0, 0, 0, 0));
}

static void mark_stage(void *host, ghz_stage stage, bool begins)
{
  ghz_host_mark(host, (int)stage, begins);
}

static PetscErrorCode find_fit(ghz_host *host, int rows, int columns, fit **found)
{
  for (*found = host->fit; *found < host->fit + host->fits; ++*found) {
    if ((*found)->rows == rows && (*found)->columns == columns) { return 0; }
  }
  fit *objects = *found =
      &host->fit[host->fits < SIZES_MOST ? host->fits++ : host->oldest++ % SIZES_MOST];
  PetscCall(destroy_fit(objects));
  PetscCall(MatCreateSeqDense(PETSC_COMM_SELF, rows, columns, NULL, &objects->matrix));
  PetscCall(MatCreateVecs(objects->matrix, &objects->solution, &objects->right));
  PetscCall(MatGetFactor(objects->matrix, MATSOLVERPETSC, MAT_FACTOR_QR, &objects->factor));
  PetscCall(MatQRFactorSymbolic(objects->factor, objects->matrix, NULL, NULL));
  objects->rows = rows;
  objects->columns = columns;
  return 0;
}

static PetscErrorCode solve(ghz_host *host, int rows, int columns, const double *a, double *b)
{
  fit *objects = NULL;
  PetscScalar *entries = NULL;
  PetscCall(find_fit(host, rows, columns, &objects));
  PetscCall(MatDenseGetArrayWrite(objects->matrix, &entries));
  memcpy(entries, a, sizeof *a * rows * columns);
  PetscCall(MatDenseRestoreArrayWrite(objects->matrix, &entries));
  PetscCall(VecGetArrayWrite(objects->right, &entries));
  memcpy(entries, b, sizeof *b * rows);
  PetscCall(VecRestoreArrayWrite(objects->right, &entries));
  PetscCall(MatQRFactorNumeric(objects->factor, objects->matrix, NULL));
  PetscCall(MatSolve(objects->factor, objects->right, objects->solution));
  PetscCall(VecGetArray(objects->solution, &entries));
  memcpy(b, entries, sizeof *b * columns);
  return VecRestoreArray(objects->solution, &entries);
}

static ghz_status least_squares(void *host, int rows, int columns, double *a, double *b,
                                ghz_error *error)
{
  const PetscErrorCode code = PetscPushErrorHandler(PetscReturnErrorHandler, NULL);
  return petsc_status(code ? code : solve(host, rows, columns, a, b), GHZ_ERROR_NUMERICAL, error);
}

ghz_services ghz_host_services(ghz_host *host)
{
  if (!host) { return (ghz_services){0}; }
  return (ghz_services){.mark = mark_stage,
                        .context = host,
                        .least_squares = HAS_REAL_DOUBLES ? least_squares : NULL};
}
