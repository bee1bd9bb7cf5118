#include "cli/database.h"

#include "base/error.h"
#include "cli/output.h"
#include "cli/ranks.h"

#include <petscsys.h>
#include <petscviewer.h>
#include <unistd.h>

#if PETSC_VERSION_LT(3, 22, 0)
#define PetscOptionsCreateViewer PetscOptionsGetViewer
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

static bool is_petsc_setting(cli_setting setting) { return setting.name[0] == '-'; }

static bool names_file(cli_setting setting)
{
  static const char *const keys[] = {"-options_file", "-options_file_yaml", NULL};
  return ghz_span_is_any(ghz_span_of(setting.name), keys);
}

/* Files are read later, where a bad one cannot leave the other ranks waiting. */
static ghz_status initialise(const cli_arguments *arguments, ghz_error *error)
{
  enum { WORDS_MOST = 256 };
  static const char *words[WORDS_MOST + 1]; /* PETSc keeps the pointer */
  int count = 0;
  words[count++] = arguments->program;
  words[count++] = "-skip_petscrc"; /* a stray file must not change a calculation */
  words[count++] = "-no_signal_handler";
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (!is_petsc_setting(setting) || names_file(setting)) { continue; }
    if (count + 2 > WORDS_MOST) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "too many options"); }
    words[count++] = setting.name;
    if (setting.value) { words[count++] = setting.value; }
  }
  char **list = (char **)words;
  GHZ_TRY(petsc(PetscPushErrorHandler(keep_complaint, &complaint), error));
  return petsc(PetscInitialize(&count, &list, NULL, NULL), error);
}

typedef struct {
  char text[48];
} key;

static key key_of(const char *dashes, const char *name)
{
  key result;
  snprintf(result.text, sizeof result.text, "%s%s", dashes, name);
  return result;
}

/* To PETSc, --lmax and -lmax are different options. */
static ghz_status drop_second_dashes(const cli_command *command, ghz_error *error)
{
  cli_option option;
  for (size_t i = 0; cli_option_at(command, i, &option); i++) {
    const key from = key_of("--", option.name), to = key_of("-", option.name);
    const char *value = NULL;
    PetscBool found = PETSC_FALSE;
    GHZ_TRY(petsc(PetscOptionsFindPair(NULL, NULL, from.text, &value, &found), error));
    if (!found) { continue; }
    GHZ_TRY(petsc(PetscOptionsSetValue(NULL, to.text, value), error));
    GHZ_TRY(petsc(PetscOptionsClearValue(NULL, from.text), error));
  }
  return GHZ_OK;
}

static ghz_status enter_file(const cli_command *command, cli_setting setting, ghz_error *error)
{
  if (!setting.value) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s needs a file", setting.name); }
  const bool is_yaml = ghz_span_is(ghz_span_of(setting.name), "-options_file_yaml");
  const ghz_status status = petsc((is_yaml ? PetscOptionsInsertFileYAML : PetscOptionsInsertFile)(
                                      PETSC_COMM_SELF, NULL, setting.value, PETSC_TRUE),
                                  error);
  if (status == GHZ_OK) { return drop_second_dashes(command, error); }
  ghz_error_prefix(error, "%s", setting.value);
  return status;
}

static ghz_status enter(const cli_arguments *arguments, ghz_error *error)
{
  GHZ_TRY(drop_second_dashes(arguments->command, error));
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (names_file(setting)) { GHZ_TRY(enter_file(arguments->command, setting, error)); }
    if (is_petsc_setting(setting)) { continue; }
    const key name = key_of("-", setting.name);
    GHZ_TRY(petsc(PetscOptionsSetValue(NULL, name.text, setting.value), error));
  }
  return GHZ_OK;
}

