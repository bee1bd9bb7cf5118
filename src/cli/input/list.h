/* Lists of numbers as the command line gives them. */
#ifndef GHZ_CLI_INPUT_LIST_H
#define GHZ_CLI_INPUT_LIST_H

#include "base/buffer.h"

/* The most radii or points that may be sampled. */
enum { GHZ_SAMPLES_MOST = 10000000 };

/* Appends a LIST: numbers and ranges first:last:step, joined by commas. A range includes `last`,
 * and each of its members is the double nearest to the decimal, as if it had been typed. Among the
 * radii of orbits, the word isco is the number `isco`; in any other list that is NaN. */
ghz_status ghz_list_read(const char *text, double isco, ghz_buffer *values, ghz_error *error);

/* Appends the four numbers of t,r,theta,phi. */
ghz_status ghz_list_read_point(const char *text, ghz_buffer *points, ghz_error *error);

/* Appends a radius, an orbit or a point, of `width` 1, 2 or 4, unless there would be too many. */
ghz_status ghz_list_append(ghz_buffer *values, size_t width, const double *row, ghz_error *error);

/* Sorts radii, or orbits by their second number and then their first, and drops repeats. */
void ghz_list_sort(ghz_buffer *values, size_t width);

#endif
