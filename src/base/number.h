/* Real numbers to and from text, whatever the locale. */
#ifndef GHZ_BASE_NUMBER_H
#define GHZ_BASE_NUMBER_H

#include "base/span.h"

/* Reads the whole of `text` as one finite number, and rounds it correctly:
 *
 *   C            9.5  .95e1  9.5f  8L  0x1.3p3  Python       1_000.5
 *   Fortran      0.95D+01  0.95+001  9.5_dp     Mathematica  19/2  9.5`20  .95*^1  .95*10^1  10^6
 *
 * `mark` is the decimal mark, '.' or ','. */
bool ghz_number_read(ghz_span text, char mark, double *value);

/* The same for an angle or any other coordinate, which may also be pi, pi/2 or 3*pi/4. */
bool ghz_number_read_angle(ghz_span text, char mark, double *value);

/* A number with no fractional part that an int can hold. */
bool ghz_number_read_int(ghz_span text, int *value);

/* The shortest decimal that reads back as `value`. */
typedef struct {
  char text[40];
} ghz_numeral;
ghz_numeral ghz_number_write(double value);

#endif
