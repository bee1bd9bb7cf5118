/* Attributes that hold one value. Failures go to the scope. */
#ifndef GHZ_ARCHIVE_ATTRIBUTES_H
#define GHZ_ARCHIVE_ATTRIBUTES_H

#include "archive/parameters.h"
#include "archive/scope.h"

void ghz_write_attribute(ghz_scope *scope, hid_t object, const char *name, hid_t type,
                         const void *value);
int64_t ghz_read_integer(ghz_scope *scope, hid_t object, const char *name);

/* Text for people, which h5py reads as str. */
void ghz_write_text(ghz_scope *scope, hid_t object, const char *name, const char *text);

/* Text that ghz reads back has a fixed length, since only then do HDF5's checksums cover it. A
 * missing word reads as empty. */
void ghz_write_word(ghz_scope *scope, hid_t object, const char *name, const char *text);
void ghz_read_word(ghz_scope *scope, hid_t object, const char *name, char word[GHZ_VALUE_BYTES]);

#endif
