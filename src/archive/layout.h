/* Records as they are stored: the columns that exist under some options, and among them the status
 * of the orbit and the checksums. A journal holds a record's parts end to end; an archive holds
 * each in the dataset of its column. */
#ifndef GHZ_ARCHIVE_LAYOUT_H
#define GHZ_ARCHIVE_LAYOUT_H

#include "base/buffer.h"
#include "spacetime/record.h"

#include <stdint.h>
#include <sys/uio.h>

enum { GHZ_COLUMNS_MOST = 256, GHZ_MESSAGE_BYTES = 256 };

/* An orbit that failed has a summary of NaNs, and no multipoles. */
#define GHZ_FAILED_SHAPE ((ghz_shape){.lmax = -1})
static inline bool ghz_shape_is_failed(ghz_shape shape) { return shape.lmax < 0; }

typedef enum {
  GHZ_HOLDS_REAL,
  GHZ_HOLDS_COMPLEX,
  GHZ_HOLDS_FLAG,
  GHZ_HOLDS_MESSAGE,
  GHZ_HOLDS_CHECKSUM /* of all the record's earlier parts, other checksums apart */
} ghz_holds;

typedef struct {
  const char *name, *description;
  int extent;
  ghz_holds holds;
  int width;
  size_t row_bytes;
} ghz_stored_column;

typedef struct {
  ghz_options options;
  int count;
  int summary_end, head_end; /* where the summary's columns end, and the multipole's head */
  ghz_stored_column column[GHZ_COLUMNS_MOST];
  size_t row_bytes[GHZ_EXTENTS]; /* of all columns of each extent */
} ghz_layout;

void ghz_layout_make(const ghz_options *options, ghz_layout *layout);

/* Differs between builds that lay out records differently. */
uint32_t ghz_layout_fingerprint(const ghz_layout *layout);

const char *ghz_extent_name(int extent);
ghz_rows ghz_rows_of_record(ghz_shape shape, int l);

/* The rows of an orbit's records before l; with l = lmax + 1, of them all. */
ghz_rows ghz_rows_before(ghz_shape shape, int l);
void ghz_rows_add(ghz_rows *sum, const ghz_rows *rows);
size_t ghz_rows_bytes(const ghz_layout *layout, const ghz_rows *rows);

/* Where the parts of one record are in memory: part[c] for the columns begin <= c < end. */
typedef struct {
  int begin, end;
  struct iovec part[GHZ_COLUMNS_MOST];
} ghz_parts;

/* What is stored with a record, but is no part of its doubles. */
typedef struct {
  int32_t has_failed;
  char message[GHZ_MESSAGE_BYTES];
  uint32_t checksum[2];
} ghz_labels;

/* Sets the range and the lengths, but not the addresses. */
void ghz_parts_measure(const ghz_layout *layout, ghz_shape shape, int l, ghz_parts *parts);

/* Sets the addresses too, to lie in a record and its labels. The record is given the length of the
 * whole, or of the head alone; if it has that length already, its contents are kept. */
ghz_status ghz_parts_allocate(const ghz_layout *layout, ghz_shape shape, int l, bool is_head,
                              ghz_buffer *record, ghz_labels *labels, ghz_parts *parts,
                              ghz_error *error);

void ghz_parts_seal(const ghz_layout *layout, const ghz_parts *parts);
bool ghz_parts_are_sound(const ghz_layout *layout, const ghz_parts *parts);

#endif
