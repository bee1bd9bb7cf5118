/* Radii and points from a text file, however it was saved. What is ambiguous is refused, with the
 * file, the line and the cause. */
#ifndef GHZ_CLI_INPUT_FILE_H
#define GHZ_CLI_INPUT_FILE_H

#include "base/buffer.h"
#include "base/span.h"

enum { GHZ_FILE_MEBIBYTES_MOST = 64 };

/* Radii come out ascending and without repeats; points (t, r, theta, phi) in the file's order. */
typedef enum { GHZ_ORBITS, GHZ_RADII, GHZ_POINTS } ghz_content;

/* The path "-" is standard input. `values` starts empty; release it even after a failure. */
ghz_status ghz_file_read(const char *path, ghz_content content, ghz_buffer *values,
                         ghz_error *error);

/* The same, from the file's bytes. */
ghz_status ghz_file_parse(ghz_span bytes, ghz_content content, ghz_buffer *values,
                          ghz_error *error);

/* A whole file as ghz_text_decode gives it. The caller frees the text. */
ghz_status ghz_file_read_text(const char *path, char **text, ghz_error *error);

/* Whether the file could be read again, as a pipe could not. */
bool ghz_file_lasts(const char *path);

#endif
