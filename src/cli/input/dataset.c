/* A grid in an HDF5 file. The names of its datasets are read as a table's headings are. */
#include "cli/input/array.h"
#include "cli/input/heading.h"
#include "cli/input/list.h"

#include <hdf5.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  char text[512];
} name;

typedef struct {
  ghz_reader *reader;
  hid_t file;
  size_t count, width; /* the datasets of the file; those sought */
  name last, found[GHZ_WIDTH_MOST];
  int best[GHZ_WIDTH_MOST];
  bool is_tied[GHZ_WIDTH_MOST];
  char listing[240];
  ghz_buffer numbers;
} survey;

/* Matlab puts 512 bytes of its own first. */
bool ghz_hdf5_begins(ghz_span bytes)
{
  for (size_t at = 0; at + 8 <= ghz_span_length(bytes) && at < GHZ_HDF5_SIGNED_BY; at += 512) {
    if (memcmp(bytes.begin + at, "\x89HDF\r\n\x1a\n", 8) == 0) { return true; }
  }
  return false;
}

static herr_t visit(hid_t file, const char *path, const H5L_info_t *link, void *context)
{
  survey *s = context;
  const hid_t dataset = link->type == H5L_TYPE_HARD ? H5Dopen2(file, path, H5P_DEFAULT) : -1;
  if (dataset < 0) { return 0; }
  snprintf(s->last.text, sizeof s->last.text, "%s", path);
  const size_t used = strlen(s->listing);
  if (++s->count <= 7) {
    snprintf(s->listing + used, sizeof s->listing - used, "%s%.36s", used ? ", " : "",
             s->count < 7 ? path : "...");
  }
  const char *leaf = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
  for (size_t i = 0; i < s->width; i++) {
    const char *chosen = i < GHZ_CHOICES ? s->reader->name[i] : NULL;
    const int quality = chosen && strcmp(chosen + (*chosen == '/'), path) == 0
                            ? GHZ_MATCH_MOST + 1
                            : ghz_heading_match(s->reader, ghz_span_of(leaf), i);
    if (quality == 0 || quality < s->best[i]) { continue; }
    s->is_tied[i] = quality == s->best[i];
    s->best[i] = quality;
    s->found[i] = s->last;
  }
  return H5Dclose(dataset);
}

static ghz_status load_open(survey *s, hid_t dataset, hid_t space, ghz_grid *array)
{
  hsize_t extent[H5S_MAX_RANK] = {1, 1};
  const int dimensions = H5Sget_simple_extent_dims(space, extent, NULL);
  if (dimensions > 2) { return GHZ_REFUSE_LINE(s->reader, "it has more than 2 dimensions"); }
  if ((double)extent[0] * (double)extent[1] > GHZ_WIDTH_MOST * GHZ_SAMPLES_MOST) {
    return GHZ_REFUSE_LINE(s->reader, "it is too large; the limit is %d radii", GHZ_SAMPLES_MOST);
  }
  if (H5Sget_simple_extent_npoints(space) == 0) {
    return GHZ_REFUSE_LINE(s->reader, "it is empty");
  }
  const size_t used = s->numbers.count;
  *array = (ghz_grid){NULL, extent[0], extent[1]};
  GHZ_TRY(ghz_buffer_resize(&s->numbers, used + array->rows * array->columns, s->reader->error));
  double *data = s->numbers.data + used;
  const hid_t type = H5Dget_type(dataset);
  const bool is_real = H5Tget_class(type) == H5T_FLOAT || H5Tget_class(type) == H5T_INTEGER;
  if (H5Tclose(type) < 0 || dimensions < 0 || !is_real ||
      H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, data) < 0) {
    return GHZ_REFUSE_LINE(s->reader, "it cannot be read as real numbers");
  }
  return GHZ_OK;
}

