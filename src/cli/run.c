#include "base/number.h"
#include "base/parameters.h"
#include "cli/progress.h"
#include "cli/ranks.h"
#include "cli/results/results.h"
#include "cli/stop.h"

#include <ghz/sweep.h>
#include <math.h>
#include <signal.h>

typedef struct {
  const cli_arguments *arguments;
  ghz_options *options;
  ghz_buffer radii;
  const char *output;
  ghz_existing existing;
  double max_time;
  bool leads, shows_progress, said_how_to_resume;
  cli_progress progress;
} job;

static ghz_status read_options(const cli_arguments *arguments, ghz_options **options,
                               ghz_error *error)
{
  GHZ_TRY(ghz_options_create(options, error));
  if (cli_has(arguments, "accuracy")) {
    GHZ_TRY(ghz_options_set(*options, "lmax", ghz_number_write(GHZ_LMAX_MOST).text, error));
  }
  for (size_t i = 0; ghz_parameter_name(i); i++) {
    const char *name = ghz_parameter_name(i), *value = cli_value(arguments, name);
    const ghz_status status = value ? ghz_options_set(*options, name, value, error) : GHZ_OK;
    if (status != GHZ_OK) {
      const ghz_error cause = *error; /* it begins with the option's name */
      return GHZ_FAIL(error, status, "--%s", cause.message);
    }
  }
  return GHZ_OK;
}

static ghz_status prepare(job *run, ghz_error *error)
{
  const cli_arguments *arguments = run->arguments;
  GHZ_TRY(cli_exclude(arguments, "overwrite", "resume", error));
  if (cli_has(arguments, "overwrite")) { run->existing = GHZ_OVERWRITE; }
  if (cli_has(arguments, "resume")) { run->existing = GHZ_RESUME; }
  if (cli_has(arguments, "output")) { run->output = cli_value(arguments, "output"); }
  if (cli_has(arguments, "max-time")) {
    GHZ_TRY(cli_duration_read(cli_value(arguments, "max-time"), &run->max_time, error));
  }
  GHZ_TRY(read_options(arguments, &run->options, error));
  run->shows_progress = run->leads && !cli_has(arguments, "quiet");
  run->progress = cli_progress_begin(stderr, cli_progress_has_terminal());
  /* Only rank 0 reads a file, which may be its standard input. */
  return run->leads ? cli_radii_read(arguments, "r0", &run->radii, error) : GHZ_OK;
}

static void say_how_to_resume(job *run)
{
  if (run->leads && !run->said_how_to_resume) { cli_stop_print_resume(run->arguments); }
  run->said_how_to_resume = true;
}

static int monitor(void *context, size_t finished, size_t total, double fraction)
{
  job *run = context;
  const double elapsed = cli_stop_elapsed();
  if (!cli_stop_signal() && elapsed < run->max_time) {
    if (run->shows_progress) {
      cli_progress_update(&run->progress, elapsed, finished, total, fraction);
    }
    return 0;
  }
  cli_progress_clear(&run->progress);
  /* mpirun follows SIGTERM with SIGKILL after a second, which a long task may outlast. */
  if (cli_stop_signal() == SIGTERM && cli_rank_count() > 1) { say_how_to_resume(run); }
  return 1;
}

static ghz_status sweep(job *run, ghz_error *error)
{
  GHZ_TRY(cli_ranks_agree(prepare(run, error), error));
  GHZ_TRY(cli_ranks_share(&run->radii, error));
  const ghz_status status =
      ghz_sweep(MPI_COMM_WORLD, run->options, run->radii.count, run->radii.data, run->output,
                run->existing, monitor, run, error);
  cli_progress_clear(&run->progress);
  if (!run->leads) { return status; }
  if (status == GHZ_STOPPED) {
    cli_say("%s", error->message);
    say_how_to_resume(run);
    *error->message = '\0';
  }
  if (status == GHZ_OK || status == GHZ_ERROR_NUMERICAL) {
    ghz_error late;
    const cli_report report = {cli_format_of(run->arguments), .is_quiet = !run->shows_progress};
    const ghz_status printed = cli_results_print(run->output, NULL, report, &late);
    if (printed != GHZ_OK) { /* the input was not at fault */
      return GHZ_FAIL(error, printed == GHZ_ERROR_INPUT ? GHZ_ERROR_IO : printed, "%s",
                      late.message);
    }
  }
  return status;
}

static ghz_status perform(cli_arguments *arguments, ghz_error *error)
{
  job run = {
      .arguments = arguments, .output = "ghz.h5", .max_time = INFINITY, .leads = cli_rank() == 0};
  const ghz_status status = sweep(&run, error);
  ghz_options_destroy(&run.options);
  ghz_buffer_release(&run.radii);
  return status;
}

static const cli_option options[] = {
    {"r0", "LIST", "orbital radii in M, 3 < r0 <= 1e8; at most 100000", CLI_ONCE},
    {"r0-file", "FILE", "the same, from a text file; - is standard input", CLI_ONCE},
    {"output", "FILE", "the archive to write [ghz.h5]", CLI_LAST_WINS},
    {.name = "overwrite", .help = "replace the archive if it exists"},
    {.name = "resume", .help = "keep the orbits already finished, and compute the rest"},
    {"max-time", "TIME", "stop resumably after, say, 90 (seconds), 45m, 2h or 1:30:00",
     CLI_LAST_WINS},
    {.name = "quiet", .help = "show no progress"},
    {0},
};

const cli_command cli_run = {
    .name = "run",
    .usage = "--r0 LIST [options]",
    .summary = "compute, write an archive, print the results",
    .notes = "A LIST is 10, 8,9,10 or 6:20:0.5 (first:last:step). Defaults are in brackets.\n"
             "PETSc's options work too, such as -log_view and -options_file FILE.\n"
             "Use more cores with mpirun -np N. SIGUSR1, SIGTERM and Ctrl-C stop a run resumably.",
    .options = {options, cli_format_options},
    .computes = true,
    .perform = perform,
};
