/* Lists of numbers as the command line gives them. */
#ifndef GHZ_CLI_INPUT_LIST_H
#define GHZ_CLI_INPUT_LIST_H

#include "base/buffer.h"

/* Appends a LIST: numbers and ranges first:last:step, joined by commas. A range includes `last`,
 * and each of its members is the double nearest to the decimal, as if it had been typed. */
ghz_status ghz_list_read(const char *text, ghz_buffer *values, ghz_error *error);

/* Appends the four numbers of t,r,theta,phi. */
ghz_status ghz_list_read_point(const char *text, ghz_buffer *points, ghz_error *error);

/* Appends a row of `width` numbers, unless there would then be more than GHZ_RADII_MOST rows. */
ghz_status ghz_list_append(ghz_buffer *values, size_t width, const double *row, ghz_error *error);

/* Sorts ascending and drops repeats. */
void ghz_list_sort(ghz_buffer *values);

#endif
