#include "cli/help.h"

#include "support/error.h"

#include <stdio.h>

void cli_help_program(const cli_command *const *commands)
{
  puts("ghz computes the metric perturbation of a small mass on a circular orbit of a\n"
       "Schwarzschild black hole, with its redshift, fluxes, spin precession and tides.\n");
  for (; *commands; commands++) {
    char usage[80];
    snprintf(usage, sizeof usage, "%s %s", (*commands)->name, (*commands)->usage);
    printf("  ghz %-31s %s\n", usage, (*commands)->summary);
  }
  puts("  ghz --help | --version | COMMAND --help\n\n"
       "Try: ghz run --r0 10\n"
       "Exit status: 0 done; 1 numerical or I/O failure; 2 bad usage or input;\n"
       "75 stopped, and can be resumed.");
}

static void print_option(const cli_option *option, const ghz_options *defaults)
{
  char usage[48], value[48];
  snprintf(usage, sizeof usage, "--%s %s", option->name, option->value ? option->value : "");
  printf("  %-23s %s", usage, option->help);
  if (ghz_options_get(defaults, option->name, value, sizeof value, NULL) == GHZ_OK && *value) {
    printf(" [%s]", value);
  }
  putchar('\n');
}

ghz_status cli_help_command(const cli_command *command, ghz_error *error)
{
  ghz_options *defaults = NULL;
  GHZ_TRY(ghz_options_create(&defaults, error));
  printf("ghz %s %s: %s\n\n", command->name, command->usage, command->summary);
  cli_option option;
  for (size_t i = 0; cli_option_at(command, i, &option); i++) { print_option(&option, defaults); }
  printf("\n%s\n", command->notes);
  ghz_options_destroy(&defaults);
  return GHZ_OK;
}
