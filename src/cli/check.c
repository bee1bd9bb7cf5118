#include "base/number.h"
#include "cli/radii.h"
#include "cli/row.h"

typedef struct {
  const char *name;
  const char *verdict; /* "passed", "failed" or "skipped" */
  const char *reason;  /* NULL if there is a residual */
  double residual, limit;
  int mode[2];
} finding;

typedef struct {
  bool is_json;
  size_t count, failures; /* of all findings */
} audit;

static void print_json(const finding *f, bool is_first)
{
  printf("%s\n   \"%s\": ", is_first ? "" : ",", f->name);
  cli_row row = {CLI_JSON};
  cli_row_text(&row, "verdict", f->verdict);
  cli_row_text(&row, "reason", f->reason);
  cli_row_number(&row, "residual", CLI_VALUE, f->reason ? NULL : &f->residual);
  cli_row_number(&row, "limit", CLI_VALUE, f->reason ? NULL : &f->limit);
  cli_row_number(&row, "l", CLI_INDEX, f->reason || f->mode[0] < 0 ? NULL : &(double){f->mode[0]});
  cli_row_number(&row, "m", CLI_INDEX, f->reason || f->mode[1] < 0 ? NULL : &(double){f->mode[1]});
  cli_row_end(&row);
}

static void print_line(const finding *f)
{
  printf("  %-18s %-8s ", f->name, f->verdict);
  if (f->reason) {
    cli_put_plain(stdout, f->reason);
  } else {
    printf("%.1e, limit %.1e", f->residual, f->limit);
    if (f->mode[0] >= 0) { printf(", worst at l = %d", f->mode[0]); }
    if (f->mode[1] >= 0) { printf(", m = %d", f->mode[1]); }
  }
  putchar('\n');
}

static void record(audit *a, finding *f, ghz_status status, bool is_first)
{
  const bool is_skipped = status == GHZ_ERROR_INPUT && !is_first;
  const bool is_passed = status == GHZ_OK && f->residual <= f->limit;
  f->verdict = is_skipped ? "skipped" : is_passed ? "passed" : "failed";
  a->count += !is_skipped;
  a->failures += !is_skipped && !is_passed;
  if (a->is_json) {
    print_json(f, is_first);
  } else {
    print_line(f);
  }
}

static void check_orbit(audit *a, ghz_archive *archive, double r0)
{
  ghz_orbit *orbit = NULL;
  ghz_error cause = {"every checksum agrees"};
  ghz_status status = ghz_archive_read(archive, r0, GHZ_READ_EVERYTHING, &orbit, &cause);
  record(a, &(finding){.name = "integrity", .reason = cause.message}, status, true);
  for (size_t i = 0; orbit && ghz_check_name(i); i++) {
    finding f = {.name = ghz_check_name(i)};
    status = ghz_orbit_check(orbit, f.name, &f.residual, &f.limit, f.mode, &cause);
    if (status != GHZ_OK) { f.reason = cause.message; }
    record(a, &f, status, false);
  }
  ghz_orbit_destroy(&orbit);
}

static ghz_status check_all(const cli_selection *selection, bool is_json, ghz_error *error)
{
  audit a = {.is_json = is_json};
  if (is_json) { fputs("{\"orbits\": [", stdout); }
  for (size_t i = 0; i < selection->radii.count; i++) {
    const double r0 = selection->radii.data[i];
    if (is_json) {
      printf("%s\n  {\"r0\": %.17g, \"checks\": {", i ? "," : "", r0);
    } else {
      printf("r0 = %s\n", ghz_number_write(r0).text);
    }
    check_orbit(&a, selection->archive, r0);
    fputs(is_json ? "}}" : "\n", stdout);
  }
  if (is_json) { printf("],\n \"passed\": %s}\n", a.failures ? "false" : "true"); }
  for (size_t i = 0; !is_json && ghz_check_name(i); i++) {
    printf("%s: %s\n", ghz_check_name(i), ghz_check_help(i));
  }
  if (a.failures == 0) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%zu of %zu checks failed", a.failures, a.count);
}

static ghz_status perform(cli_arguments *arguments, ghz_error *error)
{
  cli_selection selection = {0};
  ghz_status status = cli_selection_open(&selection, arguments->files[0], arguments, error);
  if (status == GHZ_OK) { status = check_all(&selection, cli_has(arguments, "json"), error); }
  cli_selection_close(&selection);
  return status;
}

static const cli_option options[] = {
    {.name = "json", .help = "print JSON"},
    {0},
};

const cli_command cli_check = {
    .name = "check",
    .usage = "FILE [options]",
    .summary = "test an archive against the field equations",
    .notes = "Exits with 1 if a residual is above its limit, or a checksum fails.\n"
             "A check that needs what the archive lacks is skipped, with the reason.",
    .options = {cli_orbit_options, options},
    .least_files = 1,
    .most_files = 1,
    .perform = perform,
};
