/* Numbers, LISTs and suggestions. */
#include "base/number.h"
#include "base/suggest.h"
#include "cli/input/list.h"
#include "draw.h"

#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void assert_reads(const char *text, double wanted)
{
  double value = NAN;
  if (!ghz_number_read(ghz_span_of(text), '.', &value) || value != wanted) {
    fail_msg("'%s' gave %.17g, not %.17g", text, value, wanted);
  }
}

static void every_spelling_gives_the_same_double(void **state)
{
  (void)state;
  static const char *const spellings[] = {"9.3",
                                          " +9.3\t",
                                          "09.30",
                                          ".93e1",
                                          "930E-2",
                                          "9.3f",
                                          "9.3L",
                                          "0.93D+01",
                                          "9.3d0",
                                          "9.3q0",
                                          "9.3_dp",
                                          "9.3e0_8",
                                          "0.93+001",
                                          "93/10",
                                          "9.3`",
                                          "9.3`20.",
                                          "9.3``15",
                                          ".93*^1",
                                          "93`16.*^-1",
                                          "0.93*10^1",
                                          "93*10**-1",
                                          "0x1.299999999999ap+3",
                                          "9.300000000000000710542735760100185871124267578125"};
  for (size_t i = 0; i < COUNT(spellings); i++) { assert_reads(spellings[i], 9.3); }
  assert_reads("1_000_000", 1e6);
  assert_reads("10^6", 1e6);
  assert_reads("-8.", -8);
}

static void nothing_else_is_a_number(void **state)
{
  (void)state;
  static const char *const texts[] = {"",      ".",        "-",
                                      "e5",    "1e",       "1e+",
                                      "10x",   "9,5",      "9 5",
                                      "1..2",  "--8",      "nan",
                                      "inf",   "1e999",    "1e-999",
                                      "1/0",   "1/2/3",    "8/",
                                      "8_5",   "8f",       "0x10",
                                      "8-100", "2^10",     "8%",
                                      "pi",    "12.5-100", "1e99999999999999999999"};
  for (size_t i = 0; i < COUNT(texts); i++) {
    double value = 0;
    if (ghz_number_read(ghz_span_of(texts[i]), '.', &value)) { fail_msg("read '%s'", texts[i]); }
  }
}

static void angles_may_be_multiples_of_pi(void **state)
{
  (void)state;
  ghz_buffer points = {0};
  const double pi = acos(-1.0);
  assert_int_equal(ghz_list_read_point("-pi, 11,Pi/2,3*pi/4", &points, NULL), GHZ_OK);
  assert_memory_equal(points.data, ((double[]){-pi, 11, pi / 2, 3 * pi / 4}), 4 * sizeof pi);
  assert_int_equal(ghz_list_read_point("0,11,1", &points, NULL), GHZ_ERROR_INPUT);
  assert_int_equal(ghz_list_read_point("0,11,1,2,3", &points, NULL), GHZ_ERROR_INPUT);
  assert_int_equal(ghz_list_read_point("0,11,1,*pi", &points, NULL), GHZ_ERROR_INPUT);
  ghz_buffer_release(&points);
}

static void any_double_survives_being_written(void **state)
{
  (void)state;
  uint64_t seed = 1;
  for (int i = 0; i < 20000; i++) {
    const uint64_t bits = draw_bits(&seed);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    if (isfinite(value)) { assert_reads(ghz_number_write(value).text, value); }
  }
  assert_string_equal(ghz_number_write(6.3).text, "6.3");
  assert_string_equal(ghz_number_write(1e-14).text, "1e-14");
}

/* tests/e2e/test_inputs.py makes a locale with a decimal comma, and runs this in it. */
static void the_locale_changes_nothing(void **state)
{
  if (!setlocale(LC_ALL, "")) { skip(); }
  print_message("the decimal mark is '%s'\n", localeconv()->decimal_point);
  every_spelling_gives_the_same_double(state);
  nothing_else_is_a_number(state);
  any_double_survives_being_written(state);
  assert_non_null(setlocale(LC_ALL, "C"));
}

static void assert_list(const char *text, size_t count, const double *wanted)
{
  ghz_buffer values = {0};
  assert_int_equal(ghz_list_read(text, 6, &values, NULL), GHZ_OK);
  assert_int_equal(values.count, count);
  assert_memory_equal(values.data, wanted, count * sizeof *wanted);
  ghz_buffer_release(&values);
}

