/* The archive as an HDF5 file: one that is open, and a draft of a new one. */
#ifndef GHZ_ARCHIVE_HDF5_ARCHIVE_H
#define GHZ_ARCHIVE_HDF5_ARCHIVE_H

#include "archive/files.h"
#include "archive/hdf5/objects.h"
#include "archive/sharing.h"
#include "farm/team.h"

struct ghz_archive {
  ghz_path path;
  hid_t file;
  int format;
  ghz_layout layout; /* the file's own */
  ghz_catalogue catalogue;
  double *spins, *radii;
  ghz_rows *first; /* the first row of each orbit, and then the number of rows */

  /* An HDF5 call costs as much as copying many kilobytes, so short reads go through a window. */
  struct ghz_window_on_rows {
    hid_t dataset; /* 0 until it is first needed */
    size_t first, count;
    char *rows;
  } windows[GHZ_COLUMNS_MOST];
  ghz_buffer packed;
};

/* The path of an extent's dataset in /index. */
typedef struct {
  char text[32];
} ghz_index_name;
ghz_index_name ghz_index_of(int extent);
int64_t ghz_index_checksum(const ghz_catalogue *catalogue, int format);

/* Reads and verifies a record, or just its head. `cause` is set by a summary. */
ghz_status ghz_archive_read_record(ghz_archive *archive, size_t orbit, int block, bool is_head,
                                   ghz_buffer *record, ghz_error *cause, ghz_error *error);

/* GHZ_ERROR_NUMERICAL, with their number and the first cause, if any orbits of the archive failed.
 * The catalogue is its own. */
ghz_status ghz_archive_report_failures(const char *path, const ghz_catalogue *catalogue,
                                       ghz_error *error);

/* A draft with everything but its records' numbers. One rank makes it, so that the ranks together
 * have only to write numbers into space that is already theirs. */
ghz_status ghz_skeleton_create(const char *path, const ghz_layout *layout,
                               const ghz_catalogue *catalogue, ghz_error *error);

/* Copies into a draft whatever a user has added to the archive. */
ghz_status ghz_additions_copy(const ghz_archive *archive, const char *path, ghz_error *error);

/* How the numbers get into a draft. */
typedef struct {
  int writers;        /* evenly spread over the ranks; one alone uses no MPI-IO */
  bool is_collective; /* even in the short columns */
} ghz_writing;

/* For rank 0, before computing: creates the draft through MPI-IO, since only then do hints on its
 * stripes count, and finds how it can be written. `bytes` is about its size. */
ghz_writing ghz_draft_try(const ghz_team *team, const char *path, double bytes, MPI_Info hints);

/* Set the first group. All that follows is collective. A failure of a
 * parallel write is GHZ_ERROR_MPI, since HDF5 may then skip steps in which the other ranks wait. */
typedef struct {
  const ghz_team *team;
  const ghz_layout *layout;
  ghz_writing writing;
  MPI_Info hints;
  ghz_path path;

  MPI_Comm comm; /* of the writers */
  ghz_scope scope;
  hid_t dataset[GHZ_COLUMNS_MOST], collective;
} ghz_draft;

/* Close it even after a failure, and pass on the status so far. */
ghz_status ghz_draft_open(ghz_draft *draft, ghz_error *error);
ghz_status ghz_draft_close(ghz_draft *draft, ghz_status status, ghz_error *error);

typedef struct {
  ghz_rows begin, end;
} ghz_row_range;

/* The ranks write `all` these rows, and this rank its `own`, from one array for each column. */
ghz_status ghz_draft_write(ghz_draft *draft, ghz_row_range all, ghz_row_range own,
                           char *const *columns, ghz_error *error);

#endif
