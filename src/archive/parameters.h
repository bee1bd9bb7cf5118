/* Whether two sets of results belong together. */
#ifndef GHZ_ARCHIVE_PARAMETERS_H
#define GHZ_ARCHIVE_PARAMETERS_H

#include <ghz/ghz.h>

/* Enough for the text of any option's value. */
enum { GHZ_VALUE_BYTES = 64 };

/* GHZ_ERROR_INPUT, naming each option that differs, unless `path` holds what is `wanted`. */
ghz_status ghz_parameters_match(const char *path, const ghz_options *held,
                                const ghz_options *wanted, ghz_error *error);

#endif
