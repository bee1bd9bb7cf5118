#include "cli/input/rows.h"

#include "base/ascii.h"
#include "cli/input/cells.h"

typedef struct {
  ghz_reader *reader;
  ghz_span line;
  char delimiter;
  ghz_census census;
  size_t names_above;
  bool has_points, has_commas; /* the decimal marks met so far */
  bool has_sure_comma;         /* one that cannot be grouping thousands */
  ghz_reader doubt;            /* at the first comma, with its cell for the line */
} row;

static void load(row *r, ghz_span line, char delimiter)
{
  r->line = line;
  r->delimiter = delimiter;
  r->census = ghz_cells_count(r->reader, line, delimiter);
}

static ghz_status refuse_comma(const ghz_reader *reader, ghz_span text)
{
  text = ghz_span_trim(text);
  return GHZ_REFUSE_LINE(reader,
                         "'%.*s' is ambiguous: a comma may be a decimal mark or a separator; "
                         "write decimal points, or choose a column with --column",
                         GHZ_SHOW(text));
}

/* 9,500 may be nine and a half, or nine thousand five hundred. */
static bool may_group_thousands(ghz_span cell)
{
  const size_t length = ghz_span_length(cell);
  return length >= 5 && length <= 7 && cell.end[-4] == ',' && *cell.begin != '0' &&
         ghz_is_digit(cell.end[-3]) && ghz_is_digit(cell.end[-2]);
}

static ghz_status read_cell(row *r, ghz_span cell, double *value)
{
  if (ghz_span_is_empty(cell)) { return GHZ_REFUSE_LINE(r->reader, "a number is missing"); }
  const bool has_comma = ghz_span_has(cell, ',');
  if (!ghz_reader_number(r->reader, cell, has_comma ? ',' : '.', value)) {
    return GHZ_REFUSE_LINE(r->reader, "'%.*s' is not a number%s", GHZ_SHOW(cell),
                           has_comma ? "; leave out any thousands separators" : "");
  }
  if (has_comma && r->census.cells == 1) { return refuse_comma(r->reader, cell); }
  if (has_comma && !r->has_commas) {
    r->doubt = *r->reader;
    r->doubt.line = cell;
  }
  r->has_sure_comma |= has_comma && !may_group_thousands(cell);
  r->has_commas |= has_comma;
  r->has_points |= ghz_span_has(cell, '.');
  if (!r->has_commas || !r->has_points) { return GHZ_OK; }
  return GHZ_REFUSE_LINE(r->reader, "'%.*s' is ambiguous: the numbers have both commas and points",
                         GHZ_SHOW(cell));
}

/* Once every row is read. */
static ghz_status settle_commas(const row *r)
{
  return r->has_commas && !r->has_sure_comma ? refuse_comma(&r->doubt, r->doubt.line) : GHZ_OK;
}

static ghz_status read_columns(row *r, const size_t *columns)
{
  static const char *const summaries[] = {"total", "sum", "mean", "average", NULL};
  ghz_span label = ghz_cells_at(r->line, r->delimiter, 0);
  label.end -= !ghz_span_is_empty(label) && label.end[-1] == ':';
  if (ghz_span_is_any(label, summaries)) {
    return GHZ_REFUSE_LINE(r->reader, "'%.*s' looks like a summary; remove or rename the row",
                           GHZ_SHOW(label));
  }
  double values[GHZ_WIDTH_MOST] = {0};
  for (size_t i = 0; i < r->reader->width + r->reader->has_spin; i++) {
    const ghz_span cell = ghz_cells_at(r->line, r->delimiter, columns[i]);
    values[i] = GHZ_ISCO;
    if (r->reader->content == GHZ_ORBITS && i == GHZ_RADIUS_COLUMN && ghz_span_is(cell, "isco")) {
      continue;
    }
    GHZ_TRY(read_cell(r, cell, &values[i]));
  }
  return ghz_reader_add(r->reader, values);
}

/* ---- Under a heading ---- */

bool ghz_rows_lead(const ghz_reader *reader, const ghz_heading *heading)
{
  return reader->width == 1 &&
         heading->columns[0] + (heading->spins ? heading->columns[1] : 0) == heading->spins;
}

