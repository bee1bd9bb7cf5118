/* The table for people: a block for each kind of result, and a row in it for each orbit. */
#include "base/parameters.h"
#include "cli/results.h"

#include "base/number.h"
#include "cli/digits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A row in memory. VALUES is followed by each value and its error; NaN marks one that is absent. */
enum { R0, LMAX, HAS_REMARK, VALUES };
enum { BLOCK_MOST = 8 };

/* A block takes the library's values in order, up to the first of the next block. */
static const struct {
  const char *first, *title;
} blocks[] = {
    {"huu_ghz", "Redshift"},
    {"alpha", "Completion"},
    {"flux_infinity", "Energy flux"},
    {"delta_psi", "Spin precession"},
    {"delta_lambda_e1", "Tidal eigenvalues"},
};

static const char *title_at(size_t value)
{
  for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
    if (strcmp(blocks[i].first, ghz_value_name(value)) == 0) { return blocks[i].title; }
  }
  return NULL;
}

static size_t row_length(void)
{
  size_t count = 0;
  while (ghz_value_name(count)) { count++; }
  return VALUES + 2 * count;
}

static ghz_status add_remark(cli_table *table, const cli_entry *entry, ghz_error *error)
{
  ghz_error line;
  ghz_error_set(&line, "! %s %s",
                entry->orbit ? "Warning for" : "FAILED:", cli_entry_remark_with_r0(entry).message);
  const size_t size = strlen(line.message) + 1;
  char *grown = realloc(table->remarks, table->remarks_size + size);
  if (!grown) { return GHZ_OUT_OF_MEMORY(error); }
  memcpy(grown + table->remarks_size, line.message, size);
  table->remarks = grown;
  table->remarks_size += size;
  return GHZ_OK;
}

ghz_status cli_table_add(cli_table *table, const cli_entry *entry, ghz_error *error)
{
  const size_t used = table->rows.count;
  GHZ_TRY(ghz_buffer_resize(&table->rows, used + row_length(), error));
  double *row = table->rows.data + used;
  row[R0] = entry->r0;
  row[HAS_REMARK] = cli_entry_remark(entry) != NULL;
  if (!cli_entry_value(entry, "lmax", &row[LMAX], NULL)) { row[LMAX] = NAN; }
  for (size_t i = 0; ghz_value_name(i); i++) {
    double *pair = row + VALUES + 2 * i;
    if (!cli_entry_value(entry, ghz_value_name(i), pair, pair + 1)) { pair[0] = pair[1] = NAN; }
  }
  return cli_entry_remark(entry) ? add_remark(table, entry, error) : GHZ_OK;
}

typedef struct {
  const char *heading;
  size_t place; /* in a row */
  int width;
  bool has_exponents; /* on every value, if one needs it */
} column;

/* Values leave room for a sign, so that their digits line up. */
static cli_digits cell(const double *row, const column *c)
{
  const double value = row[c->place];
  cli_digits digits = {"failed"}, text;
  if (!isnan(row[LMAX])) {
    digits = cli_digits_of(value, c->place < VALUES ? 0 : row[c->place + 1], c->has_exponents);
  }
  snprintf(text.text, sizeof text.text, "%s%.40s%s", *digits.text == '-' ? "" : " ",
           c->place == R0 ? ghz_number_write(value).text : digits.text,
           c->place == R0 && row[HAS_REMARK] != 0 ? " !" : "");
  return text;
}

static void fit(column *c, const ghz_buffer *rows)
{
  const size_t length = row_length();
  for (size_t at = 0; at < rows->count; at += length) {
    c->has_exponents |= cli_digits_need_exponent(rows->data[at + c->place]);
  }
  c->width = (int)strlen(c->heading) + 1;
  for (size_t at = 0; at < rows->count; at += length) {
    const int width = (int)strlen(cell(rows->data + at, c).text);
    if (width > c->width) { c->width = width; }
  }
}

