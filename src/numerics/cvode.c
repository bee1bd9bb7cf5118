#include "numerics/cvode.h"

#include "base/error.h"
#include "numerics/cvode_vector.h"
#include "numerics/lanes.h"

#include <cvode/cvode.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

struct ghz_cvode {
  SUNContext context;
  N_Vector y;
  SUNNonlinearSolver corrector;
  SUNNonlinSolSysFn image; /* CVODE's G: the correction must satisfy c = G(c) */
  void *memory;
  const ghz_cvode_system *system;
};

static int slope(double t, N_Vector y, N_Vector result, void *data)
{
  const ghz_cvode_system *system = ((const ghz_cvode *)data)->system;
  system->slope(system->context, t, (const ghz_complex *)NV_DATA_S(y),
                (ghz_complex *)NV_DATA_S(result));
  return 0;
}

/* Both parts of a complex number get one weight, since either may pass through zero. */
GHZ_KERNEL int weights(N_Vector y, N_Vector result, void *data)
{
  const ghz_cvode_system *system = ((const ghz_cvode *)data)->system;
  const ghz_lanes *values = (const ghz_lanes *)NV_DATA_S(y);
  for (size_t i = 0; i < system->count * 2 / GHZ_LANES; i++) {
    const double *s = system->size + i * GHZ_LANES / 2;
    const ghz_lanes a = ghz_lanes_abs(values[i]), swapped = {a[1], a[0], a[3], a[2]};
    const ghz_lanes size = {s[0], s[0], s[1], s[1]};
    ((ghz_lanes *)NV_DATA_S(result))[i] = 1 / (system->rtol * (a + swapped + size));
  }
  return 0;
}

/* The predictor is already within the tolerance, so one step of Newton's method from it, c = 0,
 * solves the corrector's equation: c = G(0) / (1 - gamma J). CVODE's own iterations would need a
 * second slope to see that, and without J they confine a stiff equation to short steps. */
static int correct(SUNNonlinearSolver corrector, N_Vector predicted, N_Vector correction,
                   N_Vector weight, double tolerance, int set_up, void *memory)
{
  (void)weight, (void)tolerance, (void)set_up;
  const ghz_cvode *cvode = corrector->content;
  double gamma = 0;
  int flag = cvode->image(correction, correction, memory);
  if (flag == 0 && cvode->system->damp) {
    flag = CVodeGetCurrentGamma(memory, &gamma);
    cvode->system->damp(cvode->system->context, gamma, (const ghz_complex *)NV_DATA_S(predicted),
                        (ghz_complex *)NV_DATA_S(correction));
  }
  return flag;
}

static int take_image(SUNNonlinearSolver corrector, SUNNonlinSolSysFn image)
{
  ((ghz_cvode *)corrector->content)->image = image;
  return 0;
}

static SUNNonlinearSolver_Type kind_of(SUNNonlinearSolver corrector)
{
  (void)corrector;
  return SUNNONLINEARSOLVER_FIXEDPOINT;
}

static SUNNonlinearSolver create_corrector(ghz_cvode *cvode)
{
  SUNNonlinearSolver corrector = SUNNonlinSolNewEmpty(cvode->context);
  if (corrector) {
    corrector->content = cvode;
    corrector->ops->gettype = kind_of;
    corrector->ops->setsysfn = take_image;
    corrector->ops->solve = correct;
  }
  return corrector;
}

static void free_solver(ghz_cvode *cvode)
{
  CVodeFree(&cvode->memory);
  if (cvode->corrector) { SUNNonlinSolFreeEmpty(cvode->corrector); }
  if (cvode->y) { N_VDestroy(cvode->y); }
  cvode->corrector = NULL;
  cvode->y = NULL;
}

void ghz_cvode_destroy(ghz_cvode **cvode)
{
  if (!*cvode) { return; }
  free_solver(*cvode);
  if ((*cvode)->context) { SUNContext_Free(&(*cvode)->context); }
  free(*cvode);
  *cvode = NULL;
}

/* CVODE would print its errors, which we report, and a warning that its step has vanished, which
 * SUNDIALS 7 sends to standard output whatever the handlers. An error always follows that. */
