#include "cli/input/reader.h"

#include "base/ascii.h"
#include "base/label.h"
#include "base/number.h"
#include "base/parameters.h"
#include "cli/input/comments.h"
#include "cli/input/list.h"

#include <stdarg.h>
#include <stdio.h>

ghz_status ghz_reader_begin(ghz_wanted wanted, ghz_buffer *values, ghz_reader *reader,
                            ghz_error *error)
{
  *reader = (ghz_reader){wanted.content, wanted.spin, .width = wanted.content == GHZ_POINTS ? 4 : 1,
                         .values = values, .error = error};
  for (size_t i = 0; i < GHZ_CHOICES; i++) {
    const char *column = wanted.column[i];
    int place = 0;
    if (column && i == GHZ_SPIN_COLUMN && strcmp(column, "none") == 0) {
      reader->ignores_spin = true;
    } else if (!column || !ghz_number_read_int(ghz_span_of(column), &place)) {
      reader->name[i] = column;
    } else if (place < 1 || wanted.content == GHZ_POINTS) {
      return GHZ_REFUSE_LINE(
          reader, "%s", place < 1 ? "columns are numbered from 1" : "a point takes four columns");
    }
    reader->place[i] = (size_t)place;
  }
  return GHZ_OK;
}

void ghz_reader_complain(const ghz_reader *reader, const char *format, ...)
{
  char cause[512];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  ghz_error_set(reader->error, "%s", cause);
  if (reader->number == 0) { return; }
  ghz_error_prefix(reader->error, "%s %zu", reader->line.begin ? "line" : "row", reader->number);
}

ghz_status ghz_reader_refuse_columns(const ghz_reader *reader, size_t count)
{
  if (reader->content == GHZ_POINTS) {
    return GHZ_REFUSE_LINE(reader, "%zu columns of numbers, but a point is t, r, theta and phi",
                           count);
  }
  return GHZ_REFUSE_LINE(reader,
                         "%zu columns of numbers are ambiguous; choose the radius with --column 1, "
                         "or another number%s",
                         count,
                         reader->content == GHZ_ORBITS ? ", and any spin with --spin-column" : "");
}

ghz_status ghz_reader_require_places(ghz_reader *reader, size_t count)
{
  for (size_t i = 0; i < GHZ_CHOICES; i++) {
    if (reader->name[i]) {
      return GHZ_REFUSE_LINE(reader, "no column is headed '%.60s'", reader->name[i]);
    }
    if (reader->place[i] > count) {
      return GHZ_REFUSE_LINE(reader, "there is no column %zu, only %zu", reader->place[i], count);
    }
  }
  reader->has_spin = reader->place[GHZ_SPIN_COLUMN] > 0;
  if (!reader->has_spin || *reader->place) { return GHZ_OK; }
  return GHZ_REFUSE_LINE(reader, "no column is headed r0; choose one with --column");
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

static ghz_status check_orbit(const ghz_reader *reader, double r0, double spin)
{
  const double ring = ghz_light_ring(spin);
  if (isnan(ring)) {
    return GHZ_REFUSE_LINE(reader, "spin = %s is outside -%g to %g", ghz_number_write(spin).text,
                           GHZ_SPIN_LIMIT, GHZ_SPIN_LIMIT);
  }
  if (r0 == GHZ_ISCO || (r0 > ring && r0 <= GHZ_R0_MOST)) { return GHZ_OK; }
  return GHZ_REFUSE_LINE(reader, "%s is outside %.6g < r0 <= 1e8%s", ghz_orbit_label(spin, r0).text,
                         ring, r0 > ring ? "" : ", which begins at the light ring");
}

ghz_status ghz_reader_add(ghz_reader *reader, const double *row)
{
  if (!reader->values) { return GHZ_OK; }
  const double r = row[reader->content == GHZ_POINTS];
  const double orbit[] = {r, reader->has_spin ? row[GHZ_SPIN_COLUMN] + 0.0 : NAN};
  const bool is_orbit = reader->content == GHZ_ORBITS;
  const double horizon = 1 + sqrt((1 - reader->spin) * (1 + reader->spin));
  if (is_orbit) {
    GHZ_TRY(check_orbit(reader, r, reader->has_spin ? orbit[1] : reader->spin));
  } else if (!(r > horizon)) {
    return GHZ_REFUSE_LINE(reader, "r = %s is not outside the horizon, r > %s",
                           ghz_number_write(r).text, ghz_number_write(horizon).text);
  }
  const ghz_status status =
      is_orbit ? ghz_list_append(reader->values, 2, orbit, reader->error)
               : ghz_list_append(reader->values, reader->width, row, reader->error);
  if (status != GHZ_OK && reader->error) {
    ghz_reader_complain(reader, "%s", reader->error->message);
  }
  return status;
}
