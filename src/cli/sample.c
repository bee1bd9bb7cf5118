#include "base/number.h"
#include "cli/input/file.h"
#include "cli/input/list.h"
#include "cli/radii.h"
#include "cli/row.h"

#include <string.h>
#include <sys/stat.h>

typedef enum { ONE_MODE, ALL_MODES, POINTS } task;
enum { FIELDS_MOST = 256, NAME_MOST = 47 };

typedef struct {
  task task;
  cli_format format;
  char names[FIELDS_MOST][NAME_MOST + 1];
  const char *fields[FIELDS_MOST];
  size_t field_count;
  int l, m;
  ghz_buffer places; /* radii, or points */
  ghz_buffer results;
  cli_selection selection;
  ghz_orbit *orbit;
} request;

static ghz_status add_fields(request *r, const char *list, ghz_error *error)
{
  ghz_span rest = ghz_span_of(list), name;
  while (ghz_span_split(&rest, ',', &name)) {
    if (r->field_count == FIELDS_MOST) {
      return GHZ_FAIL(error, GHZ_ERROR_INPUT, "more than %d fields", FIELDS_MOST);
    }
    name = ghz_span_trim(name);
    char *copy = r->names[r->field_count];
    snprintf(copy, NAME_MOST + 1, "%.*s", GHZ_SHOW(name));
    r->fields[r->field_count++] = copy;
  }
  return GHZ_OK;
}

static ghz_status read_repeated(const cli_arguments *arguments, request *r, ghz_error *error)
{
  for (size_t i = 0; i < arguments->setting_count; i++) {
    const cli_setting setting = arguments->settings[i];
    if (strcmp(setting.name, "field") == 0) { GHZ_TRY(add_fields(r, setting.value, error)); }
    if (strcmp(setting.name, "point") == 0) {
      GHZ_TRY(ghz_list_read_point(setting.value, &r->places, error));
    }
  }
  if (r->field_count == 0) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "give --field NAME, such as --field residual_nn");
  }
  if (r->field_count > 1 && r->task != ALL_MODES) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "give one field, or write several with --output FILE");
  }
  return GHZ_OK;
}

static bool is_same_file(const char *first, const char *second)
{
  struct stat a, b;
  return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
         a.st_ino == b.st_ino;
}

/* Refuses the options that the task would not read. */
static ghz_status choose_task(const cli_arguments *arguments, request *r, ghz_error *error)
{
  static const char *const not_for_points[] = {"l", "m", "r", "r-file", "output", NULL};
  static const char *const not_for_output[] = {"l", "m", "json", "csv", NULL};
  for (const char *const *name = not_for_points; *name; name++) {
    GHZ_TRY(cli_exclude(arguments, "point", *name, error));
    GHZ_TRY(cli_exclude(arguments, "points-file", *name, error));
  }
  for (const char *const *name = not_for_output; *name; name++) {
    GHZ_TRY(cli_exclude(arguments, "output", *name, error));
  }
  GHZ_TRY(cli_exclude(arguments, "point", "points-file", error));
  if (cli_has(arguments, "point") || cli_has(arguments, "points-file")) { r->task = POINTS; }
  if (cli_has(arguments, "output")) { r->task = ALL_MODES; }
  if (cli_has(arguments, "overwrite") && r->task != ALL_MODES) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--overwrite goes with --output FILE");
  }
  if (r->task == ALL_MODES && is_same_file(cli_value(arguments, "output"), arguments->files[0])) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--output would replace the archive %s itself",
                    arguments->files[0]);
  }
  r->format = cli_format_of(arguments);
  return GHZ_OK;
}

static ghz_status read_index(const cli_arguments *arguments, const char *name, int *index,
                             ghz_error *error)
{
  const char *text = cli_value(arguments, name);
  if (!text) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                    "give --l and --m for one mode, --output for all, or --point for their sum");
  }
  if (ghz_number_read_int(ghz_span_of(text), index)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "--%s must be a whole number, not '%.60s'", name, text);
}

static ghz_status read_request(const cli_arguments *arguments, request *r, ghz_error *error)
{
  GHZ_TRY(choose_task(arguments, r, error));
  GHZ_TRY(read_repeated(arguments, r, error));
  if (r->task == ONE_MODE) {
    GHZ_TRY(read_index(arguments, "l", &r->l, error));
    GHZ_TRY(read_index(arguments, "m", &r->m, error));
  }
  if (r->task != POINTS) { return cli_radii_read(arguments, "r", &r->places, error); }
  const char *path = cli_value(arguments, "points-file");
  return path ? ghz_file_read(path, GHZ_POINTS, &r->places, error) : GHZ_OK;
}

static ghz_status read_orbit(const cli_arguments *arguments, request *r, ghz_error *error)
{
  const char *list = cli_value(arguments, "r0");
  GHZ_TRY(cli_selection_open(&r->selection, arguments->files[0], arguments, error));
  const ghz_buffer *radii = &r->selection.radii;
  if (radii->count == 1) {
    return ghz_archive_read(r->selection.archive, *radii->data, GHZ_READ_EVERYTHING, &r->orbit,
                            error);
  }
  if (list || radii->count == 0) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "give one --r0"); }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "choose an orbit with --r0: %s holds %zu, from %s to %s",
                  arguments->files[0], radii->count, ghz_number_write(radii->data[0]).text,
                  ghz_number_write(radii->data[radii->count - 1]).text);
}

