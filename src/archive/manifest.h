/* A checkpoint's manifest: lines of text that say what its journals hold. */
#ifndef GHZ_ARCHIVE_MANIFEST_H
#define GHZ_ARCHIVE_MANIFEST_H

#include "archive/layout.h"

/* The file appears whole or not at all, by way of `draft`. */
ghz_status ghz_manifest_write(const char *path, const char *draft, const ghz_layout *layout,
                              bool replaces, ghz_error *error);

/* Refuses a manifest of another layout, calling its sweep `name`. */
ghz_status ghz_manifest_read(const char *path, const char *name, const ghz_layout *layout,
                             bool *replaces, ghz_error *error);

#endif
