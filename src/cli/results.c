#include "cli/results.h"

#include "base/number.h"

#include <string.h>

const char *const cli_exact_values[] = {"r0", "rmin", "rmax", "lmax", NULL};

bool cli_entry_value(const cli_entry *entry, const char *name, double *value, double *uncertainty)
{
  return entry->orbit && ghz_orbit_value(entry->orbit, name, value, uncertainty, NULL) == GHZ_OK;
}

const char *cli_entry_remark(const cli_entry *entry)
{
  return entry->orbit ? ghz_orbit_warning(entry->orbit) : entry->failure;
}

ghz_error cli_entry_remark_with_r0(const cli_entry *entry)
{
  ghz_error remark;
  ghz_error_set(&remark, "%s", cli_entry_remark(entry));
  if (entry->orbit || !strstr(remark.message, "r0 = ")) {
    ghz_error_prefix(&remark, "r0 = %s", ghz_number_write(entry->r0).text);
  }
  return remark;
}

/* The orbits that have one kind of trouble. */
typedef struct {
  size_t count;
  ghz_error first;
} tally;

typedef struct {
  const cli_selection *selection;
  cli_report report;
  ghz_orbit *example; /* shows which values the archive's options give; NULL if all orbits failed */
  cli_table table;
  tally failed, warned;
} printer;

static void count(tally *trouble, const cli_entry *entry)
{
  if (trouble->count++ == 0) { trouble->first = cli_entry_remark_with_r0(entry); }
}

static ghz_status add(printer *p, const cli_entry *entry, ghz_error *error)
{
  if (cli_entry_remark(entry)) { count(entry->orbit ? &p->warned : &p->failed, entry); }
  if (p->report.format == CLI_JSON) { return cli_json_add(entry, p->report.has_modes, error); }
  if (p->report.has_modes) { return cli_modes_add(entry, p->report.format, error); }
  if (p->report.format == CLI_TABLE) { return cli_table_add(&p->table, entry, error); }
  cli_csv_add(entry, p->example);
  return GHZ_OK;
}

static ghz_status add_all(printer *p, ghz_error *error)
{
  const ghz_buffer *radii = &p->selection->radii;
  const ghz_depth depth = p->report.has_modes ? GHZ_READ_EVERYTHING : GHZ_READ_SUMS;
  for (size_t i = 0; i < radii->count; i++) {
    ghz_orbit *orbit = NULL;
    ghz_error cause = {""};
    ghz_status status =
        ghz_archive_read(p->selection->archive, radii->data[i], depth, &orbit, &cause);
    if (status == GHZ_ERROR_MEMORY) { return GHZ_OUT_OF_MEMORY(error); }
    status = add(p, &(cli_entry){radii->data[i], orbit, cause.message, i == 0}, error);
    ghz_orbit_destroy(&orbit);
    GHZ_TRY(status);
  }
  return GHZ_OK;
}

static ghz_status print_all(printer *p, ghz_error *error)
{
  const cli_selection *selection = p->selection;
  const size_t total = selection->radii.count;
  for (size_t i = 0; i < total; i++) {
    if (ghz_archive_read(selection->archive, selection->radii.data[i], GHZ_READ_SUMS, &p->example,
                         NULL) == GHZ_OK) {
      break;
    }
  }
  const bool is_table = p->report.format == CLI_TABLE && !p->report.has_modes;
  if (p->report.format == CLI_JSON) { cli_json_begin(ghz_archive_options(selection->archive)); }
  GHZ_TRY(add_all(p, error));
  if (p->report.format == CLI_JSON) { cli_json_end(p->example); }
  if (is_table) { cli_table_print(&p->table, selection, p->example); }

  if (p->warned.count > 0 && !is_table && !p->report.is_quiet) {
    cli_say("warning for %s", p->warned.first.message);
    if (p->warned.count > 1) {
      cli_say("%zu of %zu orbits have a warning", p->warned.count, total);
    }
  }
  if (p->failed.count == 0) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%zu of %zu orbits failed; %s", p->failed.count,
                  total, p->failed.first.message);
}

ghz_status cli_results_print(const cli_selection *selection, cli_report report, ghz_error *error)
{
  printer p = {.selection = selection, .report = report};
  const ghz_status status = print_all(&p, error);
  ghz_orbit_destroy(&p.example);
  cli_table_release(&p.table);
  return status;
}
