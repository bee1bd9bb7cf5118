#include "base/number.h"

#include "base/ascii.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DIGITS_MOST = 1100, EXPONENT_MOST = 99999 };

/* digits * base^-places. Without a decimal mark, strtod reads it alike in every locale. */
typedef struct {
  char digits[DIGITS_MOST + 1];
  int count, places;
  bool is_hex, has_mark;
} mantissa;

static size_t leading_digits(ghz_span text)
{
  const char *at = text.begin;
  while (at < text.end && ghz_is_digit(*at)) { at++; }
  return (size_t)(at - text.begin);
}

static int take_sign(ghz_span *text)
{
  if (ghz_span_take(text, "-")) { return -1; }
  ghz_span_take(text, "+");
  return 1;
}

/* The _ of 1_000. Insisting on three digits tells it from the Fortran kind in 9.5_8. */
static bool take_group_mark(ghz_span *text)
{
  ghz_span rest = *text;
  if (!ghz_span_take(&rest, "_") || leading_digits(rest) != 3) { return false; }
  *text = rest;
  return true;
}

static bool take_mantissa(ghz_span *text, char mark, mantissa *m)
{
  m->count = m->places = 0;
  m->has_mark = false;
  m->is_hex = ghz_span_take(text, "0x");
  while (m->count < DIGITS_MOST) {
    const char c = ghz_lower(ghz_span_first(*text));
    if (ghz_is_digit(c) || (m->is_hex && ghz_is_one_of(c, "abcdef"))) {
      m->digits[m->count++] = c;
      m->places += m->has_mark;
      text->begin++;
    } else if (c == mark && !m->has_mark) {
      m->has_mark = true;
      text->begin++;
    } else if (m->count == 0 || !take_group_mark(text)) {
      break;
    }
  }
  m->digits[m->count] = '\0';
  return m->count > 0 && m->count < DIGITS_MOST;
}

/* Mathematica's ` and `20.5, which say how many digits it trusts. */
static void skip_precision(ghz_span *text)
{
  if (!ghz_span_take(text, "`")) { return; }
  ghz_span_take(text, "`");
  text->begin += leading_digits(*text);
  if (ghz_span_take(text, ".")) { text->begin += leading_digits(*text); }
}

static bool take_exponent_mark(ghz_span *text, const mantissa *m)
{
  static const char *const marks[] = {"e", "d", "q", "*^", "*10^", "*10**"};
  if (m->is_hex) { return ghz_span_take(text, "p"); }
  for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
    if (ghz_span_take(text, marks[i])) { return true; }
  }
  /* Fortran drops the letter before three digits, and its mantissa is then 0.d */
  return m->has_mark && m->places > 0 && m->count - m->places <= 1 && ghz_span_length(*text) == 4 &&
         ghz_is_one_of(*text->begin, "+-");
}

static bool take_exponent(ghz_span *text, int *exponent)
{
  const int sign = take_sign(text);
  const size_t count = leading_digits(*text);
  int size = 0;
  for (size_t i = 0; i < count && size <= EXPONENT_MOST; i++) {
    size = 10 * size + (text->begin[i] - '0');
  }
  text->begin += count;
  *exponent = sign * size;
  return count > 0;
}

static bool is_type_suffix(ghz_span text)
{
  static const char *const suffixes[] = {"f",       "l",        "_4",  "_8",  "_16",
                                         "_sp",     "_dp",      "_qp", "_wp", "_real32",
                                         "_real64", "_real128", NULL};
  return ghz_span_is_any(text, suffixes);
}

static bool read_literal(ghz_span text, char mark, double *value)
{
  const int sign = take_sign(&text);
  mantissa m; /* too large to clear for every cell of a table */
  int exponent = 0;
  bool has_exponent = ghz_span_take(&text, "10^") || ghz_span_take(&text, "10**");
  ghz_span one = ghz_span_of("1");
  if (!take_mantissa(has_exponent ? &one : &text, mark, &m)) { return false; }
  if (!has_exponent) {
    skip_precision(&text);
    has_exponent = take_exponent_mark(&text, &m);
  }
  if (has_exponent ? !take_exponent(&text, &exponent) : m.is_hex) { return false; }
  text.begin +=
      ghz_span_length(text) == 1 && *text.begin == 'L'; /* a small l may be a typo for 1 */
  if (!ghz_span_is_empty(text) && !((m.has_mark || has_exponent) && is_type_suffix(text))) {
    return false;
  }
  char plain[DIGITS_MOST + 32];
  if (m.is_hex) {
    snprintf(plain, sizeof plain, "0x%sp%d", m.digits, exponent - 4 * m.places);
  } else {
    snprintf(plain, sizeof plain, "%se%d", m.digits, exponent - m.places);
  }
  *value = sign * strtod(plain, NULL);
  const bool underflows = *value == 0 && m.digits[strspn(m.digits, "0")];
  return isfinite(*value) && !underflows;
}

static bool read_multiple_of_pi(ghz_span text, char mark, double *value)
{
  if (ghz_span_length(text) < 2 || !ghz_span_is((ghz_span){text.end - 2, text.end}, "pi")) {
    return read_literal(text, mark, value);
  }
  text.end -= 2;
  ghz_span unsigned_factor = text;
  double factor = take_sign(&unsigned_factor);
  if (!ghz_span_is_empty(unsigned_factor)) {
    text.end -= text.end[-1] == '*';
    if (!read_literal(text, mark, &factor)) { return false; }
  }
  *value = factor * acos(-1.0);
  return true;
}

static bool read_fraction(ghz_span text, char mark, bool (*read_top)(ghz_span, char, double *),
                          double *value)
{
  ghz_span rest = ghz_span_trim(text), top_text;
  double top = 0, bottom = 1;
  if (!ghz_span_split(&rest, '/', &top_text) || !read_top(top_text, mark, &top)) { return false; }
  if (rest.begin && (!read_literal(rest, mark, &bottom) || bottom == 0)) { return false; }
  const double quotient = top / bottom;
  if (!isfinite(quotient) || (quotient == 0 && top != 0)) { return false; }
  *value = quotient;
  return true;
}

bool ghz_number_read(ghz_span text, char mark, double *value)
{
  return read_fraction(text, mark, read_literal, value);
}

bool ghz_number_read_angle(ghz_span text, char mark, double *value)
{
  return read_fraction(text, mark, read_multiple_of_pi, value);
}

bool ghz_number_read_int(ghz_span text, int *value)
{
  double real = 0;
  if (!ghz_number_read(text, '.', &real) || real != floor(real) || fabs(real) > INT_MAX) {
    return false;
  }
  *value = (int)real;
  return true;
}

/* The locale's decimal mark, of one byte or several, becomes a point. */
static void use_point(char *text)
{
  char *mark = text + strspn(text, "-0123456789");
  if (!*mark || *mark == 'e') { return; }
  const char *fraction = mark + strcspn(mark, "0123456789");
  *mark = '.';
  memmove(mark + 1, fraction, strlen(fraction) + 1);
}

ghz_numeral ghz_number_write(double value)
{
  ghz_numeral numeral;
  /* %g drops trailing zeros, so 15 digits give any shorter form too. */
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, value);
    if (strtod(numeral.text, NULL) == value) { break; }
  }
  if (isfinite(value)) { use_point(numeral.text); }
  return numeral;
}
