#include "cli/stop.h"

#include "base/number.h"
#include "cli/output.h"
#include "cli/ranks.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static volatile sig_atomic_t last_signal;
static double started;

static double now(void)
{
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void note(int number) { last_signal = number; }

static bool handle(int number, void (*handler)(int), unsigned flags)
{
  struct sigaction action = {.sa_handler = handler, .sa_flags = (int)(SA_RESTART | flags)};
  return sigemptyset(&action.sa_mask) == 0 && sigaction(number, &action, NULL) == 0;
}

ghz_status cli_stop_listen(ghz_error *error)
{
  started = now();
  /* A reader of the progress that goes away must not end the work. */
  if (handle(SIGUSR1, note, 0) && handle(SIGTERM, note, 0) && handle(SIGINT, note, SA_RESETHAND) &&
      handle(SIGPIPE, SIG_IGN, 0)) {
    return GHZ_OK;
  }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "cannot catch signals: %s", strerror(errno));
}

int cli_stop_signal(void) { return last_signal; }

double cli_stop_elapsed(void) { return now() - started; }

/* Two parts are refused: Slurm reads 1:30 as minutes and seconds, and people as hours. */
static bool read_clock(ghz_span rest, double *seconds)
{
  int parts = 0, part = 0;
  *seconds = 0;
  for (ghz_span text; ghz_span_split(&rest, ':', &text); parts++) {
    if (!ghz_number_read_int(text, &part) || part < 0) { return false; }
    *seconds = 60 * *seconds + part;
  }
  return parts == 3;
}

static bool read_with_unit(ghz_span text, double *seconds)
{
  const char unit = (char)(ghz_span_is_empty(text) ? '\0' : text.end[-1]);
  text.end -= unit == 's' || unit == 'm' || unit == 'h';
  if (!ghz_number_read(text, '.', seconds)) { return false; }
  *seconds *= unit == 'h' ? 3600 : unit == 'm' ? 60 : 1;
  return true;
}

ghz_status cli_duration_read(const char *text, double *seconds, ghz_error *error)
{
  if ((strchr(text, ':') ? read_clock : read_with_unit)(ghz_span_of(text), seconds) &&
      *seconds > 0) {
    return GHZ_OK;
  }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                  "--max-time is a positive time such as 90, 45m, 2h or 1:30:00, not '%.60s'",
                  text);
}

void cli_stop_print_resume(const cli_arguments *arguments)
{
  static const char *const dropped[] = {"overwrite", "resume", "max-time", NULL};
  fputs("ghz: to resume, run\n  ", stderr);
  if (cli_rank_count() > 1 && !getenv("OMPI_COMM_WORLD_RANK") && getenv("SLURM_STEP_ID")) {
    fprintf(stderr, "srun %s-n %d ", getenv("PMIX_RANK") ? "--mpi=pmix " : "", cli_rank_count());
  } else if (cli_rank_count() > 1) {
    fprintf(stderr, "mpirun -np %d ", cli_rank_count());
  }
  cli_put_shell(stderr, arguments->program);
  fputs(" run", stderr);
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (*setting.name == '-' || ghz_span_is_any(ghz_span_of(setting.name), dropped)) { continue; }
    fprintf(stderr, " --%s", setting.name);
    if (!setting.value) { continue; }
    fputc(setting.value[0] == '-' ? '=' : ' ', stderr);
    cli_put_shell(stderr, setting.value);
  }
  fputs(" --resume\n", stderr);
}
