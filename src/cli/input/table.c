#include "cli/input/table.h"

#include "base/ascii.h"
#include "cli/input/cells.h"
#include "cli/input/rows.h"

#include <stdint.h>

static ghz_census count_line(const ghz_reader *reader)
{
  const ghz_span line = ghz_rows_content(reader);
  return ghz_cells_count(reader, line, ghz_cells_delimiter(line));
}

/* Finds the last heading before the numbers, and leaves the reader at it. A heading in the open
 * outranks a commented one, and may follow lines such as "lmax, 40". */
static bool find_heading(ghz_reader *reader, ghz_heading *heading)
{
  bool is_found = false, has_numbers = false;
  for (ghz_reader at = *reader; ghz_reader_next(&at);) {
    const bool is_comment = ghz_reader_is_at_comment(&at);
    const bool is_open = is_found && !ghz_reader_is_at_comment(reader);
    const ghz_heading candidate = ghz_heading_read(&at);
    if (candidate.names_all && !(is_comment && (is_open || has_numbers))) {
      *reader = at;
      *heading = candidate;
      is_found = true;
    } else if (!is_comment) {
      const ghz_census census = count_line(&at);
      const bool leads_with_number = census.columns[0] == 0 && candidate.delimiter != ' ';
      has_numbers |= census.numbers > 0 && (candidate.delimiter != ' ' || census.cells <= 2);
      if (census.numbers > 0 && (is_open || census.words == 0 || leads_with_number)) { break; }
    }
  }
  return is_found;
}

/* A number gone wrong must not pass for a title. */
static bool looks_like_data(ghz_span line)
{
  static const char *const gaps[] = {"nan",  "inf",  "infinity", "na", "n/a",
                                     "null", "none", "isco",     NULL};
  ghz_span cell = ghz_cells_at(line, ghz_cells_delimiter(line), 0);
  if (ghz_span_first(cell) == '#') { return true; }
  while (ghz_is_one_of(ghz_span_first(cell), "+-.~<>\"")) { cell.begin++; }
  return ghz_is_digit(ghz_span_first(cell)) || ghz_span_is_any(cell, gaps);
}

/* Moves to the first line that is shaped like the last, or that may be data in any case. Returns
 * the number of names in the line above it. */
static size_t pass_titles(ghz_reader *reader, const ghz_reader *last)
{
  const ghz_census model = count_line(last);
  const bool has_labels = model.numbers > 0 && model.columns[0] > 0;
  const char delimiter = ghz_cells_delimiter(last->line);
  bool follows_heading = false;
  size_t names_above = 0;
  while (ghz_reader_next(reader) && reader->number < last->number) {
    const bool is_comment = ghz_reader_is_at_comment(reader);
    const ghz_census census = count_line(reader);
    const bool is_alike = has_labels && ghz_cells_delimiter(reader->line) == delimiter;
    const bool is_row =
        census.numbers > 0 ? census.words == 0 || is_alike : is_alike && follows_heading;
    if (!is_comment && (is_row || looks_like_data(ghz_rows_content(reader)))) { break; }
    const ghz_heading heading = ghz_heading_read(reader);
    names_above = heading.cells;
    follows_heading |= !is_comment && heading.delimiter != ' ' && heading.cells == model.cells;
  }
  return names_above;
}

static ghz_status read_without_heading(ghz_reader *reader)
{
  ghz_reader last = *reader;
  for (ghz_reader at = last; ghz_reader_next_content(&at);) { last = at; }
  if (last.number == reader->number) { return GHZ_OK; }
  ghz_reader title = *reader;
  const size_t names_above = pass_titles(reader, &last);
  while (ghz_reader_next(&title) && title.number <= reader->number) {
    GHZ_TRY(ghz_heading_refuse_other(&title, title.line));
  }
  if (*reader->place) { return ghz_rows_read_chosen(reader); }
  GHZ_TRY(ghz_reader_require_places(reader, SIZE_MAX));
  return ghz_rows_read_bare(reader, names_above);
}

