/* The state shared by the ways to read a file: as a table, a list in brackets or an array. */
#ifndef GHZ_CLI_INPUT_READER_H
#define GHZ_CLI_INPUT_READER_H

#include "base/buffer.h"
#include "base/error.h"
#include "base/span.h"

#include <math.h>

typedef enum {
  GHZ_ORBITS, /* rows of r0, which may be GHZ_ISCO, and spin, which is NaN if the file has none */
  GHZ_RADII,
  GHZ_POINTS /* rows of t, r, theta and phi */
} ghz_content;

#define GHZ_ISCO INFINITY

enum { GHZ_RADIUS_COLUMN, GHZ_SPIN_COLUMN, GHZ_CHOICES, GHZ_WIDTH_MOST = 4 };

typedef struct {
  ghz_content content;
  double spin;                     /* radii lie outside its horizon, orbits its light ring */
  const char *column[GHZ_CHOICES]; /* a name, or a number from 1; NULL leaves it to the headings */
} ghz_wanted;

typedef struct {
  ghz_content content;
  double spin;
  const char *name[GHZ_CHOICES]; /* the user's choice of columns, by name */
  size_t place[GHZ_CHOICES];     /* or by number; 0 if not */
  size_t width;                  /* the numbers that each row must give */
  bool has_spin, ignores_spin;
  ghz_buffer *values; /* NULL in a trial */
  ghz_error *error;
  ghz_span rest, line; /* the text not yet read, and the current line */
  size_t number;       /* of that line, or of an array's row */
} ghz_reader;

ghz_status ghz_reader_begin(ghz_wanted wanted, ghz_buffer *values, ghz_reader *reader,
                            ghz_error *error);

/* Sets a message that names the current line. */
void ghz_reader_complain(const ghz_reader *reader, const char *format, ...) GHZ_PRINTF(2);
#define GHZ_REFUSE_LINE(reader, ...) (ghz_reader_complain(reader, __VA_ARGS__), GHZ_ERROR_INPUT)

/* Refuses rows of `count` numbers, and says how to choose among them. */
ghz_status ghz_reader_refuse_columns(const ghz_reader *reader, size_t count);

/* For a file without headings: refuses columns that were chosen by name, or lie beyond `count`. */
ghz_status ghz_reader_require_places(ghz_reader *reader, size_t count);

/* Moves to the next line that holds something, which may be a comment. False at the end. */
bool ghz_reader_next(ghz_reader *reader);
bool ghz_reader_is_at_comment(const ghz_reader *reader);

/* The same, passing over comments. */
bool ghz_reader_next_content(ghz_reader *reader);

bool ghz_reader_number(const ghz_reader *reader, ghz_span text, char mark, double *value);

/* Keeps `width` numbers, and then a spin if the file has them, if all are in range. */
ghz_status ghz_reader_add(ghz_reader *reader, const double *row);

#endif