static void print_block(const cli_table *table, const char *title, column *columns, size_t count)
{
  const double *rows = table->rows.data;
  const size_t length = row_length();
  printf("\n%s\n", title);
  for (column *c = columns; c < columns + count; c++) {
    fit(c, &table->rows);
    if (c == columns + count - 1) { c->width = 1; }
    printf("%s %-*s", c == columns ? " " : "  ", c->width - 1, c->heading);
  }
  putchar('\n');
  for (size_t at = 0; at < table->rows.count; at += length) {
    for (const column *c = columns; c < columns + count; c++) {
      printf("%s%-*s", c == columns ? " " : "  ", c->width, cell(rows + at, c).text);
    }
    putchar('\n');
  }
}

static void print_blocks(const cli_table *table, const ghz_orbit *example, bool lmax_varies)
{
  for (size_t i = 0; ghz_value_name(i);) {
    const char *title = title_at(i);
    column columns[BLOCK_MOST] = {{"r0", .place = R0}, {"lmax", .place = LMAX}};
    const size_t labels = i == 0 && lmax_varies ? 2 : 1;
    size_t count = labels;
    do {
      double value = 0;
      if (cli_entry_value(&(cli_entry){.orbit = example}, ghz_value_name(i), &value, NULL)) {
        columns[count++] = (column){ghz_value_name(i), .place = VALUES + 2 * i};
      }
    } while (ghz_value_name(++i) && !title_at(i) && count < BLOCK_MOST);
    if (count > labels) { print_block(table, title ? title : "More", columns, count); }
  }
}

/* The options that always matter, and the others if they are not at their defaults. */
static void print_options(const ghz_options *options)
{
  static const char *const always[] = {"lmax", "scheme", "integrator", NULL};
  ghz_options *defaults = NULL;
  (void)ghz_options_create(&defaults, NULL); /* without them, every option is printed */
  for (size_t i = 0; ghz_parameter_name(i); i++) {
    const char *name = ghz_parameter_name(i);
    const cli_text value = cli_option_text(options, name), usual = cli_option_text(defaults, name);
    if (ghz_span_is_any(ghz_span_of(name), always) || strcmp(value.text, usual.text) != 0) {
      printf(" --%s %s", name, value.text);
    }
  }
  ghz_options_destroy(&defaults);
}

/* The library says "NAME is left out: REASON". Each reason is given once, with all its names. */
static void print_left_out(const ghz_orbit *example)
{
  ghz_error last = {""}, cause;
  for (size_t i = 0; example && ghz_value_name(i); i++) {
    double value = 0;
    if (ghz_orbit_value(example, ghz_value_name(i), &value, NULL, &cause) == GHZ_OK) { continue; }
    const char *colon = strstr(cause.message, ": "), *reason = colon ? colon + 2 : cause.message;
    if (strcmp(reason, last.message) != 0) {
      printf("%sLeft out (%s):\n ", *last.message ? "\n" : "", reason);
      ghz_error_set(&last, "%s", reason);
    }
    printf(" %s", ghz_value_name(i));
  }
  if (*last.message) { putchar('\n'); }
}

void cli_table_print(const cli_table *table, const cli_selection *selection,
                     const ghz_orbit *example)
{
  const ghz_options *options = ghz_archive_options(selection->archive);
  cli_put_plain(stdout, selection->path);
  putchar(':');
  print_options(options);
  putchar('\n');
  print_blocks(table, example, *cli_option_text(options, "accuracy").text != '\0');
  puts("\nG = c = M = 1, with the mass ratio scaled out. (n) is the error in the last digit.");
  print_left_out(example);
  for (size_t at = 0; at < table->remarks_size; at += strlen(table->remarks + at) + 1) {
    cli_put_plain(stdout, table->remarks + at);
    putchar('\n');
  }
}

void cli_table_release(cli_table *table)
{
  ghz_buffer_release(&table->rows);
  free(table->remarks);
  *table = (cli_table){0};
}
