/* The state shared by the two ways to read a file: as a table, and as a list in brackets. */
#ifndef GHZ_CLI_INPUT_READER_H
#define GHZ_CLI_INPUT_READER_H

#include "base/error.h"
#include "cli/input/file.h"

enum { GHZ_WIDTH_MOST = 4 };

typedef struct {
  ghz_content content;
  size_t width; /* the numbers wanted from each row */
  ghz_buffer *values;
  ghz_error *error;
  ghz_span rest, line; /* the text not yet read, and the current line */
  size_t number;       /* of that line */
} ghz_reader;

/* Sets a message that names the current line. */
void ghz_reader_complain(const ghz_reader *reader, const char *format, ...) GHZ_PRINTF(2);
#define GHZ_REFUSE_LINE(reader, ...) (ghz_reader_complain(reader, __VA_ARGS__), GHZ_ERROR_INPUT)

/* Moves to the next line that holds something, which may be a comment. False at the end. */
bool ghz_reader_next(ghz_reader *reader);
bool ghz_reader_is_at_comment(const ghz_reader *reader);

/* The same, passing over comments. */
bool ghz_reader_next_content(ghz_reader *reader);

bool ghz_reader_number(const ghz_reader *reader, ghz_span text, char mark, double *value);

/* Keeps `width` numbers, if they are in range. */
ghz_status ghz_reader_add(ghz_reader *reader, const double *row);

#endif