static void lists_join_numbers_and_ranges(void **state)
{
  (void)state;
  assert_list("10", 1, (double[]){10});
  assert_list("12, 8,9.5", 3, (double[]){12, 8, 9.5});
  assert_list("{8, 19/2}", 2, (double[]){8, 9.5});
  assert_list("4,6:7:0.5,1e8", 5, (double[]){4, 6, 6.5, 7, 1e8});
  assert_list("6:7.2:0.5", 3, (double[]){6, 6.5, 7});
  assert_list("7:6:-0.5", 3, (double[]){7, 6.5, 6});
  assert_list("6:6:1", 1, (double[]){6});
  assert_list("10:12:4", 1, (double[]){10});
  assert_list("6:7:1/3", 4, (double[]){6, 19.0 / 3, 20.0 / 3, 7});
}

static void a_range_gives_the_doubles_that_typing_would(void **state)
{
  (void)state;
  uint64_t seed = 2;
  for (int trial = 0; trial < 300; trial++) {
    const int places = draw_below(&seed, 9), count = 2 + draw_below(&seed, 150);
    const int first = draw_below(&seed, 10000000), step = 1 + draw_below(&seed, 999);
    double wanted[152];
    char text[96];
    for (int i = 0; i < count; i++) {
      snprintf(text, sizeof text, "%de-%d", first + i * step, places);
      wanted[i] = strtod(text, NULL);
    }
    snprintf(text, sizeof text, "%de-%d:%de-%d:%de-%d", first, places, first + (count - 1) * step,
             places, step, places);
    assert_list(text, (size_t)count, wanted);
  }
}

static void bad_lists_say_what_is_wrong(void **state)
{
  (void)state;
  static const char *const cases[][2] = {
      {"", "not a number"},         {"8,,9", "not a number"}, {"8,", "not a number"},
      {"8 9", "'8 9' is not"},      {"6:20", "not a range"},  {"6:20:1:2", "not a range"},
      {"6:20:0", "step"},           {"20:6:1", "step"},       {"6:0.5:20", "step"},
      {"4:5:20", "step"},           {"1:100001:1", "100000"}, {"4:1e8:1e-300", "100000"},
      {"-1e308:1e308:1", "100000"}, {"10:10:100", "step"}};
  for (size_t i = 0; i < COUNT(cases); i++) {
    ghz_buffer values = {0};
    ghz_error error;
    assert_int_equal(ghz_list_read(cases[i][0], 6, &values, &error), GHZ_ERROR_INPUT);
    if (!strstr(error.message, cases[i][1])) { fail_msg("%s: %s", cases[i][0], error.message); }
    ghz_buffer_release(&values);
  }
}

static void misspellings_get_the_nearest_word(void **state)
{
  (void)state;
  static const char *const words[] = {"r0", "r0-file", "lmax", "rmax", "half-width", "integrator"};
  static const char *const cases[][2] = {
      {"ro", "r0"},          {"lamx", "lmax"},      {"LMAX", "lmax"},  {"half_width", "half-width"},
      {"int", "integrator"}, {"r0file", "r0-file"}, {"colour", "none"}};
  for (size_t i = 0; i < COUNT(cases); i++) {
    ghz_suggestion suggestion = {.typed = ghz_span_of(cases[i][0])};
    for (size_t j = 0; j < COUNT(words); j++) { ghz_suggestion_offer(&suggestion, words[j]); }
    assert_string_equal(suggestion.best ? suggestion.best : "none", cases[i][1]);
  }
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_spelling_gives_the_same_double),
      cmocka_unit_test(nothing_else_is_a_number),
      cmocka_unit_test(angles_may_be_multiples_of_pi),
      cmocka_unit_test(any_double_survives_being_written),
      cmocka_unit_test(the_locale_changes_nothing),
      cmocka_unit_test(lists_join_numbers_and_ranges),
      cmocka_unit_test(a_range_gives_the_doubles_that_typing_would),
      cmocka_unit_test(bad_lists_say_what_is_wrong),
      cmocka_unit_test(misspellings_get_the_nearest_word),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
