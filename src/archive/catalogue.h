/* The list of finished orbits, and where each is kept. It is all that grows with a sweep. */
#ifndef GHZ_ARCHIVE_CATALOGUE_H
#define GHZ_ARCHIVE_CATALOGUE_H

#include "archive/layout.h"

/* A byte of the journal that a rank wrote in some attempt, counted from 1. With attempt 0, it is
 * instead the orbit number `offset` of the input archive number `rank`. */
typedef struct {
  int32_t attempt, rank;
  uint64_t offset;
} ghz_place;

/* It has no padding, since it is written as it is. */
typedef struct {
  double r0;
  ghz_shape shape;
  uint64_t checksum; /* set only in the checkpoint's list of commits */
  ghz_place place;   /* in a journal: that of the places of the summary and of each multipole */
} ghz_entry;

/* Starts as {0}. */
typedef struct {
  ghz_entry *entry;
  size_t count, capacity;
} ghz_catalogue;

ghz_status ghz_catalogue_resize(ghz_catalogue *catalogue, size_t count, ghz_error *error);
ghz_status ghz_catalogue_add(ghz_catalogue *catalogue, const ghz_entry *entry, ghz_error *error);
void ghz_catalogue_release(ghz_catalogue *catalogue);

/* Sorts by radius, and keeps one entry for each: one that did not fail, if there is a choice. */
void ghz_catalogue_sort(ghz_catalogue *catalogue);

/* Returns the rows of all orbits. Fills in the first row of each, unless `first` is NULL. */
ghz_rows ghz_catalogue_rows(const ghz_catalogue *catalogue, ghz_rows *first);

#endif
