#include "cli/arguments.h"

#include "base/ascii.h"
#include "base/error.h"
#include "base/number.h"
#include "base/parameters.h"
#include "base/suggest.h"

#include <stdlib.h>

const cli_option cli_orbit_options[] = {{"r0", "LIST", "only these orbits", CLI_ONCE}, {0}};
const cli_option cli_format_options[] = {{.name = "json", .help = "print JSON"},
                                         {.name = "csv", .help = "print comma-separated values"},
                                         {0}};

bool cli_option_at(const cli_command *command, size_t index, cli_option *option)
{
  for (const cli_option *const *group = command->options; *group; group++) {
    for (const cli_option *own = *group; own->name; own++) {
      *option = *own;
      if (index-- == 0) { return true; }
    }
  }
  *option = (cli_option){ghz_parameter_name(index), "X", ghz_option_help(index), CLI_LAST_WINS};
  return command->computes && option->name;
}

/* The name in -name, --name and --name=value. */
static ghz_span name_in(const char *word)
{
  const char *begin = word + (word[1] == '-' ? 2 : 1);
  return (ghz_span){begin, begin + strcspn(begin, "=")};
}

/* In any case, as PETSc would find it. */
static bool find_option(const cli_command *command, ghz_span name, cli_option *option)
{
  for (size_t i = 0; cli_option_at(command, i, option); i++) {
    if (ghz_span_is(name, option->name)) { return true; }
  }
  return false;
}

ghz_status cli_refuse_option(const cli_command *command, const char *typed, ghz_error *error)
{
  ghz_suggestion own = {.typed = name_in(typed)}, petsc = own;
  cli_option option;
  for (size_t i = 0; cli_option_at(command, i, &option); i++) {
    ghz_suggestion_offer(&own, option.name);
  }
  ghz_suggestion_offer(&own, "help");
  ghz_suggestion_offer(&petsc, "log_view");
  ghz_suggestion_offer(&petsc, "options_file");
  const bool is_petsc = command->computes && petsc.best;
  if (!is_petsc && !own.best) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "unknown option '%.60s'; see 'ghz %s --help'", typed,
                    command->name);
  }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "unknown option '%.60s'; did you mean %s%s?", typed,
                  is_petsc ? "-" : "--", is_petsc ? petsc.best : own.best);
}

ghz_status cli_arguments_add(cli_arguments *arguments, cli_setting setting, ghz_error *error)
{
  cli_setting *grown = realloc(arguments->settings, (arguments->setting_count + 1) * sizeof *grown);
  if (!grown) { return GHZ_OUT_OF_MEMORY(error); }
  grown[arguments->setting_count++] = setting;
  arguments->settings = grown;
  return GHZ_OK;
}

static bool looks_like_option(const char *word)
{
  return word[0] == '-' && (word[1] == '-' || ghz_is_letter(word[1]));
}

/* A value may begin with a dash, as in --m -2, unless it is plainly the next option. */
static bool is_value(const cli_command *command, const char *word)
{
  cli_option option;
  return word && !(looks_like_option(word) &&
                   (word[1] == '-' || find_option(command, name_in(word), &option)));
}

/* Takes the option at **words, and its value, and leaves *words at the last word taken. */
static ghz_status take_option(cli_arguments *arguments, char ***words, ghz_error *error)
{
  const cli_command *command = arguments->command;
  char *word = **words, *value = strchr(word, '=');
  const char *next = (*words)[1];
  if (value) { *value++ = '\0'; }
  cli_option option;
  const bool is_known = find_option(command, name_in(word), &option);
  if (!is_known && command->computes && word[1] != '-') { /* it may be PETSc's */
    if (!value && next && !looks_like_option(next)) { value = *++*words; }
    return cli_arguments_add(arguments, (cli_setting){word, value}, error);
  }
  if (!is_known || strcmp(option.name, name_in(word).begin) != 0) {
    return cli_refuse_option(command, word, error);
  }
  if (option.value && !value && is_value(command, next)) { value = *++*words; }
  if (option.value ? !value || !*value : value != NULL) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--%s %s value", option.name,
                    option.value ? "needs a" : "takes no");
  }
  if (option.repetition == CLI_ONCE && cli_has(arguments, option.name)) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--%s is given twice", option.name);
  }
  return cli_arguments_add(arguments, (cli_setting){option.name, value}, error);
}

static ghz_status count_files(const cli_arguments *arguments, ghz_error *error)
{
  const cli_command *command = arguments->command;
  if (arguments->file_count < command->least_files) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "a file name is missing; usage: ghz %s %s",
                    command->name, command->usage);
  }
  if (arguments->file_count <= command->most_files) { return GHZ_OK; }
  const char *extra = arguments->files[command->most_files];
  double number = 0;
  const bool is_number = ghz_number_read(ghz_span_of(extra), '.', &number);
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "unexpected '%.60s'%s; usage: ghz %s %s", extra,
                  is_number ? " (a list has commas and no spaces)" : "", command->name,
                  command->usage);
}

ghz_status cli_arguments_parse(cli_arguments *arguments, char **words, ghz_error *error)
{
  size_t count = 0;
  while (words[count]) { count++; }
  arguments->files = calloc(count + 1, sizeof *arguments->files);
  if (!arguments->files) { return GHZ_OUT_OF_MEMORY(error); }
  bool options_ended = false;
  for (; *words; words++) {
    if (options_ended || !looks_like_option(*words)) {
      arguments->files[arguments->file_count++] = *words;
    } else if (strcmp(*words, "--") == 0) {
      options_ended = true;
    } else {
      GHZ_TRY(take_option(arguments, &words, error));
    }
  }
  GHZ_TRY(cli_exclude(arguments, "json", "csv", error));
  return count_files(arguments, error);
}

void cli_arguments_release(cli_arguments *arguments)
{
  free(arguments->settings);
  free(arguments->files);
}

static const cli_setting *find_last(const cli_arguments *arguments, const char *name)
{
  for (size_t i = arguments->setting_count; i-- > 0;) {
    if (strcmp(arguments->settings[i].name, name) == 0) { return &arguments->settings[i]; }
  }
  return NULL;
}

bool cli_has(const cli_arguments *arguments, const char *name)
{
  return find_last(arguments, name);
}

const char *cli_value(const cli_arguments *arguments, const char *name)
{
  const cli_setting *setting = find_last(arguments, name);
  return setting ? setting->value : NULL;
}

ghz_status cli_exclude(const cli_arguments *arguments, const char *first, const char *second,
                       ghz_error *error)
{
  if (!cli_has(arguments, first) || !cli_has(arguments, second)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "give --%s or --%s, not both", first, second);
}
