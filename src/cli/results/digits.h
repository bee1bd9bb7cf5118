/* A value with only the digits that its error supports. */
#ifndef GHZ_CLI_RESULTS_DIGITS_H
#define GHZ_CLI_RESULTS_DIGITS_H

#include <stdbool.h>

typedef struct {
  char text[48];
} cli_digits;

/* Such as -0.21606(3) or 6.15(2)e-05. The digit in brackets bounds the error and the rounding
 * together, in units of the last place. Without an error, the value is given in full; with one
 * that is not finite, as "unknown". */
cli_digits cli_digits_of(double value, double uncertainty, bool forces_exponent);

/* Whether the value is written with an exponent in any case. */
bool cli_digits_need_exponent(double value);

#endif
