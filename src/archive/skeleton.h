/* An archive with everything but its records' numbers. One rank makes it, so that the ranks
 * together have only to write numbers into space that is already theirs. */
#ifndef GHZ_ARCHIVE_SKELETON_H
#define GHZ_ARCHIVE_SKELETON_H

#include "archive/catalogue.h"

ghz_status ghz_skeleton_create(const char *path, const ghz_layout *layout,
                               const ghz_catalogue *catalogue, ghz_error *error);

#endif
