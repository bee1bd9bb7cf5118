/* The group /index: the shape of each orbit, and its rows in the datasets of each extent. */
#ifndef GHZ_ARCHIVE_INDEX_H
#define GHZ_ARCHIVE_INDEX_H

#include "archive/catalogue.h"
#include "archive/scope.h"

/* The datasets and bytes that it takes. */
enum { GHZ_INDEX_DATASETS = GHZ_EXTENTS + 1 };
size_t ghz_index_bytes(size_t orbits);

/* The path of an extent's dataset. */
typedef struct {
  char text[32];
} ghz_index_name;
ghz_index_name ghz_index_of(int extent);

ghz_status ghz_index_write(hid_t file, const char *path, const ghz_catalogue *catalogue,
                           ghz_error *error);

/* Starts as {0}. */
typedef struct {
  ghz_catalogue catalogue;
  double *radii;
  ghz_rows *first; /* the first row of each orbit, and then the number of rows */
} ghz_index;

/* Reads and verifies it. Release it even after a failure. */
ghz_status ghz_index_read(hid_t file, const char *path, ghz_index *index, ghz_error *error);
void ghz_index_release(ghz_index *index);

#endif
