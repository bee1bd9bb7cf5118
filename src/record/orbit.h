/* An orbit's records in memory: the public ghz_orbit. */
#ifndef GHZ_RECORD_ORBIT_H
#define GHZ_RECORD_ORBIT_H

#include "record/layout.h"
#include "support/buffer.h"

struct ghz_orbit {
  ghz_options options;
  ghz_shape shape;
  bool has_sums; /* false if only one l was computed */
  ghz_buffer summary;
  ghz_buffer multipoles[GHZ_LMAX_MOST + 1]; /* each the whole record, its head alone, or empty */
  char warning[512];
};

/* An orbit with empty records. Fill them, then call ghz_orbit_seal. */
ghz_status ghz_orbit_create(const ghz_options *options, ghz_shape shape, ghz_orbit **orbit,
                            ghz_error *error);

/* Verifies that the summary agrees with the shape, and derives the warning. */
ghz_status ghz_orbit_seal(ghz_orbit *orbit, ghz_error *error);

/* The record l, which may be GHZ_SUMMARY. */
ghz_view ghz_orbit_view(const ghz_orbit *orbit, int l);

/* Fails, saying what the orbit does hold, unless it has the whole record of this mode. */
ghz_status ghz_orbit_require_mode(const ghz_orbit *orbit, int l, int m, ghz_error *error);

#endif