/* Appends a dataset to the numbers. */
static ghz_status load(survey *s, const char *path, ghz_grid *array)
{
  const hid_t dataset = H5Dopen2(s->file, path, H5P_DEFAULT), space = H5Dget_space(dataset);
  const ghz_status status = load_open(s, dataset, space, array);
  (void)H5Sclose(space), (void)H5Dclose(dataset); /* nothing was written */
  if (status != GHZ_OK) { ghz_error_prefix(s->reader->error, "dataset %.100s", path); }
  return status;
}

/* Several datasets are the columns of one array. A lone number, such as a spin, fills its own. */
static ghz_status join(survey *s, size_t columns, ghz_grid *array)
{
  const size_t rows = s->numbers.count;
  for (size_t i = 1; i < columns; i++) {
    ghz_grid next;
    GHZ_TRY(load(s, s->found[i].text, &next));
    const size_t count = next.rows * next.columns;
    if (*s->reader->place || (count != rows && count != 1)) {
      return GHZ_REFUSE_LINE(s->reader, "%.100s does not hold a number for each of %.100s",
                             s->found[i].text, s->found[0].text);
    }
    GHZ_TRY(ghz_buffer_resize(&s->numbers, (i + 1) * rows, s->reader->error));
    double *column = s->numbers.data + i * rows;
    for (size_t row = count; row < rows; row++) { column[row] = *column; }
  }
  *array = (ghz_grid){NULL, rows, columns, true};
  if (s->reader->content == GHZ_ORBITS) { s->reader->place[0] = 1, s->reader->place[1] = 2; }
  return GHZ_OK;
}

static ghz_status read_open(survey *s)
{
  ghz_reader *reader = s->reader;
  if (s->file < 0 || H5Lvisit(s->file, H5_INDEX_NAME, H5_ITER_INC, visit, s) < 0) {
    return GHZ_REFUSE_LINE(reader, "this HDF5 file is cut short or damaged");
  }
  size_t columns = 0;
  bool is_tied = false;
  for (; columns < s->width && s->best[columns]; columns++) { is_tied |= s->is_tied[columns]; }
  if (columns < reader->width && s->count == 1 && !*reader->name) {
    GHZ_TRY(ghz_heading_refuse_other(reader, ghz_span_of(s->last.text)));
    s->found[0] = s->last;
    columns = 1;
  } else if (is_tied || columns < (*reader->name ? 1 : reader->width)) {
    return GHZ_REFUSE_LINE(reader, "%s dataset is called %.60s; choose with --column NAME from: %s",
                           is_tied ? "more than one" : "no",
                           *reader->name ? *reader->name : ghz_heading_wanted(reader), s->listing);
  }
  ghz_grid array;
  GHZ_TRY(load(s, s->found[0].text, &array));
  if (columns > 1) { GHZ_TRY(join(s, columns, &array)); }
  memset((void *)reader->name, 0, (columns > 1 ? GHZ_CHOICES : 1) * sizeof *reader->name);
  array.data = s->numbers.data;
  const ghz_status status = ghz_grid_read(reader, array);
  if (status != GHZ_OK) { ghz_error_prefix(reader->error, "dataset %.100s", s->found[0].text); }
  return status;
}

ghz_status ghz_hdf5_read(ghz_reader *reader, const char *path)
{
  (void)H5Eset_auto2(H5E_DEFAULT, NULL, NULL); /* the program words its own failures */
  const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
#if H5_VERSION_GE(1, 10, 7) && (!H5_VERSION_GE(1, 12, 0) || H5_VERSION_GE(1, 12, 1))
  (void)H5Pset_file_locking(access, false, true); /* some cluster disks have no locks */
#endif
  const bool seeks_spin = reader->content == GHZ_ORBITS && !reader->place[GHZ_SPIN_COLUMN];
  const bool is_one_array = reader->content == GHZ_POINTS && *reader->name;
  survey s = {reader, H5Fopen(path, H5F_ACC_RDONLY, access),
              .width = is_one_array ? 1 : reader->width + seeks_spin};
  const ghz_status status = read_open(&s);
  ghz_buffer_release(&s.numbers);
  (void)H5Fclose(s.file), (void)H5Pclose(access);
  return status;
}
