#include "base/parameters.h"
#include "cli/results.h"

void cli_json_begin(const ghz_options *options)
{
  printf("{\"options\": {");
  const char *comma = "";
  for (size_t i = 0; ghz_parameter_name(i); i++) {
    const cli_text value = cli_option_text(options, ghz_parameter_name(i));
    if (!*value.text) { continue; }
    printf("%s\"%s\": \"%s\"", comma, ghz_parameter_name(i), value.text);
    comma = ", ";
  }
  printf("},\n \"orbits\": [");
}

static void put_values(const cli_entry *entry)
{
  double value = 0, uncertainty = 0;
  for (const char *const *name = cli_exact_values + 1; *name; name++) {
    if (!cli_entry_value(entry, *name, &value, NULL)) { continue; }
    printf(", \"%s\": ", *name);
    cli_put_number(CLI_JSON, value);
  }
  for (size_t i = 0; ghz_value_name(i); i++) {
    if (!cli_entry_value(entry, ghz_value_name(i), &value, &uncertainty)) { continue; }
    printf(",\n   \"%s\": ", ghz_value_name(i));
    cli_put_number(CLI_JSON, value);
    printf(", \"%s_error\": ", ghz_value_name(i));
    cli_put_number(CLI_JSON, uncertainty);
  }
}

static void put_l_modes(const ghz_orbit *orbit)
{
  printf(",\n   \"l_modes\": {");
  const char *comma = "";
  for (size_t i = 0; ghz_l_mode_name(i); i++) {
    const char *name = ghz_l_mode_name(i);
    double value = 0;
    int l = 0;
    for (; ghz_orbit_l_mode(orbit, name, l, &value, NULL) == GHZ_OK; l++) {
      if (l == 0) { printf("%s\n    \"%s\": [", comma, name); }
      if (l > 0) { fputs(", ", stdout); }
      cli_put_number(CLI_JSON, value);
    }
    if (l == 0) { continue; }
    putchar(']');
    comma = ",";
  }
  putchar('}');
}

ghz_status cli_json_add(const cli_entry *entry, bool has_modes, ghz_error *error)
{
  printf("%s\n  {\"r0\": ", entry->is_first ? "" : ",");
  cli_put_number(CLI_JSON, entry->r0);
  put_values(entry);
  if (cli_entry_remark(entry)) {
    printf(",\n   \"%s\": ", entry->orbit ? "warning" : "failure");
    cli_put_json(stdout, cli_entry_remark(entry));
  }
  if (entry->orbit) { put_l_modes(entry->orbit); }
  if (entry->orbit && has_modes) {
    printf(",\n   \"modes\": [");
    GHZ_TRY(cli_modes_add(entry, CLI_JSON, error));
    putchar(']');
  }
  putchar('}');
  return GHZ_OK;
}

void cli_json_end(const ghz_orbit *example)
{
  printf("],\n \"left_out\": {");
  const char *comma = "";
  for (size_t i = 0; example && ghz_value_name(i); i++) {
    double value = 0;
    ghz_error reason;
    if (ghz_orbit_value(example, ghz_value_name(i), &value, NULL, &reason) == GHZ_OK) { continue; }
    printf("%s\n  \"%s\": ", comma, ghz_value_name(i));
    cli_put_json(stdout, reason.message);
    comma = ",";
  }
  puts("}}");
}
