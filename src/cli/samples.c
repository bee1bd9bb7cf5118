#include "cli/samples.h"

static void print_json(const cli_series *series, size_t count)
{
  for (const cli_series *s = series; s->name; s++) {
    printf("%s\"%s\": ", s == series ? "{" : ",\n ", s->name);
    cli_put_array(s->data, count, s->stride, s->quantity == CLI_COMPLEX);
  }
  puts("}");
}

/* The headings if `row` is NULL. */
static void print_line(const cli_series *series, const size_t *row, cli_format format)
{
  static const struct {
    const char *format;
    int width;
  } styles[] = {[CLI_COORDINATE] = {"%.13g", 14},
                [CLI_COMPLEX] = {"%.12e", 20},
                [CLI_ESTIMATE] = {"%.1e", 11}};
  const bool is_csv = format == CLI_CSV;
  const char *separator = is_csv ? "" : row ? " " : "#";
  for (const cli_series *s = series; s->name; s++) {
    const bool is_complex = s->quantity == CLI_COMPLEX;
    for (size_t part = 0; part <= is_complex; part++) {
      char text[40];
      if (row) {
        snprintf(text, sizeof text, is_csv ? "%.17g" : styles[s->quantity].format,
                 s->data[*row * s->stride + part] + 0.0);
      } else {
        snprintf(text, sizeof text, "%s%s", s->name, cli_part_suffix(is_complex, part));
      }
      printf("%s%*s", separator, is_csv ? 0 : styles[s->quantity].width, text);
      separator = is_csv ? "," : " ";
    }
  }
  putchar('\n');
}

void cli_samples_print(const cli_series *series, size_t count, cli_format format)
{
  if (format == CLI_JSON) {
    print_json(series, count);
    return;
  }
  print_line(series, NULL, format);
  for (size_t row = 0; row < count; row++) { print_line(series, &row, format); }
}
