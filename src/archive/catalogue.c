#include "archive/catalogue.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(ghz_entry) == 48, "an entry has no padding");

ghz_status ghz_catalogue_resize(ghz_catalogue *catalogue, size_t count, ghz_error *error)
{
  if (count > catalogue->capacity) {
    const size_t capacity = count + count / 2;
    ghz_entry *entry = realloc(catalogue->entry, capacity * sizeof *entry);
    if (!entry) { return GHZ_OUT_OF_MEMORY(error); }
    catalogue->entry = entry;
    catalogue->capacity = capacity;
  }
  catalogue->count = count;
  return GHZ_OK;
}

ghz_status ghz_catalogue_add(ghz_catalogue *catalogue, const ghz_entry *entry, ghz_error *error)
{
  GHZ_TRY(ghz_catalogue_resize(catalogue, catalogue->count + 1, error));
  catalogue->entry[catalogue->count - 1] = *entry;
  return GHZ_OK;
}

void ghz_catalogue_release(ghz_catalogue *catalogue)
{
  free(catalogue->entry);
  *catalogue = (ghz_catalogue){0};
}

/* A total order, so that every rank sorts alike. */
static int compare(const void *left, const void *right)
{
  const ghz_entry *a = left, *b = right;
  if (a->r0 != b->r0) { return a->r0 < b->r0 ? -1 : 1; }
  const int failure = ghz_shape_is_failed(a->shape) - ghz_shape_is_failed(b->shape);
  return failure ? failure : memcmp(&a->place, &b->place, sizeof a->place);
}

void ghz_catalogue_sort(ghz_catalogue *catalogue)
{
  if (catalogue->count == 0) { return; }
  ghz_entry *entry = catalogue->entry;
  qsort(entry, catalogue->count, sizeof *entry, compare);
  size_t kept = 1;
  for (size_t i = 1; i < catalogue->count; i++) {
    if (entry[i].r0 != entry[kept - 1].r0) { entry[kept++] = entry[i]; }
  }
  catalogue->count = kept;
}

ghz_rows ghz_catalogue_rows(const ghz_catalogue *catalogue, ghz_rows *first)
{
  ghz_rows sum = {0};
  for (size_t i = 0; i < catalogue->count; i++) {
    const ghz_shape shape = catalogue->entry[i].shape;
    const ghz_rows rows = ghz_rows_before(shape, shape.lmax + 1);
    if (first) { first[i] = sum; }
    ghz_rows_add(&sum, &rows);
  }
  return sum;
}