static bool silence(ghz_cvode *cvode)
{
#if SUNDIALS_VERSION_MAJOR >= 7
  const bool quiet = SUNContext_ClearErrHandlers(cvode->context) == 0;
#else
  const bool quiet = CVodeSetErrFile(cvode->memory, NULL) == CV_SUCCESS;
#endif
  return quiet && CVodeSetMaxHnilWarns(cvode->memory, -1) == CV_SUCCESS;
}

static bool create_solver(ghz_cvode *cvode, size_t length)
{
  free_solver(cvode);
  if (!cvode->context && SUNContext_Create(SUN_COMM_NULL, &cvode->context) != 0) { return false; }
  cvode->y = ghz_cvode_vector(length, cvode->context);
  cvode->memory = CVodeCreate(CV_ADAMS, cvode->context);
  if (!cvode->y || !cvode->memory) { return false; }
  N_VConst(0, cvode->y);
  cvode->corrector = create_corrector(cvode);
  return cvode->corrector && silence(cvode) &&
         CVodeInit(cvode->memory, slope, 0, cvode->y) == CV_SUCCESS &&
         CVodeSetUserData(cvode->memory, cvode) == CV_SUCCESS &&
         CVodeWFtolerances(cvode->memory, weights) == CV_SUCCESS &&
         CVodeSetNonlinearSolver(cvode->memory, cvode->corrector) == CV_SUCCESS;
}

/* The equations are smooth, so steps shrink without end only where the slope's rounding error is
 * more than the tolerance allows. */
static ghz_status failure(int flag, double rtol, ghz_error *error)
{
  char *name = CVodeGetReturnFlagName(flag);
  if (flag == CV_TOO_MUCH_WORK || flag == CV_TOO_MUCH_ACC || flag == CV_ERR_FAILURE) {
    ghz_error_set(error,
                  "CVODE cannot meet rtol = %g (%s): rounding errors in the equations are larger, "
                  "as in a worldtube that is very wide or nearly touches the horizon; use a "
                  "narrower tube, a larger rtol or the spectral integrator",
                  rtol, name ? name : "?");
  } else {
    ghz_error_set(error, "CVODE failed with %s", name ? name : "an unknown error");
  }
  free(name);
  return GHZ_ERROR_NUMERICAL;
}

/* CVODE's own limit on steps starts afresh with each call. */
static int advance(ghz_cvode *cvode, double time)
{
  long steps = 0;
  double reached = 0;
  int flag = CVodeGetNumSteps(cvode->memory, &steps);
  if (steps >= cvode->system->most_steps) { return CV_TOO_MUCH_WORK; }
  if (flag >= 0) { flag = CVodeSetMaxNumSteps(cvode->memory, cvode->system->most_steps - steps); }
  return flag >= 0 ? CVode(cvode->memory, time, cvode->y, &reached, CV_NORMAL) : flag;
}

ghz_status ghz_cvode_solve(ghz_cvode **cvode, const ghz_cvode_system *system, size_t stops,
                           const double *times, ghz_complex *y, ghz_error *error)
{
  if (!*cvode) { *cvode = calloc(1, sizeof **cvode); }
  ghz_cvode *own = *cvode;
  const size_t length = 2 * system->count, bytes = length * sizeof(double);
  if (!own || ((!own->y || (size_t)NV_LENGTH_S(own->y) != length) && !create_solver(own, length))) {
    ghz_cvode_destroy(cvode);
    return GHZ_OUT_OF_MEMORY(error);
  }
  own->system = system;
  memcpy(NV_DATA_S(own->y), y, bytes);
  int flag = CVodeReInit(own->memory, times[0], own->y);
  if (flag >= 0) { flag = CVodeSetStopTime(own->memory, times[stops - 1]); }
  for (size_t i = 1; i < stops && flag >= 0; i++) {
    if (times[i] != times[i - 1]) { flag = advance(own, times[i]); }
    memcpy(y + i * system->count, NV_DATA_S(own->y), bytes);
  }
  if (flag >= 0) { return GHZ_OK; }
  free_solver(own); /* a NaN may have reached the vectors' padding */
  return failure(flag, system->rtol, error);
}
