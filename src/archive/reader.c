#include "archive/reader.h"

#include "archive/checkpoint.h"
#include "archive/index.h"
#include "archive/provenance.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* An HDF5 call costs as much as copying many kilobytes, so short reads go through a window. */
enum { WINDOW_BYTES = 1 << 15 };

typedef struct {
  hid_t dataset; /* 0 until it is first needed */
  size_t first, count;
  char *rows;
} window;

struct ghz_archive {
  ghz_path path;
  hid_t file;
  ghz_layout layout;
  ghz_index index;
  window windows[GHZ_COLUMNS_MOST];
  /* Records are mostly read in turn: where the one after the last begins. */
  size_t next_orbit;
  int next_l;
  ghz_rows next_row;
};

static ghz_status check_file(const char *path, ghz_error *error)
{
  struct stat about;
  if (stat(path, &about) != 0 || access(path, R_OK) != 0) {
    const bool is_absent = errno == ENOENT;
    ghz_file_explain("read", path, error);
    if (is_absent && ghz_checkpoint_exists(path)) {
      ghz_error_set(error, "%s is unfinished: its sweep is still running, or awaits --resume",
                    path);
    }
    return GHZ_ERROR_INPUT;
  }
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const bool is_hdf5 = S_ISREG(about.st_mode) && ghz_check(&scope, H5Fis_hdf5(path)) > 0;
  GHZ_TRY(ghz_scope_end_reading(&scope, path, error));
  if (is_hdf5) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s is not a ghz archive%s", path,
                  about.st_size == 0 ? ": it is empty" : "");
}

static ghz_status load(ghz_archive *archive, const char *path, ghz_error *error)
{
  GHZ_TRY(ghz_path_format(&archive->path, error, "%s", path));
  GHZ_TRY(check_file(path, error));
  ghz_scope scope;
  ghz_scope_begin(&scope);
  archive->file = ghz_check(&scope, H5Fopen(path, H5F_ACC_RDONLY, ghz_file_access(&scope)));
  GHZ_TRY(ghz_scope_end_reading(&scope, path, error));
  ghz_options options;
  GHZ_TRY(ghz_provenance_read(archive->file, path, &options, error));
  ghz_layout_make(&options, &archive->layout);
  archive->next_l = GHZ_SUMMARY;
  return ghz_index_read(archive->file, path, &archive->index, error);
}

ghz_status ghz_archive_open(const char *path, ghz_archive **archive, ghz_error *error)
{
  GHZ_REQUIRE(error, archive);
  *archive = NULL;
  if (!path) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "the archive has no name"); }
  *archive = calloc(1, sizeof **archive);
  if (!*archive) { return GHZ_OUT_OF_MEMORY(error); }
  const ghz_status status = load(*archive, path, error);
  if (status != GHZ_OK) { ghz_archive_close(archive); }
  return status;
}

void ghz_archive_close(ghz_archive **archive)
{
  ghz_archive *self = archive ? *archive : NULL;
  if (!self) { return; }
  ghz_scope scope;
  ghz_scope_begin(&scope);
  if (self->file > 0) { ghz_keep(&scope, self->file); }
  for (int c = 0; c < self->layout.count; c++) {
    if (self->windows[c].dataset > 0) { ghz_keep(&scope, self->windows[c].dataset); }
    free(self->windows[c].rows);
  }
  /* Nothing was written, so a failure loses nothing. */
  ghz_scope_end_reading(&scope, self->path.text, NULL);
  ghz_index_release(&self->index);
  free(self);
  *archive = NULL;
}

const char *ghz_archive_path(const ghz_archive *archive) { return archive->path.text; }
const ghz_layout *ghz_archive_layout(const ghz_archive *archive) { return &archive->layout; }

const ghz_options *ghz_archive_options(const ghz_archive *archive)
{
  return archive ? &archive->layout.options : NULL;
}

const ghz_catalogue *ghz_archive_catalogue(const ghz_archive *archive)
{
  return &archive->index.catalogue;
}

const double *ghz_archive_radii(const ghz_archive *archive, size_t *count)
{
  if (count) { *count = archive ? archive->index.catalogue.count : 0; }
  return archive ? archive->index.radii : NULL;
}

static size_t rows_in_all(const ghz_archive *archive, int c)
{
  return archive->index.first[archive->index.catalogue.count].of[archive->layout.column[c].extent];
}

static ghz_status read_rows(ghz_archive *archive, int c, size_t first, size_t count, void *rows,
                            ghz_error *error)
{
  const ghz_stored_column *column = &archive->layout.column[c];
  hid_t *dataset = &archive->windows[c].dataset;
  ghz_scope scope;
  ghz_scope_begin(&scope);
  if (*dataset <= 0) {
    *dataset = ghz_check(&scope, H5Dopen2(archive->file, column->name, H5P_DEFAULT));
  }
  const hid_t type = ghz_element_type(&scope, column->holds);
  const ghz_selection selection = ghz_select_rows(&scope, *dataset, first, count);
  const bool fits = H5Sget_select_npoints(selection.file) == (hssize_t)count * column->width;
  if (ghz_require(&scope, fits, "a dataset has a wrong size")) {
    ghz_check(&scope, H5Dread(*dataset, type, selection.memory, selection.file, H5P_DEFAULT, rows));
  }
  return ghz_scope_end_reading(&scope, archive->path.text, error);
}

static ghz_status read_part(ghz_archive *archive, int c, size_t first, const struct iovec *part,
                            ghz_error *error)
{
  const size_t row_bytes = archive->layout.column[c].row_bytes, count = part->iov_len / row_bytes;
  if (count == 0) { return GHZ_OK; }
  if (part->iov_len > WINDOW_BYTES / 2) {
    return read_rows(archive, c, first, count, part->iov_base, error);
  }
  window *view = &archive->windows[c];
  if (!view->rows && !(view->rows = malloc(WINDOW_BYTES))) { return GHZ_OUT_OF_MEMORY(error); }
  if (first < view->first || first + count > view->first + view->count) {
    const size_t left = rows_in_all(archive, c) - first, most = WINDOW_BYTES / row_bytes;
    view->count = 0;
    GHZ_TRY(read_rows(archive, c, first, left < most ? left : most, view->rows, error));
    view->first = first;
    view->count = left < most ? left : most;
  }
  memcpy(part->iov_base, view->rows + (first - view->first) * row_bytes, part->iov_len);
  return GHZ_OK;
}

static ghz_rows first_row(ghz_archive *archive, size_t orbit, int l)
{
  const ghz_shape shape = archive->index.catalogue.entry[orbit].shape;
  ghz_rows row = archive->next_row;
  if (orbit != archive->next_orbit || l != archive->next_l) {
    row = ghz_rows_before(shape, l);
    ghz_rows_add(&row, &archive->index.first[orbit]);
  }
  archive->next_orbit = orbit;
  archive->next_l = l + 1;
  archive->next_row = ghz_rows_of_record(shape, l);
  ghz_rows_add(&archive->next_row, &row);
  return row;
}

ghz_status ghz_archive_read_parts(ghz_archive *archive, size_t orbit, int l, const ghz_parts *parts,
                                  ghz_error *error)
{
  const ghz_rows row = first_row(archive, orbit, l);
  for (int c = parts->begin; c < parts->end; c++) {
    GHZ_TRY(
        read_part(archive, c, row.of[archive->layout.column[c].extent], &parts->part[c], error));
  }
  if (ghz_parts_are_sound(&archive->layout, parts)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "%s is damaged: the orbit r0 = %.15g fails its checksum",
                  archive->path.text, archive->index.radii[orbit]);
}
