/* Radii and points from a file, however it was saved: as text, by NumPy or in HDF5. What is
 * ambiguous is refused, with the file, the line and the cause. */
#ifndef GHZ_CLI_INPUT_FILE_H
#define GHZ_CLI_INPUT_FILE_H

#include "cli/input/reader.h"

/* The path "-" is standard input. `values` starts empty and receives the rows in the file's order;
 * release it even after a failure. */
ghz_status ghz_file_read(const char *path, ghz_wanted wanted, ghz_buffer *values, ghz_error *error);

/* The same, from the bytes of a file that is not HDF5. */
ghz_status ghz_file_parse(ghz_span bytes, ghz_wanted wanted, ghz_buffer *values, ghz_error *error);

/* A whole file as ghz_text_decode gives it. The caller frees the text. */
ghz_status ghz_file_read_text(const char *path, char **text, ghz_error *error);

/* Whether the file could be read again, as a pipe could not. */
bool ghz_file_lasts(const char *path);

#endif
