#include "cli/input/reader.h"

#include "base/ascii.h"
#include "base/number.h"
#include "base/parameters.h"
#include "cli/input/comments.h"
#include "cli/input/list.h"

#include <stdarg.h>
#include <stdio.h>

void ghz_reader_complain(const ghz_reader *reader, const char *format, ...)
{
  char cause[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  ghz_error_set(reader->error, "line %zu: %s", reader->number, cause);
}

/* A spreadsheet's empty row has delimiters, and a rule under a heading has dashes. One dash alone
 * is a missing number. */
static bool holds_nothing(ghz_span line)
{
  size_t strokes = 0;
  for (const char *at = line.begin; at < line.end; at++) {
    if (!ghz_is_one_of(*at, " \t,;|\"`-=+:_")) { return false; }
    strokes += ghz_is_one_of(*at, "-=+:_");
  }
  return strokes != 1;
}

bool ghz_reader_next(ghz_reader *reader)
{
  do {
    for (const char *at = reader->line.begin; at != reader->line.end; at++) {
      reader->number += *at == GHZ_INNER_BREAK;
    }
    reader->number++;
    if (!ghz_span_split(&reader->rest, '\n', &reader->line)) { return false; }
  } while (holds_nothing(reader->line));
  return true;
}

bool ghz_reader_is_at_comment(const ghz_reader *reader)
{
  return ghz_span_first(reader->line) == *GHZ_COMMENT;
}

bool ghz_reader_next_content(ghz_reader *reader)
{
  while (ghz_reader_next(reader)) {
    if (!ghz_reader_is_at_comment(reader)) { return true; }
  }
  return false;
}

bool ghz_reader_number(const ghz_reader *reader, ghz_span text, char mark, double *value)
{
  const bool has_angles = reader->content == GHZ_POINTS;
  return (has_angles ? ghz_number_read_angle : ghz_number_read)(text, mark, value);
}

ghz_status ghz_reader_add(ghz_reader *reader, const double *row)
{
  const double r = row[reader->content == GHZ_POINTS];
  if (reader->content == GHZ_ORBITS && !(r > 3 && r <= GHZ_R0_MOST)) {
    return GHZ_REFUSE_LINE(reader, "r0 = %s is outside 3 < r0 <= 1e8", ghz_number_write(r).text);
  }
  if (!(r > 2)) {
    return GHZ_REFUSE_LINE(reader, "r = %s is not outside the horizon, r > 2",
                           ghz_number_write(r).text);
  }
  const ghz_status status = ghz_list_append(reader->values, reader->width, row, reader->error);
  if (status != GHZ_OK) { ghz_error_prefix(reader->error, "line %zu", reader->number); }
  return status;
}
