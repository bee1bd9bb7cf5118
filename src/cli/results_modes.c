/* The amplitudes and fluxes of each mode. */
#include "cli/results.h"

#include "base/number.h"

static const struct {
  const char *name;
  bool is_complex;
} columns[] = {
    {"z_infinity", true}, {"z_horizon", true}, {"flux_infinity", false}, {"flux_horizon", false}};
enum { COLUMNS = sizeof columns / sizeof *columns };

static void put_headings(cli_format format)
{
  printf(format == CLI_CSV ? "%s,%s,%s" : "%-10s %3s %4s", "r0", "l", "m");
  for (size_t i = 0; i < COLUMNS; i++) {
    for (size_t part = 0; part <= columns[i].is_complex; part++) {
      char heading[32];
      snprintf(heading, sizeof heading, "%s%s", columns[i].name,
               cli_part_suffix(columns[i].is_complex, part));
      printf(format == CLI_CSV ? ",%s" : " %17s", heading);
    }
  }
  putchar('\n');
}

static void put_row(cli_format format, double r0, int l, int m, double values[COLUMNS][2])
{
  printf(format == CLI_CSV ? "%s,%d,%d" : "%-10s %3d %4d", ghz_number_write(r0).text, l, m);
  for (size_t i = 0; i < COLUMNS; i++) {
    for (size_t part = 0; part <= columns[i].is_complex; part++) {
      printf(format == CLI_CSV ? ",%.17g" : " %17.9e", values[i][part] + 0.0);
    }
  }
  putchar('\n');
}

static void put_object(int l, int m, double values[COLUMNS][2])
{
  printf("%s\n    {\"l\": %d, \"m\": %d", l == 2 && m == -l ? "" : ",", l, m);
  for (size_t i = 0; i < COLUMNS; i++) {
    printf(", \"%s\": ", columns[i].name);
    if (columns[i].is_complex) {
      cli_put_complex(values[i]);
    } else {
      cli_put_number(CLI_JSON, values[i][0]);
    }
  }
  putchar('}');
}

ghz_status cli_modes_add(const cli_entry *entry, cli_format format, ghz_error *error)
{
  if (entry->is_first && format != CLI_JSON) { put_headings(format); }
  double lmax = 0;
  if (entry->orbit) { GHZ_TRY(ghz_orbit_value(entry->orbit, "lmax", &lmax, NULL, error)); }
  for (int l = 2; l <= lmax; l++) {
    for (int m = -l; m <= l; m++) {
      double values[COLUMNS][2];
      for (size_t i = 0; i < COLUMNS; i++) {
        GHZ_TRY(ghz_orbit_amplitude(entry->orbit, columns[i].name, l, m, values[i], error));
      }
      if (format == CLI_JSON) {
        put_object(l, m, values);
      } else {
        put_row(format, entry->r0, l, m, values);
      }
    }
  }
  return GHZ_OK;
}
