#include "cli/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BAR_WIDTH = 24 };
static const double REDRAW = 0.1, FIRST_LINE = 10, LONGEST_SILENCE = 600; /* seconds */

bool cli_progress_has_terminal(void)
{
  const char *terminal = getenv("TERM");
  if (terminal && strcmp(terminal, "dumb") == 0) { return false; }
  if (isatty(STDERR_FILENO)) { return true; }
  /* Open MPI 5's launcher, PRTE, holds a line back until it ends, and so cannot show a bar. */
  if (!getenv("OMPI_COMM_WORLD_RANK") || getenv("PRTE_LAUNCHED")) { return false; }
  /* mpirun gives its ranks pipes, so ask where its own standard error goes. */
  char path[64], target[16] = "";
  snprintf(path, sizeof path, "/proc/%ld/fd/2", (long)getppid());
  return readlink(path, target, sizeof target - 1) > 0 &&
         (strncmp(target, "/dev/pts/", 9) == 0 || strncmp(target, "/dev/tty", 8) == 0);
}

cli_progress cli_progress_begin(FILE *stream, bool is_terminal)
{
  return (cli_progress){stream, is_terminal, false, is_terminal ? 0 : FIRST_LINE};
}

static void put_duration(FILE *stream, double seconds)
{
  const long whole = lround(fmin(seconds, 1e9));
  if (whole >= 3600) {
    fprintf(stream, "%ld h %02ld min", whole / 3600, whole / 60 % 60);
  } else if (whole >= 60) {
    fprintf(stream, "%ld min %02ld s", whole / 60, whole % 60);
  } else {
    fprintf(stream, "%ld s", whole);
  }
}

static void put_bar(FILE *stream, double fraction)
{
  fputs("\r[", stream);
  for (int i = 0; i < BAR_WIDTH; i++) { fputc(i + 1 <= fraction * BAR_WIDTH ? '#' : '.', stream); }
  fputs("] ", stream);
}

void cli_progress_update(cli_progress *progress, double elapsed, size_t finished, size_t total,
                         double fraction)
{
  if (elapsed < progress->next) { return; }
  FILE *stream = progress->stream;
  if (progress->is_terminal) {
    put_bar(stream, fraction);
  } else {
    fputs("ghz: after ", stream);
    put_duration(stream, elapsed);
    fputs(": ", stream);
  }
  fprintf(stream, "%d%%", (int)(100 * fraction));
  if (total > 0) { fprintf(stream, ", %zu of %zu orbits", finished, total); }
  if (fraction > 0) {
    fputs(", ", stream);
    put_duration(stream, elapsed * fmax(1 - fraction, 0) / fraction);
    fputs(" left", stream);
  }
  fputs(progress->is_terminal ? "\033[K" : "\n", stream);
  fflush(stream);
  progress->is_drawn = progress->is_terminal;
  progress->next = elapsed + (progress->is_terminal ? REDRAW : fmin(elapsed, LONGEST_SILENCE));
}

void cli_progress_clear(cli_progress *progress)
{
  if (!progress->is_drawn) { return; }
  fputs("\r\033[K", progress->stream);
  fflush(progress->stream);
  progress->is_drawn = false;
}
