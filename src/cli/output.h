/* Numbers and the user's own text, made safe for a terminal, a shell, JSON and CSV. */
#ifndef GHZ_CLI_OUTPUT_H
#define GHZ_CLI_OUTPUT_H

#include "base/error.h"
#include "base/span.h"

#include <stdio.h>

typedef enum { CLI_TABLE, CLI_JSON, CLI_CSV } cli_format;

/* The value of one of the library's options; empty if it is unset or unknown. */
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

/* A JSON array of `count` numbers, `stride` apart; of [re, im] pairs if `is_complex`. What is not
 * finite is null. */
void cli_put_array(const double *values, size_t count, size_t stride, bool is_complex);

#endif
