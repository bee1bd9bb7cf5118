#include "cli/input/heading.h"

#include "base/ascii.h"
#include "cli/input/cells.h"
#include "cli/input/comments.h"

typedef struct {
  char text[32];
} name;

/* In lower case, without a column number before it, decoration within it, or the unit after it. A
 * unit other than M or radians stays, so that the name matches nothing. */
static name name_of(ghz_span cell)
{
  static const char *const units[] = {"", "m", "inm", "rad", NULL};
  while (ghz_is_digit(ghz_span_first(cell)) || ghz_is_one_of(ghz_span_first(cell), ":.")) {
    cell.begin++;
  }
  const char first = ghz_span_first(cell);
  name result = {"1"}; /* which stays only in 1/r */
  size_t length = first == '/', stem = 0;
  for (const char *at = cell.begin; at < cell.end && length + 1 < sizeof result.text; at++) {
    if (!stem && ghz_is_one_of(*at, "[(/")) { stem = length; }
    const bool is_emphasis = *at == '*' && first == '*';
    if (!is_emphasis && !ghz_is_one_of(*at, " \t,_-{}$\\:^\"'[](/)" GHZ_COMMENT)) {
      result.text[length++] = ghz_lower(*at);
    }
  }
  result.text[length] = '\0';
  if (stem && ghz_span_is_any(ghz_span_of(result.text + stem), units)) { result.text[stem] = '\0'; }
  return result;
}

static bool is_named(ghz_span cell, const char *const *names)
{
  const name plain = name_of(cell);
  return ghz_span_is_any(ghz_span_of(plain.text), names);
}

static const char *const orbit_names[] = {"r0",     "r0m", "r0inm", "radiusr0", "orbitalradiusr0",
                                          "romega", NULL};
static const char *const spin_names[] = {"a",
                                         "a*",
                                         "astar",
                                         "spin",
                                         "spina",
                                         "spinam",
                                         "bhspin",
                                         "blackholespin",
                                         "kerrparameter",
                                         "kerrspin",
                                         "spinparameter",
                                         "aspin",
                                         "ahat",
                                         "hata",
                                         "chi",
                                         "\xcf\x87",
                                         NULL};
static const char *const radius_names[] = {"r", NULL};
static const char *const general_names[] = {"radius", "radii", "orbitalradius", "orbitradius",
                                            NULL};

bool ghz_heading_is_radius(ghz_span text)
{
  return is_named(text, orbit_names) || is_named(text, radius_names) ||
         is_named(text, general_names);
}

int ghz_heading_match(const ghz_reader *reader, ghz_span cell, size_t index)
{
  static const char *const coordinates[][3] = {
      {"t", "time"}, {"r", "radius"}, {"theta", "\xce\xb8"}, {"phi", "\xcf\x86"}};
  if (index < GHZ_CHOICES && reader->name[index]) {
    const char *chosen = reader->name[index];
    const size_t length = ghz_span_length(cell);
    if (length == strlen(chosen) && memcmp(cell.begin, chosen, length) == 0) { return 2; }
    const name plain = name_of(ghz_span_of(chosen));
    return *plain.text && is_named(cell, (const char *const[]){plain.text, NULL});
  }
  if (reader->content == GHZ_POINTS) { return is_named(cell, coordinates[index]); }
  if (index == GHZ_SPIN_COLUMN) { return !reader->ignores_spin && is_named(cell, spin_names); }
  if (is_named(cell, radius_names)) { return reader->content == GHZ_RADII ? GHZ_MATCH_MOST : 1; }
  return is_named(cell, orbit_names) ? 3 : 2 * is_named(cell, general_names);
}

const char *ghz_heading_wanted(const ghz_reader *reader)
{
  return reader->content == GHZ_ORBITS  ? "r0"
         : reader->content == GHZ_RADII ? "r"
                                        : "t, r, theta and phi";
}

static bool is_prose(ghz_span word)
{
  static const char *const words[] = {"=",  "and", "are",  "at", "for", "from",   "in",   "is",
                                      "of", "the", "list", "to", "we",  "values", "with", NULL};
  return ghz_span_is_any(word, words);
}

/* A comment's mark, and a label such as "Format:" or "Data columns:" after it. */
static ghz_span without_preface(ghz_span line)
{
  if (!ghz_span_take(&line, GHZ_COMMENT)) { return line; }
  line = ghz_span_trim(line);
  ghz_span rest = line;
  while (ghz_is_letter(ghz_span_first(rest)) || ghz_span_first(rest) == ' ') { rest.begin++; }
  const ghz_span label = {line.begin, rest.begin};
  if (ghz_span_length(label) < 4 || ghz_heading_is_radius(label)) { return line; }
  return ghz_span_take(&rest, ":") ? ghz_span_trim(rest) : line;
}

