/* The line that names a table's columns. */
#ifndef GHZ_CLI_INPUT_HEADING_H
#define GHZ_CLI_INPUT_HEADING_H

#include "cli/input/reader.h"

typedef struct {
  char delimiter;
  size_t cells;   /* 0 if the line is prose, or holds mostly numbers */
  bool names_all; /* it has each wanted column, once */
  size_t spins;   /* the columns that may be the spin, which then follows the radius in `columns` */
  size_t columns[GHZ_WIDTH_MOST];
} ghz_heading;

/* The reader's current line as a heading. It may be a comment. */
ghz_heading ghz_heading_read(const ghz_reader *reader);

/* The same, where names may hold single blanks, and wider gaps divide them. */
ghz_heading ghz_heading_read_spaced(const ghz_reader *reader);

/* How well a name fits wanted column `index`; 0 if it does not. */
enum { GHZ_MATCH_MOST = 4 };
int ghz_heading_match(const ghz_reader *reader, ghz_span cell, size_t index);

/* Whether the text names the radius, as r0, R_0, "r0 [M]" and radii do. */
bool ghz_heading_is_radius(ghz_span text);

/* Refuses a name such as r*, whose numbers could pass for radii, unless the user chose a column. */
ghz_status ghz_heading_refuse_other(const ghz_reader *reader, ghz_span text);

/* "r0", "r" or "t, r, theta and phi", for messages. */
const char *ghz_heading_wanted(const ghz_reader *reader);

#endif
