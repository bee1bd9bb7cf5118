#include "archive/index.h"

#include "archive/attributes.h"
#include "archive/checksum.h"
#include "archive/objects.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHAPES "index/shape"
enum { SHAPE_WIDTH = 3, ORBITS_MOST = 1 << 26 };

size_t ghz_index_bytes(size_t orbits)
{
  return (orbits + 1) * (sizeof(ghz_shape) + GHZ_EXTENTS * sizeof(int64_t));
}

ghz_index_name ghz_index_of(int extent)
{
  ghz_index_name name;
  snprintf(name.text, sizeof name.text, "index/%s", ghz_extent_name(extent));
  return name;
}

static int64_t checksum_of(const ghz_catalogue *catalogue)
{
  uint32_t crc = 0;
  for (size_t i = 0; i < catalogue->count; i++) {
    crc = ghz_checksum(crc, &catalogue->entry[i].r0, sizeof(double));
    crc = ghz_checksum(crc, &catalogue->entry[i].shape, SHAPE_WIDTH * sizeof(int));
  }
  return crc;
}

static void store(ghz_scope *scope, hid_t file, const ghz_catalogue *catalogue, ghz_rows *first,
                  ghz_shape *shapes, int64_t *offsets)
{
  const size_t count = catalogue->count;
  for (size_t i = 0; i < count; i++) {
    memcpy((int *)shapes + 3 * i, &catalogue->entry[i].shape, 3 * sizeof(int));
  }
  ghz_dataset_store(
      scope, file, SHAPES, H5T_NATIVE_INT, count, SHAPE_WIDTH,
      "each orbit's lmax (-1 if it failed), radial panels, and Chebyshev terms in all "
      "its panels",
      shapes);
  first[count] = ghz_catalogue_rows(catalogue, first);
  for (int extent = 0; extent < GHZ_PER_BLOCK; extent++) {
    for (size_t i = 0; i <= count; i++) { offsets[i] = (int64_t)first[i].of[extent]; }
    ghz_dataset_store(scope, file, ghz_index_of(extent).text, H5T_NATIVE_INT64, count + 1, 0,
                      "orbit i has the rows from this[i] up to this[i + 1], in each dataset whose "
                      "`index` names this one",
                      offsets);
  }
  const hid_t group = ghz_keep(scope, H5Gopen2(file, "index", H5P_DEFAULT));
  ghz_write_attribute(scope, group, "checksum", H5T_NATIVE_INT64,
                      &(int64_t){checksum_of(catalogue)});
}

ghz_status ghz_index_write(hid_t file, const char *path, const ghz_catalogue *catalogue,
                           ghz_error *error)
{
  ghz_rows *first = calloc(catalogue->count + 1, sizeof *first);
  ghz_shape *shapes = calloc(catalogue->count + 1, sizeof *shapes);
  int64_t *offsets = calloc(catalogue->count + 1, sizeof *offsets);
  ghz_scope scope;
  ghz_scope_begin(&scope);
  ghz_require(&scope, first && shapes && offsets, "out of memory");
  if (first && shapes && offsets) { store(&scope, file, catalogue, first, shapes, offsets); }
  free(first);
  free(shapes);
  free(offsets);
  return ghz_scope_end_writing(&scope, path, error);
}

static size_t elements_of(ghz_scope *scope, hid_t dataset)
{
  const hid_t space = ghz_keep(scope, H5Dget_space(dataset));
  const hid_t elements = ghz_check(scope, H5Sget_simple_extent_npoints(space));
  return elements > 0 ? (size_t)elements : 0;
}

static bool load(ghz_scope *scope, hid_t file, const char *name, hid_t type, size_t elements,
                 void *data)
{
  const hid_t dataset = ghz_keep(scope, H5Dopen2(file, name, H5P_DEFAULT));
  return ghz_require(scope, elements_of(scope, dataset) == elements,
                     "its index has a wrong size") &&
         ghz_check(scope, H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data)) >= 0;
}

static bool is_possible(ghz_shape shape)
{
  return shape.lmax >= -1 && shape.lmax <= GHZ_LMAX_MOST && shape.panels >= 0 && shape.terms >= 0;
}

static void load_all(ghz_scope *scope, hid_t file, ghz_index *index, ghz_shape *shapes,
                     int64_t *offsets)
{
  const size_t count = index->catalogue.count;
  load(scope, file, ghz_column_at(0)->name, H5T_NATIVE_DOUBLE, count, index->radii);
  load(scope, file, SHAPES, H5T_NATIVE_INT, count * SHAPE_WIDTH, shapes);
  bool is_sound = true;
  for (size_t i = 0; i < count; i++) {
    const int *row = (int *)shapes + 3 * i;
    const ghz_shape shape = {row[0], row[1], row[2]};
    index->catalogue.entry[i] =
        (ghz_entry){.r0 = index->radii[i], .shape = shape, .place.offset = i};
    is_sound &= is_possible(shape);
  }
  const hid_t group = ghz_keep(scope, H5Gopen2(file, "index", H5P_DEFAULT));
  is_sound &= ghz_read_integer(scope, group, "checksum") == checksum_of(&index->catalogue);
  if (!ghz_require(scope, is_sound, "its radii or shapes fail their checksum")) { return; }
  index->first[count] = ghz_catalogue_rows(&index->catalogue, index->first);
  for (int extent = 0; extent < GHZ_PER_BLOCK; extent++) {
    load(scope, file, ghz_index_of(extent).text, H5T_NATIVE_INT64, count + 1, offsets);
    for (size_t i = 0; i <= count; i++) {
      is_sound &= offsets[i] == (int64_t)index->first[i].of[extent];
    }
  }
  ghz_require(scope, is_sound, "its index disagrees with its shapes");
}

ghz_status ghz_index_read(hid_t file, const char *path, ghz_index *index, ghz_error *error)
{
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const size_t count =
      elements_of(&scope, ghz_keep(&scope, H5Dopen2(file, SHAPES, H5P_DEFAULT))) / SHAPE_WIDTH;
  ghz_require(&scope, count > 0 && count <= ORBITS_MOST, "its index has a wrong size");
  GHZ_TRY(ghz_scope_end_reading(&scope, path, error));

  GHZ_TRY(ghz_catalogue_resize(&index->catalogue, count, error));
  index->radii = calloc(count + 1, sizeof *index->radii);
  index->first = calloc(count + 1, sizeof *index->first);
  ghz_shape *shapes = calloc(count + 1, sizeof *shapes);
  int64_t *offsets = calloc(count + 1, sizeof *offsets);
  const bool has_memory = index->radii && index->first && shapes && offsets;
  ghz_scope_begin(&scope);
  if (has_memory) { load_all(&scope, file, index, shapes, offsets); }
  free(shapes);
  free(offsets);
  GHZ_TRY(ghz_scope_end_reading(&scope, path, error));
  return has_memory ? GHZ_OK : GHZ_OUT_OF_MEMORY(error);
}

void ghz_index_release(ghz_index *index)
{
  ghz_catalogue_release(&index->catalogue);
  free(index->radii);
  free(index->first);
  *index = (ghz_index){0};
}