ghz_status ghz_heading_refuse_other(const ghz_reader *reader, ghz_span text)
{
  static const char *const tortoise[] = {"r*",
                                         "r\xe2\x88\x97",
                                         "rstar",
                                         "rast",
                                         "rtortoise",
                                         "tortoise",
                                         "tortoisecoordinate",
                                         "tortoisecoordinater*",
                                         "tortoiser*",
                                         NULL};
  static const char *const others[] = {
      "logr", "logr0", "log10r",   "log10r0", "lnr",        "lnr0",       "1r",
      "r2",   "r2m",   "r02m",     "rr0",     "rr+",        "rrs",        "r0rs",
      "rkm",  "r0km",  "radiuskm", "txyz",    "urthetaphi", "vrthetaphi", NULL};
  text = ghz_span_trim(without_preface(text));
  const ghz_span first =
      ghz_cells_at(text, ghz_cells_delimiter(text), reader->content == GHZ_POINTS);
  const bool is_tortoise = is_named(text, tortoise) || is_named(first, tortoise);
  if (*reader->place || *reader->name || !(is_tortoise || is_named(text, others))) {
    return GHZ_OK;
  }
  return GHZ_REFUSE_LINE(
      reader, "'%.*s' names %s, not the Boyer-Lindquist radius in M; convert the numbers",
      GHZ_SHOW(text), is_tortoise ? "the tortoise coordinate" : "another quantity");
}

enum { GAP = '\n' }; /* as a delimiter: a tab, or more than one blank */

static bool next_spaced(ghz_span *rest, ghz_span *cell)
{
  *rest = ghz_span_trim(*rest);
  const char *end = rest->begin;
  while (end < rest->end && *end != '\t' && !(*end == ' ' && ghz_is_blank(end[1]))) { end++; }
  *cell = (ghz_span){rest->begin, end};
  rest->begin = end;
  return !ghz_span_is_empty(*cell);
}

/* Where blanks divide the cells, the unit in "r0 [M]" belongs to the name before it. */
static bool next_name(ghz_span *rest, char delimiter, ghz_span *cell)
{
  if (delimiter == GAP) { return next_spaced(rest, cell); }
  if (!ghz_cells_next(rest, delimiter, cell)) { return false; }
  ghz_span ahead = *rest, unit;
  if (delimiter == ' ' && ghz_cells_next(&ahead, ' ', &unit) &&
      ghz_is_one_of(ghz_span_first(unit), "[(")) {
    cell->end = unit.end;
    *rest = ahead;
  }
  return true;
}

static ghz_heading find_names(const ghz_reader *reader, ghz_span rest, char delimiter)
{
  ghz_heading heading = {.delimiter = (char)(delimiter == GAP ? ' ' : delimiter)};
  const size_t sought = reader->width + (reader->content == GHZ_ORBITS);
  int best[GHZ_WIDTH_MOST] = {0};
  size_t found[GHZ_WIDTH_MOST] = {0};
  for (ghz_span cell; next_name(&rest, delimiter, &cell); heading.cells++) {
    if (delimiter == ' ' && is_prose(cell)) { return (ghz_heading){.delimiter = ' '}; }
    for (size_t i = 0; i < sought; i++) {
      const int quality = i < GHZ_CHOICES && reader->place[i]
                              ? reader->place[i] == heading.cells + 1
                              : ghz_heading_match(reader, cell, i);
      if (quality == 0 || quality < best[i]) { continue; }
      found[i] = quality == best[i] ? found[i] + 1 : 1;
      best[i] = quality;
      heading.columns[i] = heading.cells;
    }
  }
  if (sought > reader->width && heading.columns[1] != heading.columns[0]) {
    heading.spins = found[1];
  }
  /* Where the radius is chosen by number, only the name of a spin shows that a line is a heading.
   */
  heading.names_all = !*reader->place || (heading.spins > 0 && !reader->place[GHZ_SPIN_COLUMN]);
  for (size_t i = 0; i < reader->width; i++) { heading.names_all &= found[i] == 1; }
  return heading;
}

ghz_heading ghz_heading_read_spaced(const ghz_reader *reader)
{
  return find_names(reader, without_preface(reader->line), GAP);
}

ghz_heading ghz_heading_read(const ghz_reader *reader)
{
  const ghz_span rest = without_preface(reader->line);
  char delimiter = ghz_cells_delimiter(rest);
  const ghz_census census = ghz_cells_count(reader, rest, delimiter);
  if (census.numbers >= census.words) { return (ghz_heading){.delimiter = delimiter}; }
  if (delimiter == '\t' && census.filled > census.words + census.numbers + 1) {
    delimiter = ' '; /* the tabs only align it */
  }
  const ghz_heading heading = find_names(reader, rest, delimiter);
  if (heading.names_all) { return heading; }
  const ghz_heading spaced = ghz_heading_read_spaced(reader);
  return spaced.names_all && spaced.cells > 1 ? spaced : heading;
}