static ghz_status read_back(cli_arguments *arguments, cli_option option, ghz_error *error)
{
  const char *value = NULL;
  PetscBool found = PETSC_FALSE, is_on = PETSC_TRUE;
  const key name = key_of("-", option.name);
  GHZ_TRY(petsc(PetscOptionsFindPair(NULL, NULL, name.text, &value, &found), error));
  if (!found) { return GHZ_OK; }
  if (option.value && !value) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s needs a value", name.text);
  }
  if (!option.value && value && PetscOptionsStringToBool(value, &is_on)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s is true or false, not '%.60s'", name.text, value);
  }
  const cli_setting setting = {option.name, option.value ? value : NULL};
  return is_on ? cli_arguments_add(arguments, setting, error) : GHZ_OK;
}

/* PETSc reads these only as it ends. */
static const char *const final_reports[] = {
    "-log_view",    "-options_left", "-options_view", "-memory_view",     "-malloc_dump",
    "-malloc_view", "-objects_dump", "-citations",    "-get_total_flops", NULL};

static ghz_status refuse_unread(const cli_command *command, ghz_error *error)
{
  PetscInt count = 0;
  char **names = NULL, **values = NULL;
  GHZ_TRY(petsc(PetscOptionsLeftGet(NULL, &count, &names, &values), error));
  ghz_status status = GHZ_OK;
  for (PetscInt i = 0; i < count && status == GHZ_OK; i++) {
    char typed[80];
    snprintf(typed, sizeof typed, "-%s", names[i]);
    if (ghz_span_is_any(ghz_span_of(typed), final_reports)) { continue; }
    status = cli_refuse_option(command, typed, error);
    const char *inherited = getenv("PETSC_OPTIONS");
    if (inherited && strstr(inherited, typed)) { ghz_error_prefix(error, "in $PETSC_OPTIONS"); }
  }
  GHZ_TRY(petsc(PetscOptionsLeftRestore(NULL, &count, &names, &values), error));
  return status;
}

/* -log_view may have come from a file, after PETSc started. Its viewer is tried now, so that a bad
 * one is refused before the work and not after it. */
static ghz_status start_log(ghz_error *error)
{
  PetscBool wanted = PETSC_FALSE;
  GHZ_TRY(petsc(PetscOptionsHasName(NULL, NULL, "-log_view", &wanted), error));
  if (!wanted) { return GHZ_OK; }
  GHZ_TRY(petsc(PetscLogDefaultBegin(), error));
  if (cli_rank() > 0) { return GHZ_OK; }
  PetscViewer viewer = NULL;
  PetscViewerFormat format;
  GHZ_TRY(petsc(
      PetscOptionsCreateViewer(PETSC_COMM_SELF, NULL, NULL, "-log_view", &viewer, &format, &wanted),
      error));
  return petsc(PetscViewerDestroy(&viewer), error);
}

static ghz_status exchange(cli_arguments *arguments, ghz_error *error)
{
  GHZ_TRY(enter(arguments, error));
  arguments->setting_count = 0;
  cli_option option;
  for (size_t i = 0; cli_option_at(arguments->command, i, &option); i++) {
    GHZ_TRY(read_back(arguments, option, error));
  }
  GHZ_TRY(refuse_unread(arguments->command, error));
  /* Standard output then holds the data and nothing else. */
  if (cli_has(arguments, "json") || cli_has(arguments, "csv")) { PETSC_STDOUT = stderr; }
  return start_log(error);
}

ghz_status cli_database_start(cli_arguments *arguments, ghz_error *error)
{
  const ghz_status status = initialise(arguments, error);
  if (status != GHZ_OK && cli_rank_count() > 1) {
    /* The other ranks may be waiting inside PETSc, so there can be no agreeing. If rank 0 has
     * failed too, its abort cuts the sleep short. */
    if (cli_rank() == 0 || sleep(10) == 0) { cli_say("%s", error->message); }
    cli_ranks_abort(2);
  }
  GHZ_TRY(status);
  return cli_ranks_agree(exchange(arguments, error), error);
}

ghz_status cli_database_finish(bool did_work, ghz_error *error)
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
