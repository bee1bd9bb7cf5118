/* A run of HDF5 calls, checked together. HDF5 is silent within it. The first failure is kept; later
 * calls, given an invalid identifier, fail harmlessly. */
#ifndef GHZ_ARCHIVE_SCOPE_H
#define GHZ_ARCHIVE_SCOPE_H

#include "archive/layout.h"
#include "base/error.h"

#include <hdf5.h>

typedef struct {
  bool is_silenced, has_failed;
  H5E_auto2_t handler;
  void *handler_data;
  char cause[128];
  int count;
  hid_t id[GHZ_COLUMNS_MOST + 8];
} ghz_scope;

void ghz_scope_begin(ghz_scope *scope);

/* Checks what an HDF5 call returned, and passes it on. */
hid_t ghz_check(ghz_scope *scope, hid_t result);

/* The same for an identifier, which the scope will close. */
hid_t ghz_keep(ghz_scope *scope, hid_t id);

/* Fails the scope unless `holds`. Returns whether the scope is still sound. */
bool ghz_require(ghz_scope *scope, bool holds, const char *cause);

/* Leaves open what it would have closed. */
void ghz_scope_abandon(ghz_scope *scope);

/* Ends a scope that lies within another, to which its failure passes. */
void ghz_scope_end_within(ghz_scope *scope, ghz_scope *outer);

/* Ends a scope that wrote, or read, the file `path`. */
ghz_status ghz_scope_end_writing(ghz_scope *scope, const char *path, ghz_error *error);
ghz_status ghz_scope_end_reading(ghz_scope *scope, const char *path, ghz_error *error);

#endif