/* Moves from a heading to its first row, past a line of units. */
static bool find_first_row(ghz_reader *reader, const ghz_heading *heading)
{
  static const char *const units[] = {"m", "[m]", "(m)", NULL};
  if (!ghz_reader_next_content(reader)) { return false; }
  const ghz_span cell = ghz_cells_at(reader->line, heading->delimiter, heading->columns[0]);
  return !ghz_span_is_any(cell, units) || ghz_reader_next_content(reader);
}

/* A comment or a few words may mention r0 by chance, so they are a heading only if the first row
 * has the same columns. NumPy's savetxt may divide that row in another way. */
static bool fits(const ghz_reader *row, ghz_heading *heading)
{
  const ghz_census census = ghz_cells_count(row, row->line, heading->delimiter);
  const char own = ghz_cells_delimiter(row->line);
  const ghz_census other = ghz_cells_count(row, row->line, own);
  if (census.cells >= heading->cells && census.numbers > 0 && census.words >= other.words &&
      (census.cells == heading->cells || census.words > 0)) {
    return census.numbers >= other.numbers || own == ',';
  }
  if (other.numbers != heading->cells || other.words > 0 ||
      (other.numbers == 2 && own == ',' && ghz_has_comma_in_number(row->line))) {
    return false;
  }
  heading->delimiter = own;
  return true;
}

/* Where blanks or tabs align a table, names such as "spin term * (M/mu)" hold blanks too. */
static bool fits_spaced(const ghz_reader *title, const ghz_reader *row, ghz_heading *heading)
{
  const ghz_heading spaced = ghz_heading_read_spaced(title);
  const bool is_tabbed =
      heading->delimiter == '\t' && (ghz_span_first(title->line) == '\t' ||
                                     ghz_cells_count(row, row->line, '\t').cells == heading->cells);
  if (is_tabbed || !spaced.names_all || !ghz_is_one_of(ghz_cells_delimiter(row->line), " \t") ||
      ghz_cells_count(row, row->line, ' ').cells != spaced.cells) {
    return false;
  }
  *heading = spaced;
  return true;
}

/* Names that cannot be matched to the columns one by one may still begin with the radius. One line
 * of numbers may be a list, and only a comment is sure to have no unnamed index before it. */
static bool fits_at_start(const ghz_reader *title, const ghz_reader *row, ghz_heading *heading)
{
  const ghz_census census = ghz_cells_count(row, row->line, ' ');
  const ghz_heading spaced = ghz_heading_read_spaced(title);
  if (spaced.names_all && spaced.cells > 1) { *heading = spaced; }
  const bool has_names =
      heading->cells >= census.cells || (spaced.cells > 2 && ghz_reader_is_at_comment(title));
  ghz_reader ahead = *row;
  heading->delimiter = ' ';
  heading->cells = census.cells;
  return has_names && ghz_rows_lead(row, heading) && census.numbers > 1 && census.words == 0 &&
         ghz_reader_next_content(&ahead);
}

ghz_status ghz_table_read(ghz_reader *reader)
{
  ghz_reader title = *reader;
  ghz_heading heading;
  if (!find_heading(&title, &heading)) { return read_without_heading(reader); }
  const bool is_comment = ghz_reader_is_at_comment(&title);
  const bool is_sure = !is_comment && (heading.delimiter != ' ' || heading.cells == 1);
  ghz_reader row = title;
  if (!is_comment) { *reader = title; }
  if (!find_first_row(&row, &heading)) { return GHZ_OK; }
  if (heading.cells == 1) {
    row.name[GHZ_RADIUS_COLUMN] = reader->name[GHZ_RADIUS_COLUMN] = NULL; /* it is found */
    GHZ_TRY(ghz_reader_require_places(&row, 1));
    return is_sure ? ghz_rows_read_bare(&row, 1) : read_without_heading(reader);
  }
  if (fits_spaced(&title, &row, &heading) || is_sure || fits(&row, &heading) ||
      fits_at_start(&title, &row, &heading)) {
    return ghz_rows_read_headed(&row, &heading);
  }
  return read_without_heading(reader);
}