/* Whether the wanted cells are surely in their columns. */
static bool is_aligned(const row *r, const ghz_heading *heading)
{
  const ghz_census *census = &r->census;
  if (census->cells == heading->cells) { return true; }
  if (census->numbers <= r->reader->width + r->reader->has_spin) { return true; }
  if (r->delimiter == ' ') {
    return census->cells < heading->cells && ghz_rows_lead(r->reader, heading);
  }
  if (census->cells < heading->cells) { return true; }
  return census->filled <= heading->cells &&
         !(r->delimiter == ',' && ghz_has_comma_in_number(r->line));
}

static bool repeats_heading(const ghz_reader *reader, const ghz_heading *heading)
{
  const ghz_heading again = ghz_heading_read(reader);
  return again.names_all && again.cells == heading->cells &&
         memcmp(again.columns, heading->columns, sizeof again.columns) == 0;
}

ghz_status ghz_rows_read_headed(ghz_reader *reader, const ghz_heading *heading)
{
  row r = {.reader = reader};
  if (heading->spins > 1) {
    return GHZ_REFUSE_LINE(reader, "two columns may be the spin; choose one with --spin-column");
  }
  reader->has_spin = heading->spins > 0;
  if (!reader->has_spin && (reader->name[GHZ_SPIN_COLUMN] || reader->place[GHZ_SPIN_COLUMN])) {
    return GHZ_REFUSE_LINE(reader,
                           "the column that --spin-column names is not there, or is the radius");
  }
  do {
    if (ghz_reader_is_at_comment(reader)) {
      const ghz_heading other = ghz_heading_read(reader);
      if (!other.names_all || other.cells != heading->cells || repeats_heading(reader, heading)) {
        continue;
      }
      return GHZ_REFUSE_LINE(reader, "this heading puts the columns in another order");
    }
    load(&r, reader->line, heading->delimiter);
    if (r.census.numbers == 0 && repeats_heading(reader, heading)) { continue; }
    if (!is_aligned(&r, heading)) {
      return GHZ_REFUSE_LINE(reader, "%zu cells under %zu headings, so the columns are ambiguous",
                             r.census.cells, heading->cells);
    }
    GHZ_TRY(read_columns(&r, heading->columns));
  } while (ghz_reader_next(reader));
  return settle_commas(&r);
}

/* ---- Without one ---- */

ghz_span ghz_rows_content(const ghz_reader *reader)
{
  const ghz_span line = ghz_span_trim(reader->line);
  const char *end = line.begin;
  while (end < line.end && !ghz_is_one_of(*end, "=:,;\t ")) { end++; }
  if (!ghz_is_letter(ghz_span_first(line)) || !ghz_heading_is_radius((ghz_span){line.begin, end})) {
    return reader->line;
  }
  while (end < line.end && ghz_is_one_of(*end, "=:,;\t ")) { end++; }
  const ghz_span rest = {end, line.end};
  const ghz_census census = ghz_cells_count(reader, rest, ghz_cells_delimiter(rest));
  const bool assigns = ghz_span_has((ghz_span){line.begin, end}, '=');
  const bool has_values = assigns && ghz_is_digit(ghz_span_first(rest));
  return has_values || (census.numbers > 0 && census.words == 0) ? rest : reader->line;
}

static void load_bare(row *r)
{
  const ghz_span line = ghz_rows_content(r->reader);
  load(r, line, ghz_cells_delimiter(line));
  if (r->delimiter == '\t' && r->census.words > 0 &&
      ghz_cells_count(r->reader, line, ' ').words == 0) {
    load(r, line, ' ');
  }
}

static ghz_status refuse_columns(const row *r)
{
  if (r->delimiter == ',' && r->reader->width == 1 && r->census.numbers == 2 &&
      r->census.words == 0 && r->names_above != 2 && ghz_has_comma_in_number(r->line)) {
    return refuse_comma(r->reader, r->line);
  }
  return ghz_reader_refuse_columns(r->reader, r->census.numbers);
}

ghz_status ghz_rows_read_chosen(ghz_reader *reader)
{
  row r = {.reader = reader};
  load(&r, reader->line, ghz_cells_delimiter(reader->line));
  /* Tabs may only align the numbers. Every row must then have as many. */
  if (r.delimiter == '\t' && (r.census.filled > r.census.numbers + r.census.words ||
                              ghz_cells_count(reader, r.line, ' ').numbers > r.census.numbers)) {
    load(&r, r.line, ' ');
  }
  GHZ_TRY(ghz_reader_require_places(reader, r.census.cells));
  const size_t *place = reader->place, spins = reader->has_spin && place[0] != place[1];
  return ghz_rows_read_headed(
      reader,
      &(ghz_heading){r.delimiter, r.census.cells, true, spins, {place[0] - 1, place[1] - 1}});
}

