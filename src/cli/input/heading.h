/* The line that names a table's columns. */
#ifndef GHZ_CLI_INPUT_HEADING_H
#define GHZ_CLI_INPUT_HEADING_H

#include "cli/input/reader.h"

typedef struct {
  char delimiter;
  size_t cells;                   /* 0 if the line is prose, or holds mostly numbers */
  bool names_all;                 /* it has each wanted column, once */
  size_t columns[GHZ_WIDTH_MOST]; /* where they are */
} ghz_heading;

/* The reader's current line as a heading. It may be a comment. */
ghz_heading ghz_heading_read(const ghz_reader *reader);

/* Whether the text names the radius, as r0, R_0, "r0 [M]" and radii do. */
bool ghz_heading_is_radius(ghz_span text);

/* "r0", "r" or "t, r, theta and phi", for messages. */
const char *ghz_heading_wanted(const ghz_reader *reader);

#endif
