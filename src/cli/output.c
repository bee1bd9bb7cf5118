#include "cli/output.h"

#include "base/ascii.h"
#include "cli/input/encoding.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>

cli_text cli_option_text(const ghz_options *options, const char *name)
{
  cli_text value;
  const ghz_status status = ghz_options_get(options, name, value.text, sizeof value.text, NULL);
  return status == GHZ_OK ? value : (cli_text){""};
}

/* Writes the characters that are safe anywhere, and gives each other byte to `escape`. */
static void put_text(FILE *stream, const char *text, const char *special,
                     void (*escape)(FILE *, unsigned char))
{
  for (ghz_span rest = ghz_span_of(text); !ghz_span_is_empty(rest);) {
    const char *begin = rest.begin;
    const long code = ghz_utf8_take(&rest);
    if (code < ' ' || code == 0x7f || ghz_is_one_of(*begin, special)) {
      escape(stream, (unsigned char)*begin);
    } else {
      fwrite(begin, 1, (size_t)(rest.begin - begin), stream);
    }
  }
}

static void escape_text(FILE *stream, unsigned char byte)
{
  fputs(byte == '"' ? "\"\"" : "?", stream);
}

static void escape_json(FILE *stream, unsigned char byte)
{
  fprintf(stream, byte == '"' || byte == '\\' ? "\\%c" : "\\u%04x", byte);
}

void cli_put_plain(FILE *stream, const char *text) { put_text(stream, text, "", escape_text); }

void cli_put_csv(FILE *stream, const char *text)
{
  fputc('"', stream);
  put_text(stream, text, "\"", escape_text);
  fputc('"', stream);
}

void cli_put_json(FILE *stream, const char *text)
{
  fputc('"', stream);
  put_text(stream, text, "\"\\", escape_json);
  fputc('"', stream);
}

void cli_put_shell(FILE *stream, const char *text)
{
  const char *at = text;
  while (ghz_is_letter(*at) || ghz_is_digit(*at) || ghz_is_one_of(*at, "+,-./:_")) { at++; }
  if (*text && !*at) {
    fputs(text, stream);
    return;
  }
  fputc('\'', stream);
  for (at = text; *at; at++) {
    if (*at == '\'') { fputs("'\\'", stream); }
    fputc(*at, stream);
  }
  fputc('\'', stream);
}

void cli_say(const char *format, ...)
{
  char line[2 * sizeof(ghz_error)];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  fflush(stdout);
  fputs("ghz: ", stderr);
  cli_put_plain(stderr, line);
  fputc('\n', stderr);
  fflush(stderr);
}

ghz_status cli_flush(ghz_error *error)
{
  const bool failed = fflush(stdout) != 0;
  if (!failed && !ferror(stdout)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "cannot write to standard output%s%s", failed ? ": " : "",
                  failed ? strerror(errno) : "");
}

void cli_put_array(const double *values, size_t count, size_t stride, bool is_complex)
{
  putchar('[');
  for (size_t i = 0; i < count; i++) {
    if (i > 0) { fputs(", ", stdout); }
    if (is_complex) {
      cli_put_array(values + i * stride, 2, 1, false);
    } else {
      printf(isfinite(values[i * stride]) ? "%.17g" : "null",
             values[i * stride] + 0.0); /* not -0 */
    }
  }
  putchar(']');
}
