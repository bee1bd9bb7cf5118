/* An open archive, as the rest of this folder and the sweep see it. */
#ifndef GHZ_ARCHIVE_READER_H
#define GHZ_ARCHIVE_READER_H

#include "archive/catalogue.h"

const char *ghz_archive_path(const ghz_archive *archive);
const ghz_layout *ghz_archive_layout(const ghz_archive *archive);
const ghz_catalogue *ghz_archive_catalogue(const ghz_archive *archive);

/* Reads and verifies parts of the record l of an orbit. They must end with a checksum. */
ghz_status ghz_archive_read_parts(ghz_archive *archive, size_t orbit, int l, const ghz_parts *parts,
                                  ghz_error *error);

#endif
