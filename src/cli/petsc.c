#include "cli/petsc.h"

#include "base/error.h"
#include "cli/output.h"
#include "cli/ranks.h"

#include <petscsys.h>
#include <petscviewer.h>
#include <unistd.h>

#if PETSC_VERSION_LT(3, 22, 0)
#define PetscOptionsCreateViewer PetscOptionsGetViewer
#endif
#if PETSC_VERSION_GE(3, 21, 0) && PETSC_VERSION_LT(3, 22, 0) /* which lends its viewers */
#define PetscViewerDestroy PetscOptionsRestoreViewer
#endif

/* PETSc's latest complaint. Its handler outlives any one call, so this must too. */
static ghz_error complaint;

/* In place of PETSc's traceback. */
static PetscErrorCode keep_complaint(MPI_Comm comm, int line, const char *function,
                                     const char *file, PetscErrorCode code, PetscErrorType type,
                                     const char *message, void *context)
{
  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL && message) { ghz_error_set(context, "%s", message); }
  return code;
}

static ghz_status petsc(PetscErrorCode code, ghz_error *error)
{
  return code ? GHZ_FAIL(error, GHZ_ERROR_INPUT, "PETSc: %s", complaint.message) : GHZ_OK;
}

static ghz_status initialise(cli_arguments *arguments, ghz_error *error)
{
  const char **words = GHZ_ZEROS(&arguments->arena, const char *, 2 * arguments->setting_count + 4);
  if (!words) { return GHZ_OUT_OF_MEMORY(error); }
  int count = 0;
  words[count++] = arguments->program;
  words[count++] = "-skip_petscrc"; /* a stray file must not change a calculation */
  words[count++] = "-no_signal_handler";
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (*setting.name != '-') { continue; }
    words[count++] = setting.name;
    if (setting.value) { words[count++] = setting.value; }
  }
  char **list = (char **)words;
  GHZ_TRY(petsc(PetscPushErrorHandler(keep_complaint, &complaint), error));
  return petsc(PetscInitialize(&count, &list, NULL, NULL), error);
}

/* PETSc reads these only as it ends. */
static const char *const final_reports[] = {
    "-log_view",    "-options_left", "-options_view", "-memory_view",     "-malloc_dump",
    "-malloc_view", "-objects_dump", "-citations",    "-get_total_flops", NULL};

static ghz_status refuse_unread(const cli_arguments *arguments, ghz_error *error)
{
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    PetscBool is_used = PETSC_FALSE;
    if (*setting.name != '-' || ghz_span_is_any(ghz_span_of(setting.name), final_reports)) {
      continue;
    }
    GHZ_TRY(petsc(PetscOptionsUsed(NULL, setting.name + 1, &is_used), error));
    if (is_used) { continue; }
    const ghz_status status = cli_refuse_option(arguments->command, setting.name, error);
    if (setting.origin) { ghz_error_prefix(error, "%s", setting.origin); }
    return status;
  }
  return GHZ_OK;
}

/* A bad viewer is refused before the work, and not after it. */
static ghz_status try_log_viewer(ghz_error *error)
{
  PetscViewer viewer = NULL;
  PetscViewerFormat format;
  PetscBool is_wanted = PETSC_FALSE;
  GHZ_TRY(petsc(PetscOptionsCreateViewer(PETSC_COMM_SELF, NULL, NULL, "-log_view", &viewer, &format,
                                         &is_wanted),
                error));
  return petsc(PetscViewerDestroy(&viewer), error);
}

ghz_status cli_petsc_start(cli_arguments *arguments, ghz_error *error)
{
  ghz_status status = initialise(arguments, error);
  if (status != GHZ_OK && cli_rank_count() > 1) {
    /* The other ranks may be waiting inside PETSc, so there can be no agreeing. If rank 0 has
     * failed too, it ends this rank in its sleep. */
    if (cli_rank() == 0 || sleep(10) == 0) { cli_say("%s", error->message); }
    cli_ranks_abort(2);
  }
  GHZ_TRY(status);
  /* Standard output then holds the data and nothing else. */
  if (cli_format_of(arguments) != CLI_TABLE) { PETSC_STDOUT = stderr; }
  status = refuse_unread(arguments, error);
  if (status == GHZ_OK && cli_rank() == 0) { status = try_log_viewer(error); }
  return cli_ranks_agree(status, error);
}

ghz_status cli_petsc_finish(bool did_work, ghz_error *error)
{
  if (!PetscInitializeCalled) { return GHZ_OK; }
  PetscErrorCode code = 0;
  for (size_t i = 0; !did_work && !code && final_reports[i]; i++) {
    code = PetscOptionsClearValue(NULL, final_reports[i]);
  }
  if (!did_work && !code) { code = PetscOptionsSetValue(NULL, "-options_left", "false"); }
  if (!code && !PetscFinalize()) { return GHZ_OK; }
  /* As an MPI failure, it ends the ranks that are still waiting. */
  return GHZ_FAIL(error, GHZ_ERROR_MPI, "PETSc: %s", complaint.message);
}
