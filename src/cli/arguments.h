/* What the user typed after the command's name. */
#ifndef GHZ_CLI_ARGUMENTS_H
#define GHZ_CLI_ARGUMENTS_H

#include "base/span.h"
#include "cli/command.h"

typedef struct {
  const char *name;  /* without dashes; one of PETSc's keeps its dash */
  const char *value; /* NULL for a switch */
} cli_setting;

/* Borrows all its text. */
struct cli_arguments {
  const char *program;
  const cli_command *command;
  cli_setting *settings;
  size_t setting_count;
  const char **files;
  size_t file_count;
};

/* Fills in the settings and files, given the command, and cuts each --name=value in two. Release
 * them even after a failure. */
ghz_status cli_arguments_parse(cli_arguments *arguments, char **words, ghz_error *error);
void cli_arguments_release(cli_arguments *arguments);

ghz_status cli_arguments_add(cli_arguments *arguments, cli_setting setting, ghz_error *error);

bool cli_has(const cli_arguments *arguments, const char *name);

/* The last value given, or NULL. */
const char *cli_value(const cli_arguments *arguments, const char *name);

/* Refuses the two options together. */
ghz_status cli_exclude(const cli_arguments *arguments, const char *first, const char *second,
                       ghz_error *error);

/* Refuses `typed`, dashes and all, and suggests what may have been meant. */
ghz_status cli_refuse_option(const cli_command *command, const char *typed, ghz_error *error);

#endif
