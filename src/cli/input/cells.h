/* One line of a table, cell by cell. */
#ifndef GHZ_CLI_INPUT_CELLS_H
#define GHZ_CLI_INPUT_CELLS_H

#include "cli/input/reader.h"

/* Tab, ';', '|' or ',', whichever comes first in that list and is in the line outside quotes.
 * Otherwise ' ', which stands for any run of blanks. */
char ghz_cells_delimiter(ghz_span line);

/* Takes the next cell, without its blanks and quotes. False once the last is taken. */
bool ghz_cells_next(ghz_span *rest, char delimiter, ghz_span *cell);

/* An empty span if the line has too few cells. */
ghz_span ghz_cells_at(ghz_span line, char delimiter, size_t index);

/* Whether a comma could be part of a number, as in 9,5 and 1,000.5 but not in 8,9.5 or run1,8. */
bool ghz_has_comma_in_number(ghz_span line);

typedef struct {
  size_t cells, filled; /* all of them, and those up to the last that is not empty */
  size_t numbers, words;
  size_t columns[GHZ_WIDTH_MOST]; /* of the first numbers */
} ghz_census;

ghz_census ghz_cells_count(const ghz_reader *reader, ghz_span line, char delimiter);

#endif
