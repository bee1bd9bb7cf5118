#ifndef GHZ_CLI_HELP_H
#define GHZ_CLI_HELP_H

#include "cli/command.h"

/* `commands` ends with NULL. */
void cli_help_program(const cli_command *const *commands);
void cli_help_command(const cli_command *command);

#endif
