/* The pieces from which archives and exports are built. Failures go to the scope. */
#ifndef GHZ_ARCHIVE_OBJECTS_H
#define GHZ_ARCHIVE_OBJECTS_H

#include "archive/scope.h"

/* These belong to the scope. */
hid_t ghz_file_access(ghz_scope *scope);
hid_t ghz_element_type(ghz_scope *scope, ghz_holds holds);

/* Creates an empty HDF5 file with room reserved for so many datasets and bytes. HDF5 cannot recover
 * from a full disk, so it must never meet one. */
ghz_status ghz_draft_create(const char *path, size_t datasets, size_t bytes, ghz_error *error);

/* Creates whichever are missing of "a" and "a/b", given "a/b/c". */
void ghz_create_groups_above(ghz_scope *scope, hid_t file, const char *name);

/* Creates a dataset of `rows`, or rows by `width` if that is not 0, and any groups above it. */
hid_t ghz_dataset_create(ghz_scope *scope, hid_t file, const char *name, hid_t type, size_t rows,
                         size_t width, const char *description);

/* Creates and fills one. */
void ghz_dataset_store(ghz_scope *scope, hid_t file, const char *name, hid_t type, size_t rows,
                       size_t width, const char *description, const void *data);

/* Selects `count` rows from `first`, in the file and in a packed buffer. */
typedef struct {
  hid_t memory, file;
} ghz_selection;
ghz_selection ghz_select_rows(ghz_scope *scope, hid_t dataset, size_t first, size_t count);

#endif
