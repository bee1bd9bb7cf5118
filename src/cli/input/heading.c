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
  name result = {""};
  size_t length = 0, stem = 0;
  for (const char *at = cell.begin; at < cell.end && length + 1 < sizeof result.text; at++) {
    if (!stem && ghz_is_one_of(*at, "[(/")) { stem = length; }
    if (!ghz_is_one_of(*at, " _-{}$\\:*\"'[](/)")) { result.text[length++] = ghz_lower(*at); }
  }
  if (stem && ghz_span_is_any(ghz_span_of(result.text + stem), units)) { result.text[stem] = '\0'; }
  return result;
}

static bool is_named(ghz_span cell, const char *const *names)
{
  const name plain = name_of(cell);
  return ghz_span_is_any(ghz_span_of(plain.text), names);
}

static const char *const orbit_names[] = {"r0", "r0m", "r0inm", "radiusr0", "orbitalradiusr0",
                                          NULL};
static const char *const radius_names[] = {"r", NULL};
static const char *const general_names[] = {"radius", "radii", "orbitalradius", "orbitradius",
                                            NULL};

bool ghz_heading_is_radius(ghz_span text)
{
  return is_named(text, orbit_names) || is_named(text, radius_names) ||
         is_named(text, general_names);
}

/* How well the cell names wanted column `index`; 0 if it does not. */
static int match(const ghz_reader *reader, ghz_span cell, size_t index)
{
  static const char *const coordinates[][3] = {
      {"t", "time"}, {"r", "radius"}, {"theta", "\xce\xb8"}, {"phi", "\xcf\x86"}};
  if (reader->content == GHZ_POINTS) { return is_named(cell, coordinates[index]); }
  if (reader->content == GHZ_RADII && is_named(cell, radius_names)) { return 3; }
  return is_named(cell, orbit_names) ? 2 : is_named(cell, general_names);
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

/* A comment's mark, and any "Columns:" after it. */
static ghz_span without_preface(ghz_span line)
{
  if (!ghz_span_take(&line, GHZ_COMMENT)) { return line; }
  line = ghz_span_trim(line);
  ghz_span_take(&line, "columns:");
  return line;
}

/* Where blanks divide the cells, the unit in "r0 [M]" belongs to the name before it. */
static bool next_name(ghz_span *rest, char delimiter, ghz_span *cell)
{
  if (!ghz_cells_next(rest, delimiter, cell)) { return false; }
  ghz_span ahead = *rest, unit;
  if (delimiter == ' ' && ghz_cells_next(&ahead, ' ', &unit) &&
      ghz_is_one_of(ghz_span_first(unit), "[(")) {
    cell->end = unit.end;
    *rest = ahead;
  }
  return true;
}

ghz_heading ghz_heading_read(const ghz_reader *reader)
{
  ghz_span rest = without_preface(reader->line), cell;
  ghz_heading heading = {.delimiter = ghz_cells_delimiter(rest)};
  const ghz_census census = ghz_cells_count(reader, rest, heading.delimiter);
  if (census.numbers >= census.words) { return heading; }
  if (heading.delimiter == '\t' && census.filled > census.words + census.numbers + 1) {
    heading.delimiter = ' '; /* the tabs only align it */
  }
  int best[GHZ_WIDTH_MOST] = {0}, ties[GHZ_WIDTH_MOST] = {0};
  for (; next_name(&rest, heading.delimiter, &cell); heading.cells++) {
    if (heading.delimiter == ' ' && is_prose(cell)) { return (ghz_heading){.delimiter = ' '}; }
    for (size_t i = 0; i < reader->width; i++) {
      const int quality = match(reader, cell, i);
      if (quality < best[i]) { continue; }
      ties[i] = quality == best[i];
      best[i] = quality;
      heading.columns[i] = heading.cells;
    }
  }
  heading.names_all = true;
  for (size_t i = 0; i < reader->width; i++) { heading.names_all &= best[i] && !ties[i]; }
  return heading;
}
