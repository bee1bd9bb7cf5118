#include "archive/samples.h"

#include "archive/files.h"
#include "archive/hdf5/objects.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { DERIVATIVES = 3, TRUNCATION = DERIVATIVES, PARTS };
enum { INDEX_BYTES_A_CHUNK = 128, METADATA_CACHE_BYTES = 1 << 18 };

struct ghz_samples_file {
  const ghz_samples_layout *layout;
  const char *path;
  bool overwrites, has_draft;
  ghz_path draft;
  hid_t id, dataset[][PARTS]; /* 0 where there is none */
};

static void write_header(ghz_scope *scope, hid_t file, const ghz_samples_layout *layout)
{
  static const char *const values[] = {"r0", "spin", "omega"};
  ghz_provenance_write(scope, file, GHZ_EXPORT_FORMAT, ghz_orbit_options(layout->orbit));
  for (size_t i = 0; i < sizeof values / sizeof *values; i++) {
    double value = 0;
    ghz_require(scope, ghz_orbit_value(layout->orbit, values[i], &value, NULL, NULL) == GHZ_OK,
                values[i]);
    ghz_write_attribute(scope, file, values[i], H5T_NATIVE_DOUBLE, &value);
  }
  const char *name = NULL;
  for (size_t i = 0; (name = ghz_option_name(i)); i++) {
    char text[32] = "";
    if (ghz_option_role_of(i) != GHZ_OF_SAMPLING) { continue; }
    ghz_require(scope, ghz_options_get(layout->how, name, text, sizeof text, NULL) == GHZ_OK, name);
    ghz_write_word(scope, file, name, text);
  }
  ghz_dataset_store(scope, file, "r", H5T_NATIVE_DOUBLE, layout->count, 0, "the radii", layout->r);
  ghz_dataset_store(scope, file, "l", H5T_NATIVE_INT, layout->modes, 0, "each mode's l", layout->l);
  ghz_dataset_store(scope, file, "m", H5T_NATIVE_INT, layout->modes, 0, "each mode's m", layout->m);
}

