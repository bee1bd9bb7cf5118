#include "cli/results.h"

static ghz_status perform(cli_arguments *arguments, ghz_error *error)
{
  cli_report report = {.has_modes = cli_has(arguments, "modes"),
                       .is_quiet = cli_has(arguments, "quiet")};
  GHZ_TRY(cli_format_read(arguments, &report.format, error));
  cli_selection selection = {0};
  ghz_status status =
      cli_selection_open(&selection, arguments->files[0], cli_value(arguments, "r0"), error);
  if (status == GHZ_OK) { status = cli_results_print(&selection, report, error); }
  cli_selection_close(&selection);
  return status;
}

static const cli_option options[] = {
    {"r0", "LIST", "only these orbits", CLI_ONCE},
    {.name = "modes", .help = "the amplitudes and fluxes of each mode"},
    {.name = "json", .help = "print JSON"},
    {.name = "csv", .help = "print comma-separated values"},
    {.name = "quiet", .help = "do not repeat warnings on standard error"},
    {0},
};

const cli_command cli_show = {
    .name = "show",
    .usage = "FILE [options]",
    .summary = "print an archive's results again",
    .notes = "Exits with 1 if an orbit was recorded as failed, or is damaged.",
    .options = options,
    .least_files = 1,
    .most_files = 1,
    .perform = perform,
};
