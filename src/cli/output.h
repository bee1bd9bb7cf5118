/* Numbers and the user's own text, made safe for a terminal, a shell, JSON and CSV. */
#ifndef GHZ_CLI_OUTPUT_H
#define GHZ_CLI_OUTPUT_H

#include "base/error.h"
#include "cli/arguments.h"

#include <stdio.h>

typedef enum { CLI_TABLE, CLI_JSON, CLI_CSV } cli_format;

ghz_status cli_format_read(const cli_arguments *arguments, cli_format *format, ghz_error *error);

/* The value of one of the library's options; empty if it is unset, or `options` is NULL. */
typedef struct {
  char text[48];
} cli_text;
cli_text cli_option_text(const ghz_options *options, const char *name);

/* One line on standard error, after "ghz: ". */
void cli_say(const char *format, ...) GHZ_PRINTF(1);

/* Fails if anything written to standard output was lost. */
ghz_status cli_flush(ghz_error *error);

/* A control character, or a byte that is not UTF-8, becomes '?'; JSON escapes it instead. */
void cli_put_plain(FILE *stream, const char *text);
void cli_put_csv(FILE *stream, const char *text);
void cli_put_json(FILE *stream, const char *text);

/* One word for a POSIX shell, byte for byte. */
void cli_put_shell(FILE *stream, const char *text);

/* With 17 digits, on standard output. What is not finite is null in JSON. */
void cli_put_number(cli_format format, double value);

/* A JSON array of `count` numbers, `stride` apart; of [re, im] pairs if `is_complex`. */
void cli_put_array(const double *values, size_t count, size_t stride, bool is_complex);
void cli_put_complex(const double value[2]);

/* What a column's heading ends with: nothing, "_re" for part 0, or "_im". */
const char *cli_part_suffix(bool is_complex, size_t part);

#endif
