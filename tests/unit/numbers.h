/* cmocka, and what the tests of the physics add to it: random reals, and comparison. */
#ifndef GHZ_TESTS_NUMBERS_H
#define GHZ_TESTS_NUMBERS_H

#include "base/error.h"
#include "draw.h"
#include "numerics/jet.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include <cmocka.h>

double draw_between(uint64_t *seed, double low, double high);
ghz_complex draw_complex(uint64_t *seed); /* each part between -1 and 1 */
ghz_jet draw_jet(uint64_t *seed);

/* Derivatives 0..count-1 at x of the Chebyshev series of n terms on [from, to]. */
void evaluate_series(const ghz_complex *series, size_t n, double from, double to, double x,
                     size_t count, ghz_complex *derivatives);

/* Names the case that the next comparisons belong to, for the message of a failure. */
void in_case(const char *format, ...) GHZ_PRINTF(1);

/* |got - wanted| <= allowed, which no NaN satisfies. */
#define assert_close(got, wanted, allowed) compare(got, wanted, allowed, __FILE__, __LINE__)
#define assert_relative(got, wanted, allowed)                                                      \
  assert_close(got, wanted, cabs((ghz_complex)(wanted)) * (allowed))
#define assert_jets_close(got, wanted, allowed)                                                    \
  compare_jets(got, wanted, allowed, __FILE__, __LINE__)
#define assert_ok(call) assert_int_equal(call, GHZ_OK)

void compare(ghz_complex got, ghz_complex wanted, double allowed, const char *file, int line);
void compare_jets(ghz_jet got, ghz_jet wanted, double allowed, const char *file, int line);

#endif
