/* What the user typed after the command's name. */
#ifndef GHZ_CLI_ARGUMENTS_H
#define GHZ_CLI_ARGUMENTS_H

#include "base/arena.h"
#include "base/span.h"
#include "cli/command.h"
#include "cli/output.h"

typedef struct {
  const char *name;   /* without dashes; one of PETSc's keeps its dash */
  const char *value;  /* NULL for a switch */
  const char *origin; /* the file or variable that it came from; NULL for the command line */
} cli_setting;

/* Starts with the program and the command. The arena holds whatever is not borrowed. */
struct cli_arguments {
  const char *program;
  const cli_command *command;
  cli_setting *settings;
  size_t setting_count;
  const char **files;
  size_t file_count;
  bool has_ended; /* by -- */
  ghz_arena arena;
};

/* Takes the word at **words, with its value, and leaves *words at the last word taken. An option is
 * then in `setting`, whose origin is given; a file name is kept. --name=value is cut in two. */
ghz_status cli_arguments_take(cli_arguments *arguments, char ***words, cli_setting *setting,
                              ghz_error *error);
ghz_status cli_arguments_add(cli_arguments *arguments, cli_setting setting, ghz_error *error);

/* Once every word is taken. */
ghz_status cli_arguments_check(const cli_arguments *arguments, ghz_error *error);

bool cli_has(const cli_arguments *arguments, const char *name);

/* The last value given, or NULL. */
const char *cli_value(const cli_arguments *arguments, const char *name);

cli_format cli_format_of(const cli_arguments *arguments);

/* Refuses the two options together. */
ghz_status cli_exclude(const cli_arguments *arguments, const char *first, const char *second,
                       ghz_error *error);

/* Refuses the first without the second. */
ghz_status cli_require(const cli_arguments *arguments, const char *first, const char *second,
                       ghz_error *error);

/* Leaves `value` as it is if the option is not given. */
ghz_status cli_whole_read(const cli_arguments *arguments, const char *name, int least, int *value,
                          ghz_error *error);

/* Sets those of the library's options that the command takes and the user gave. */
ghz_status cli_options_read(const cli_arguments *arguments, ghz_options *options, ghz_error *error);

/* Refuses `typed`, dashes and all, and suggests what may have been meant. */
ghz_status cli_refuse_option(const cli_command *command, const char *typed, ghz_error *error);

#endif