typedef struct {
  const char *name;
  const double *data;
  size_t stride;
  cli_style style; /* CLI_VALUE is complex */
} series;

static void print_series(const series *all, size_t count, cli_format format)
{
  cli_row object = {CLI_JSON};
  for (const series *s = all; format == CLI_JSON && s->name; s++, object.wraps = true) {
    cli_row_key(&object, s->name);
    cli_put_array(s->data, count, s->stride, s->style == CLI_VALUE);
  }
  if (format == CLI_JSON) { puts("}"); }
  for (size_t i = 0; format != CLI_JSON && i <= count; i++) {
    cli_row row = {format, .is_heading = i == 0};
    for (const series *s = all; s->name; s++) {
      (s->style == CLI_VALUE ? cli_row_complex : cli_row_number)(
          &row, s->name, s->style, s->data + (i ? i - 1 : 0) * s->stride);
    }
    cli_row_end(&row);
  }
}

static ghz_status sample_mode(request *r, ghz_error *error)
{
  const size_t count = r->places.count;
  GHZ_TRY(ghz_buffer_resize(&r->results, 6 * count, error));
  const double *radii = r->places.data, *samples = r->results.data;
  GHZ_TRY(ghz_orbit_sample(r->orbit, *r->fields, r->l, r->m, count, radii, r->results.data, error));
  const series columns[] = {{"r", radii, 1, CLI_COORDINATE},
                            {"value", samples, 6, CLI_VALUE},
                            {"d1", samples + 2, 6, CLI_VALUE},
                            {"d2", samples + 4, 6, CLI_VALUE},
                            {0}};
  print_series(columns, count, r->format);
  return GHZ_OK;
}

static ghz_status sample_points(request *r, ghz_error *error)
{
  const size_t count = r->places.count / 4;
  GHZ_TRY(ghz_buffer_resize(&r->results, 3 * count, error));
  const double *points = r->places.data;
  double *values = r->results.data, *truncation = values + 2 * count;
  GHZ_TRY(ghz_orbit_sample_points(r->orbit, *r->fields, count, points, values, truncation, error));
  const series columns[] = {{"t", points, 4, CLI_COORDINATE},
                            {"r", points + 1, 4, CLI_COORDINATE},
                            {"theta", points + 2, 4, CLI_COORDINATE},
                            {"phi", points + 3, 4, CLI_COORDINATE},
                            {"value", values, 2, CLI_VALUE},
                            {"truncation", truncation, 1, CLI_ESTIMATE},
                            {0}};
  print_series(columns, count, r->format);
  return GHZ_OK;
}

static ghz_status answer(const cli_arguments *arguments, request *r, ghz_error *error)
{
  GHZ_TRY(read_request(arguments, r, error));
  GHZ_TRY(read_orbit(arguments, r, error));
  if (r->task == ONE_MODE) { return sample_mode(r, error); }
  if (r->task == POINTS) { return sample_points(r, error); }
  return ghz_orbit_export(r->orbit, r->field_count, r->fields, r->places.count, r->places.data,
                          cli_value(arguments, "output"), cli_has(arguments, "overwrite"), error);
}

static ghz_status perform(cli_arguments *arguments, ghz_error *error)
{
  request r = {.task = ONE_MODE};
  const ghz_status status = answer(arguments, &r, error);
  ghz_orbit_destroy(&r.orbit);
  cli_selection_close(&r.selection);
  ghz_buffer_release(&r.places);
  ghz_buffer_release(&r.results);
  return status;
}

static const cli_option options[] = {
    {"r0", "R", "the orbit; not needed if the archive holds only one", CLI_ONCE},
    {"field", "NAME", "the field; with --output, several joined by commas", CLI_REPEATS},
    {"l", "L", "the multipole", CLI_ONCE},
    {"m", "M", "the azimuthal number, of either sign", CLI_ONCE},
    {"r", "LIST", "radii r > 2, such as 5,11 or 3:30:0.1", CLI_ONCE},
    {"r-file", "FILE", "the same, from a text file; they are then sorted", CLI_ONCE},
    {"output", "FILE", "write every mode on those radii to HDF5", CLI_ONCE},
    {.name = "overwrite", .help = "replace that file if it exists"},
    {"point", "T,R,THETA,PHI", "sum the modes at a point; may be repeated", CLI_REPEATS},
    {"points-file", "FILE", "the same, from a file with a point on each line", CLI_ONCE},
    {0},
};

const cli_command cli_sample = {
    .name = "sample",
    .usage = "FILE [options]",
    .summary = "evaluate a field at any radii or points",
    .notes = "Fields: psi0_retarded, psi0_puncture, psi0_residual, hertz, hertz_no_string,\n"
             "hertz_shadow, gauge_l, gauge_n, gauge_m, gauge_b, puncture_AB, source_AB, hat_AB,\n"
             "corrector_AB, residual_AB, total_AB, no_string_AB and shadow_AB, where AB is one of\n"
             "ll ln lm lb nn nm nb mm mb bb, or a Barack-Lousto-Sago index from 1 to 10.\n\n"
             "  ghz sample ghz.h5 --field residual_nn --l 2 --m 2 --r 3:30:0.5\n"
             "  ghz sample ghz.h5 --field residual_nn,hertz --r 3:30:0.5 --output modes.h5\n"
             "  ghz sample ghz.h5 --field residual_nn --point 0,11,pi/2,0.3",
    .options = {options, cli_format_options},
    .least_files = 1,
    .most_files = 1,
    .perform = perform,
};
