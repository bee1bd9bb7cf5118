/* How the program writes numbers, the user's text and its progress. */
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/results/digits.h"
#include "draw.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static void digits_stop_at_the_error(void **state)
{
  (void)state;
  static const struct {
    double value, uncertainty;
    const char *text;
  } cases[] = {{-0.21606349, 2.1e-5, "-0.21606(3)"}, {6.15163e-5, 1.2e-7, "6.15(2)e-05"},
               {0.0059385, 3e-6, "0.005939(4)"},     {0.99996, 2e-4, "1.0000(3)"},
               {0.123, 0.0095, "0.12(2)"},           {-1e-20, 2.5e-9, "0(3)e-09"},
               {1234.5, 22, "1.23(3)e+03"},          {9.5, 0, "9.5"},
               {0.25, INFINITY, "unknown"},          {NAN, 1, "unknown"}};
  for (size_t i = 0; i < COUNT(cases); i++) {
    const cli_digits digits = cli_digits_of(cases[i].value, cases[i].uncertainty, false);
    assert_string_equal(digits.text, cases[i].text);
  }
  assert_string_equal(cli_digits_of(-0.21606349, 2.1e-5, true).text, "-2.1606(3)e-01");
}

static void the_printed_interval_holds_the_true_one(void **state)
{
  (void)state;
  uint64_t seed = 4;
  for (int i = 0; i < 20000; i++) {
    const double value =
        (draw_below(&seed, 2000001) / 1e6 - 1) * pow(7, draw_below(&seed, 80) - 70);
    const double uncertainty = fabs(value) * pow(1.7, 3 - draw_below(&seed, 55)) + 1e-300;
    const cli_digits digits = cli_digits_of(value, uncertainty, i % 2);
    const char *bracket = strchr(digits.text, '('), *point = strchr(digits.text, '.');
    assert_non_null(bracket);
    const double scale = bracket[3] ? pow(10, strtod(bracket + 4, NULL)) : 1;
    const double bound =
        (bracket[1] - '0') * scale * pow(10, point ? (int)(point + 1 - bracket) : 0);
    const double needed = uncertainty + fabs(strtod(digits.text, NULL) * scale - value);
    if (bound < needed - 1e-15 * fabs(value) - 1e-14 * bound || bound > 2.5 * needed) {
      fail_msg("%.17g +- %g is printed as %s", value, uncertainty, digits.text);
    }
  }
}

typedef struct {
  FILE *stream;
  char *text;
  size_t size;
} capture;

static FILE *begin(capture *c)
{
  c->stream = open_memstream(&c->text, &c->size);
  assert_non_null(c->stream);
  return c->stream;
}

static void assert_written(capture *c, const char *wanted)
{
  assert_int_equal(fclose(c->stream), 0);
  assert_string_equal(c->text, wanted);
  free(c->text);
}

static void text_stays_text(void **state)
{
  (void)state;
  const char *text = "a \"b\" it's \\ \n \xce\xb8 \xff";
  capture c;
  cli_put_plain(begin(&c), text);
  assert_written(&c, "a \"b\" it's \\ ? \xce\xb8 ?");
  cli_put_csv(begin(&c), text);
  assert_written(&c, "\"a \"\"b\"\" it's \\ ? \xce\xb8 ?\"");
  cli_put_json(begin(&c), text);
  assert_written(&c, "\"a \\\"b\\\" it's \\\\ \\u000a \xce\xb8 \\u00ff\"");
  cli_put_shell(begin(&c), text);
  assert_written(&c, "'a \"b\" it'\\''s \\ \n \xce\xb8 \xff'");
  cli_put_shell(begin(&c), "6:20:0.5,out/a_1.h5");
  assert_written(&c, "6:20:0.5,out/a_1.h5");
}

static void a_log_gets_ever_rarer_lines(void **state)
{
  (void)state;
  capture c;
  cli_progress progress = cli_progress_begin(begin(&c), false);
  for (size_t second = 0; second < 64; second++) {
    cli_progress_update(&progress, (double)second, second / 16, 8, (double)second / 128);
  }
  cli_progress_clear(&progress);
  assert_written(&c, "ghz: after 10 s: 7%, 0 of 8 orbits, 1 min 58 s left\n"
                     "ghz: after 20 s: 15%, 1 of 8 orbits, 1 min 48 s left\n"
                     "ghz: after 40 s: 31%, 2 of 8 orbits, 1 min 28 s left\n");
}

static void a_terminal_gets_a_bar_that_is_erased(void **state)
{
  (void)state;
  capture c;
  cli_progress progress = cli_progress_begin(begin(&c), true);
  cli_progress_update(&progress, 1500, 1, 4, 0.25);
  cli_progress_update(&progress, 1500.01, 1, 4, 0.26);
  cli_progress_clear(&progress);
  assert_written(&c,
                 "\r[######..................] 25%, 1 of 4 orbits, 1 h 15 min left\033[K\r\033[K");
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(digits_stop_at_the_error),
      cmocka_unit_test(the_printed_interval_holds_the_true_one),
      cmocka_unit_test(text_stays_text),
      cmocka_unit_test(a_log_gets_ever_rarer_lines),
      cmocka_unit_test(a_terminal_gets_a_bar_that_is_erased),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
