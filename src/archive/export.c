/* Fields sampled on a user's radii, written one mode at a time. */
#include "archive/attributes.h"
#include "archive/files.h"
#include "archive/provenance.h"
#include "spacetime/orbit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DERIVATIVES = 3, MODES_MOST = (GHZ_LMAX_MOST + 1) * (GHZ_LMAX_MOST + 2) / 2 };

typedef struct {
  const ghz_orbit *orbit;
  size_t field_count, count, modes;
  const char *const *fields;
  const double *r;
  ghz_path draft;
  int l[MODES_MOST], m[MODES_MOST];
  ghz_buffer samples, row;
} exporter;

static ghz_status sample(exporter *self, const char *field, size_t mode, ghz_error *error)
{
  return ghz_orbit_sample(self->orbit, field, self->l[mode], self->m[mode], self->count, self->r,
                          self->samples.data, error);
}

static void write_row(ghz_scope *outer, exporter *self, hid_t dataset, hid_t type, size_t mode,
                      int derivative)
{
  for (size_t i = 0; i < self->count; i++) {
    memcpy(self->row.data + 2 * i, self->samples.data + 2 * (DERIVATIVES * i + derivative),
           2 * sizeof(double));
  }
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const ghz_selection row = ghz_select_rows(&scope, dataset, mode, 1);
  ghz_check(&scope, H5Dwrite(dataset, type, row.memory, row.file, H5P_DEFAULT, self->row.data));
  ghz_scope_end_within(&scope, outer);
}

static ghz_status write_field(ghz_scope *outer, exporter *self, hid_t file, const char *field,
                              ghz_error *error)
{
  static const char *const names[DERIVATIVES] = {"value", "d1", "d2"};
  static const char *const meanings[DERIVATIVES] = {"the mode", "d/dr of the mode",
                                                    "d^2/dr^2 of the mode"};
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t type = ghz_element_type(&scope, GHZ_HOLDS_COMPLEX);
  hid_t dataset[DERIVATIVES];
  for (int d = 0; d < DERIVATIVES; d++) {
    char name[128], description[256];
    snprintf(name, sizeof name, "%s/%s", field, names[d]);
    snprintf(description, sizeof description, "[i, j]: %s (l[i], m[i]) of %s, at r[j]", meanings[d],
             field);
    dataset[d] =
        ghz_dataset_create(&scope, file, name, type, self->modes, self->count, description);
  }
  ghz_status status = GHZ_OK;
  for (size_t mode = 0; mode < self->modes && status == GHZ_OK && !scope.has_failed; mode++) {
    status = sample(self, field, mode, error);
    for (int d = 0; d < DERIVATIVES && status == GHZ_OK; d++) {
      write_row(&scope, self, dataset[d], type, mode, d);
    }
  }
  ghz_scope_end_within(&scope, outer);
  return status;
}

static ghz_status fill_draft(exporter *self, ghz_error *error)
{
  double r0 = 0;
  GHZ_TRY(ghz_orbit_value(self->orbit, "r0", &r0, NULL, error));
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t file =
      ghz_keep(&scope, H5Fopen(self->draft.text, H5F_ACC_RDWR, ghz_file_access(&scope)));
  ghz_provenance_write(&scope, file, GHZ_EXPORT_FORMAT, &self->orbit->options);
  ghz_write_attribute(&scope, file, "r0", H5T_NATIVE_DOUBLE, &r0);
  ghz_dataset_store(&scope, file, "r", H5T_NATIVE_DOUBLE, self->count, 0, "the radii", self->r);
  ghz_dataset_store(&scope, file, "l", H5T_NATIVE_INT, self->modes, 0, "each mode's l", self->l);
  ghz_dataset_store(&scope, file, "m", H5T_NATIVE_INT, self->modes, 0, "each mode's m", self->m);
  ghz_status status = GHZ_OK;
  for (size_t f = 0; f < self->field_count && status == GHZ_OK; f++) {
    const bool is_repeated = ghz_check(&scope, H5Lexists(file, self->fields[f], H5P_DEFAULT)) != 0;
    if (!is_repeated) { status = write_field(&scope, self, file, self->fields[f], error); }
  }
  GHZ_TRY(ghz_scope_end_writing(&scope, self->draft.text, error));
  return status;
}

/* Finds any fault in the request before a file is made. */
static ghz_status prepare(exporter *self, ghz_error *error)
{
  for (int l = 0; l <= self->orbit->shape.lmax; l++) {
    for (int m = 0; m <= l && ghz_orbit_has_mode(self->orbit, l, m); m++) {
      self->l[self->modes] = l;
      self->m[self->modes++] = m;
    }
  }
  if (self->modes == 0 || self->field_count == 0 || self->count == 0) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "an export needs a mode, a field and a radius");
  }
  GHZ_TRY(ghz_buffer_resize(&self->samples, 2 * DERIVATIVES * self->count, error));
  GHZ_TRY(ghz_buffer_resize(&self->row, 2 * self->count, error));
  for (size_t f = 0; f < self->field_count; f++) {
    GHZ_TRY(sample(self, self->fields[f], self->modes - 1, error));
  }
  return GHZ_OK;
}

static ghz_status write_file(exporter *self, const char *path, bool overwrites, ghz_error *error)
{
  bool exists = false;
  GHZ_TRY(ghz_output_check(path, overwrites, &exists, error));
  GHZ_TRY(prepare(self, error));
  const size_t bytes =
      (self->field_count * self->modes * self->samples.count + self->count + self->modes) *
      sizeof(double);
  GHZ_TRY(ghz_output_check_room(path, (double)bytes, error));
  GHZ_TRY(ghz_path_format(&self->draft, error, "%s.draft-%ld", path, (long)getpid()));
  unlink(self->draft.text); /* a killed export may have had this process's number */
  GHZ_TRY(ghz_draft_create(self->draft.text, DERIVATIVES * (self->field_count + 1), bytes, error));
  ghz_status status = fill_draft(self, error);
  if (status == GHZ_OK) { status = ghz_output_publish(self->draft.text, path, overwrites, error); }
  if (status != GHZ_OK) { unlink(self->draft.text); }
  return status;
}

ghz_status ghz_orbit_export(const ghz_orbit *orbit, size_t field_count, const char *const *fields,
                            size_t count, const double *r, const char *path, int overwrite,
                            ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && fields && r);
  for (size_t f = 0; f < field_count; f++) { GHZ_REQUIRE(error, fields[f]); }
  exporter *self = calloc(1, sizeof *self);
  if (!self) { return GHZ_OUT_OF_MEMORY(error); }
  self->orbit = orbit;
  self->field_count = field_count;
  self->fields = fields;
  self->count = count;
  self->r = r;
  const ghz_status status = write_file(self, path, overwrite != 0, error);
  ghz_buffer_release(&self->samples);
  ghz_buffer_release(&self->row);
  free(self);
  return status;
}
