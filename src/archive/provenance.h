/* What a file says of itself: its format, its parameters, and the software that made it. */
#ifndef GHZ_ARCHIVE_PROVENANCE_H
#define GHZ_ARCHIVE_PROVENANCE_H

#include "archive/objects.h"

enum { GHZ_FORMAT_VERSION = 1 };
#define GHZ_ARCHIVE_FORMAT "ghz archive"
#define GHZ_EXPORT_FORMAT "ghz samples"

void ghz_provenance_write(ghz_scope *scope, hid_t file, const char *format,
                          const ghz_options *options);

/* GHZ_ERROR_INPUT if the file is no archive, or has a newer format. */
ghz_status ghz_provenance_read(hid_t file, const char *path, ghz_options *options,
                               ghz_error *error);

#endif