/* 8,9,10 and 8, 9, 10 are lists; 9,5 and 8, 9,5, 12 may not be what they seem. */
static bool is_doubtful_list(const row *r)
{
  const ghz_span line = ghz_span_trim(r->line);
  return r->delimiter == ',' && ghz_has_comma_in_number(line) &&
         (r->census.numbers == 2 || ghz_span_has(line, ' '));
}

static ghz_status read_list(row *r)
{
  if (r->census.numbers == r->names_above) { return refuse_columns(r); }
  if (is_doubtful_list(r)) { return refuse_comma(r->reader, r->line); }
  ghz_span rest = r->line, cell;
  for (size_t i = 0; i < r->census.filled && ghz_cells_next(&rest, r->delimiter, &cell); i++) {
    double value[GHZ_WIDTH_MOST] = {0};
    if (i < r->census.columns[0] && r->census.words == 0) { continue; }
    GHZ_TRY(read_cell(r, cell, value));
    GHZ_TRY(ghz_reader_add(r->reader, value));
  }
  return settle_commas(r);
}

/* Whether a word beside the number may be a number gone wrong, or may change its meaning. */
static bool has_doubtful_word(const row *r, ghz_span *word)
{
  const size_t column = r->census.columns[0];
  if (column > 0) {
    *word = ghz_cells_at(r->line, r->delimiter, column - 1);
    if (!ghz_span_is_empty(*word) && ghz_is_one_of(word->end[-1], "=<>")) { return true; }
  }
  for (ghz_span rest = r->line; ghz_cells_next(&rest, r->delimiter, word);) {
    const char first = ghz_span_first(*word);
    double value = 0;
    if ((ghz_is_digit(first) || ghz_is_one_of(first, "*/^")) &&
        !ghz_reader_number(r->reader, *word, ghz_span_has(*word, ',') ? ',' : '.', &value)) {
      return true;
    }
  }
  return false;
}

static ghz_status read_bare_row(row *r, const ghz_census *first)
{
  const size_t width = r->reader->width;
  ghz_span word = ghz_span_trim(r->line);
  if (r->census.numbers > width) { return refuse_columns(r); }
  if (r->delimiter == ',' && r->census.words > 0 && ghz_has_comma_in_number(r->line)) {
    return refuse_comma(r->reader, r->line);
  }
  if (r->census.numbers == 0 || has_doubtful_word(r, &word)) {
    return GHZ_REFUSE_LINE(r->reader, "'%.*s' is not a number; begin a comment with #",
                           GHZ_SHOW(word));
  }
  if (r->census.numbers < width) {
    return GHZ_REFUSE_LINE(r->reader, "a point needs four numbers: t, r, theta and phi");
  }
  if (memcmp(r->census.columns, first->columns, sizeof first->columns) != 0) {
    return GHZ_REFUSE_LINE(r->reader, "the number is not in the same column as those above it");
  }
  return read_columns(r, first->columns);
}

ghz_status ghz_rows_read_bare(ghz_reader *reader, size_t names_above)
{
  row r = {.reader = reader, .names_above = names_above};
  load_bare(&r);
  const ghz_reader start = *reader;
  const ghz_census first = r.census;
  ghz_reader ahead = *reader;
  const bool is_alone = !ghz_reader_next_content(&ahead);
  if (is_alone && reader->width == 1 && first.numbers > 1) { return read_list(&r); }
  size_t rows_with_words = 0;
  do {
    load_bare(&r);
    if (r.census.numbers == 0 && ghz_heading_read(reader).names_all && r.census.words == 1) {
      if (names_above == 1) { continue; } /* the heading again, where files were joined */
      return GHZ_REFUSE_LINE(&start,
                             "a number above the heading is ambiguous; begin a title with #");
    }
    GHZ_TRY(read_bare_row(&r, &first));
    rows_with_words += r.census.words > 0;
  } while (ghz_reader_next_content(reader));
  if (first.words == 0 || rows_with_words > 1 || ghz_cells_delimiter(start.line) != ' ') {
    return settle_commas(&r);
  }
  return GHZ_REFUSE_LINE(&start, "'%.*s' may be a title or a row; begin a title or a note with #",
                         GHZ_SHOW(ghz_span_trim(start.line)));
}