/* A chunk is every mode at a few radii, so that a batch of radii goes to disk in one piece. */
static hid_t create_part(ghz_scope *outer, const ghz_samples_file *file, const char *field,
                         int part)
{
  static const char *const names[PARTS] = {"value", "d1", "d2", "truncation"};
  static const char *const meanings[PARTS] = {"[i, j]: the mode (l[i], m[i])",
                                              "[i, j]: d/dr of the mode (l[i], m[i])",
                                              "[i, j]: d^2/dr^2 of the mode (l[i], m[i])",
                                              "[j]: an estimate of the largest error in a mode"};
  char name[128], description[256];
  snprintf(name, sizeof name, "%s/%s", field, names[part]);
  snprintf(description, sizeof description, "%s of %s, at r[j]", meanings[part], field);
  const ghz_samples_layout *layout = file->layout;
  const hsize_t size[] = {layout->modes, layout->count}, chunk[] = {layout->modes, layout->chunk};
  const bool is_real = part == TRUNCATION;
  ghz_scope scope;
  ghz_scope_begin(&scope);
  ghz_create_groups_above(&scope, file->id, name);
  const hid_t type = is_real ? H5T_NATIVE_DOUBLE : ghz_element_type(&scope, GHZ_HOLDS_COMPLEX);
  const hid_t space = ghz_keep(&scope, H5Screate_simple(2 - is_real, size + is_real, NULL));
  const hid_t creation = ghz_keep(&scope, H5Pcreate(H5P_DATASET_CREATE));
  const hid_t access = ghz_keep(&scope, H5Pcreate(H5P_DATASET_ACCESS));
  ghz_check(&scope, H5Pset_obj_track_times(creation, false));
  ghz_check(&scope, H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
  if (!is_real) { ghz_check(&scope, H5Pset_chunk(creation, 2, chunk)); }
  ghz_check(&scope, H5Pset_chunk_cache(
                        access, 3, layout->gathers * chunk[0] * chunk[1] * 2 * sizeof(double), 1));
  const hid_t dataset =
      ghz_check(&scope, H5Dcreate2(file->id, name, type, space, H5P_DEFAULT, creation, access));
  ghz_write_text(&scope, dataset, "description", description);
  ghz_write_text(&scope, dataset, "conventions", ghz_record_conventions());
  ghz_scope_end_within(&scope, outer);
  return dataset;
}

static ghz_status open_draft(ghz_samples_file *file, ghz_error *error)
{
  const ghz_samples_layout *layout = file->layout;
  ghz_scope scope;
  ghz_scope_begin(&scope);
  /* Left to itself, HDF5 would keep the whole index of the chunks in memory. */
  const hid_t access = ghz_file_access(&scope);
  H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  ghz_check(&scope, H5Pget_mdc_config(access, &cache));
  cache.initial_size = cache.min_size = cache.max_size = METADATA_CACHE_BYTES;
  ghz_check(&scope, H5Pset_mdc_config(access, &cache));
  file->id = ghz_check(&scope, H5Fopen(file->draft.text, H5F_ACC_RDWR, access));
  write_header(&scope, file->id, layout);
  for (size_t f = 0; f < layout->field_count; f++) {
    ghz_field_info about = {0};
    ghz_require(&scope, ghz_field_describe(layout->fields[f], &about, NULL) == GHZ_OK,
                layout->fields[f]);
    for (int part = 0; part < (about.is_linear ? DERIVATIVES : PARTS); part++) {
      file->dataset[f][part] = create_part(&scope, file, layout->fields[f], part);
    }
  }
  return ghz_scope_end_writing(&scope, file->path, error);
}

ghz_status ghz_samples_create(const ghz_samples_layout *layout, const char *path, bool overwrites,
                              ghz_samples_file **file, ghz_error *error)
{
  bool exists = false;
  GHZ_TRY(ghz_output_check(path, overwrites, &exists, error));
  const size_t chunks = (layout->count + layout->chunk - 1) / layout->chunk,
               datasets = PARTS * (layout->field_count + 1);
  const size_t chunk_bytes =
      layout->modes * layout->chunk * 2 * sizeof(double) + INDEX_BYTES_A_CHUNK;
  const size_t bytes = DERIVATIVES * layout->field_count * chunks * chunk_bytes +
                       ((layout->field_count + 1) * layout->count + layout->modes) * sizeof(double);
  GHZ_TRY(ghz_output_check_room(path, (double)bytes, error));
  ghz_samples_file *self = *file =
      calloc(1, sizeof *self + layout->field_count * sizeof *self->dataset);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  *self = (ghz_samples_file){layout, path, overwrites};
  GHZ_TRY(ghz_path_format(&self->draft, error, "%s.draft-%ld", path, (long)getpid()));
  unlink(self->draft.text); /* a killed export may have had this process's number */
  GHZ_TRY(ghz_draft_create(self->draft.text, 2 * datasets, bytes, error));
  self->has_draft = true;
  return open_draft(self, error);
}

static void write_part(ghz_scope *outer, hid_t dataset, size_t modes, size_t first, size_t count,
                       const double *data)
{
  const hsize_t start[] = {0, first}, size[] = {modes, count};
  const bool is_real = modes == 0;
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t type = ghz_keep(&scope, H5Dget_type(dataset)),
              space = ghz_keep(&scope, H5Dget_space(dataset));
  const hid_t memory = ghz_keep(&scope, H5Screate_simple(2 - is_real, size + is_real, NULL));
  ghz_check(&scope, H5Sselect_hyperslab(space, H5S_SELECT_SET, start + is_real, NULL,
                                        size + is_real, NULL));
  ghz_check(&scope, H5Dwrite(dataset, type, memory, space, H5P_DEFAULT, data));
  ghz_scope_end_within(&scope, outer);
}

ghz_status ghz_samples_write(ghz_samples_file *file, size_t first, size_t count,
                             const double *samples, const double *truncation, ghz_error *error)
{
  const size_t modes = file->layout->modes;
  ghz_scope scope;
  ghz_scope_begin(&scope);
  for (size_t f = 0; f < file->layout->field_count && !scope.has_failed; f++) {
    const hid_t *dataset = file->dataset[f];
    for (int d = 0; d < DERIVATIVES; d++, samples += 2 * modes * count) {
      write_part(&scope, dataset[d], modes, first, count, samples);
    }
    if (dataset[TRUNCATION]) {
      write_part(&scope, dataset[TRUNCATION], 0, first, count, truncation + f * count);
    }
  }
  return ghz_scope_end_writing(&scope, file->path, error);
}

ghz_status ghz_samples_close(ghz_samples_file *file, ghz_status status, ghz_error *error)
{
  if (!file) { return status; }
  ghz_scope scope;
  ghz_scope_begin(&scope);
  for (size_t i = 0; i < PARTS * file->layout->field_count; i++) {
    const hid_t dataset = file->dataset[i / PARTS][i % PARTS];
    if (dataset > 0) { ghz_check(&scope, H5Dclose(dataset)); }
  }
  if (file->id > 0) { ghz_check(&scope, H5Fclose(file->id)); }
  const ghz_status closed =
      ghz_scope_end_writing(&scope, file->path, status == GHZ_OK ? error : NULL);
  if (status == GHZ_OK) { status = closed; }
  if (status == GHZ_OK) {
    status = ghz_output_publish(file->draft.text, file->path, file->overwrites, error);
  }
  if (status != GHZ_OK && file->has_draft) { unlink(file->draft.text); }
  free(file);
  return status;
}
