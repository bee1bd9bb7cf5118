#include "cli/results.h"

/* The heading or the cells of one value, if the archive has that value at all. */
static void put_cells(const cli_entry *entry, const ghz_orbit *example, const char *name,
                      bool has_error)
{
  double numbers[2];
  if (!cli_entry_value(&(cli_entry){.orbit = example}, name, numbers, NULL)) { return; }
  const bool exists = entry && cli_entry_value(entry, name, numbers, numbers + 1);
  for (int i = 0; i <= has_error; i++) {
    putchar(',');
    if (!entry) { printf("%s%s", name, i ? "_error" : ""); }
    if (exists) { cli_put_number(CLI_CSV, numbers[i]); }
  }
}

/* The headings if `entry` is NULL. */
static void put_values(const cli_entry *entry, const ghz_orbit *example)
{
  for (const char *const *name = cli_exact_values + 1; *name; name++) {
    put_cells(entry, example, *name, false);
  }
  for (size_t i = 0; ghz_value_name(i); i++) { put_cells(entry, example, ghz_value_name(i), true); }
}

void cli_csv_add(const cli_entry *entry, const ghz_orbit *example)
{
  if (entry->is_first) {
    fputs("r0", stdout);
    put_values(NULL, example);
    puts(",warning,failure");
  }
  cli_put_number(CLI_CSV, entry->r0);
  put_values(entry, example);
  fputs(entry->orbit ? "," : ",,", stdout);
  if (cli_entry_remark(entry)) { cli_put_csv(stdout, cli_entry_remark(entry)); }
  puts(entry->orbit ? "," : "");
}
