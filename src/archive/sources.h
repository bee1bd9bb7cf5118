/* Reading a catalogue's records from where they are: in journals, or in other archives. */
#ifndef GHZ_ARCHIVE_SOURCES_H
#define GHZ_ARCHIVE_SOURCES_H

#include "archive/catalogue.h"

/* Files are opened as they are needed, and only so many of each kind at once. */
enum { GHZ_OPEN_MOST = 64 };

/* Starts as {layout, output, inputs}, the rest zero. */
typedef struct {
  const ghz_layout *layout;
  const char *output;        /* whose checkpoint has the journals */
  const char *const *inputs; /* the archives */

  struct {
    ghz_archive *archive;
    int input;
  } archives[GHZ_OPEN_MOST];
  struct {
    int attempt, rank; /* attempt 0 if none is open */
    int file;
  } journals[GHZ_OPEN_MOST];
  ghz_place listed; /* of the entry whose places follow */
  ghz_place places[GHZ_LMAX_MOST + 2];
  ghz_buffer record;
} ghz_sources;

/* Refuses an input of other parameters, and adds its orbits to the catalogue. */
ghz_status ghz_sources_enter(ghz_sources *sources, int input, ghz_catalogue *catalogue,
                             ghz_error *error);

/* Reads and verifies a whole record. */
ghz_status ghz_sources_read(ghz_sources *sources, const ghz_entry *entry, int l,
                            const ghz_parts *parts, ghz_error *error);

/* Verifies all an orbit's records. */
ghz_status ghz_sources_verify(ghz_sources *sources, const ghz_entry *entry, ghz_error *error);

/* GHZ_ERROR_NUMERICAL, with their number and the first cause, if any of the orbits failed. */
ghz_status ghz_sources_report_failures(ghz_sources *sources, const ghz_catalogue *catalogue,
                                       ghz_error *error);

/* Closes the files; they would be opened again if needed. */
void ghz_sources_release(ghz_sources *sources);

#endif
