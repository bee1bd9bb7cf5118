#include "archive/layout.h"

#include "archive/checksum.h"
#include "orbit/tasks.h"

#include <string.h>

static const ghz_stored_column summary_labels[] = {
    {"status/failed",
     "1 if the orbit failed: its numbers are then NaN, and it has no modes; else 0", GHZ_PER_ORBIT,
     GHZ_HOLDS_FLAG, 1, sizeof(int32_t)},
    {"status/message", "why the orbit failed; else empty", GHZ_PER_ORBIT, GHZ_HOLDS_MESSAGE, 1,
     GHZ_MESSAGE_BYTES},
    {"checksums/summary", "CRC-32 of the orbit's rows in the datasets that `covers` names",
     GHZ_PER_ORBIT, GHZ_HOLDS_CHECKSUM, 1, sizeof(uint32_t)},
};

static const ghz_stored_column multipole_labels[] = {
    {"checksums/l_modes", "CRC-32 of this l's row in the datasets that `covers` names", GHZ_PER_L,
     GHZ_HOLDS_CHECKSUM, 1, sizeof(uint32_t)},
    {"checksums/multipole", "CRC-32 of all this l's rows in the datasets that `covers` names",
     GHZ_PER_L, GHZ_HOLDS_CHECKSUM, 1, sizeof(uint32_t)},
};

static void add(ghz_layout *layout, ghz_stored_column column)
{
  layout->column[layout->count++] = column;
  layout->row_bytes[column.extent] += column.row_bytes;
}

static void add_extents(ghz_layout *layout, ghz_extent first, ghz_extent last)
{
  const ghz_column *column = NULL;
  for (int i = 0; (column = ghz_column_at(i)); i++) {
    if (column->extent < first || column->extent > last) { continue; }
    if (!ghz_column_exists(column, &layout->options) || column->since) { continue; }
    add(layout,
        (ghz_stored_column){column->name, column->description, column->extent,
                            column->is_complex ? GHZ_HOLDS_COMPLEX : GHZ_HOLDS_REAL, column->width,
                            sizeof(double) * column->width * (column->is_complex ? 2 : 1)});
  }
}

void ghz_layout_make(const ghz_options *options, ghz_layout *layout)
{
  *layout = (ghz_layout){.options = *options};
  add_extents(layout, GHZ_PER_ORBIT, GHZ_PER_PANEL);
  for (size_t i = 0; i < sizeof summary_labels / sizeof *summary_labels; i++) {
    add(layout, summary_labels[i]);
  }
  layout->summary_end = layout->count;
  add_extents(layout, GHZ_PER_L, GHZ_PER_L);
  add(layout, multipole_labels[0]);
  layout->head_end = layout->count;
  add_extents(layout, GHZ_PER_MODE, GHZ_EXTENTS - 1);
  add(layout, multipole_labels[1]);
}

uint32_t ghz_layout_fingerprint(const ghz_layout *layout)
{
  uint32_t crc = 0;
  for (int c = 0; c < layout->count; c++) {
    const ghz_stored_column *column = &layout->column[c];
    const size_t form[] = {column->extent, column->row_bytes};
    crc = ghz_checksum(ghz_checksum(crc, column->name, strlen(column->name)), form, sizeof form);
  }
  return crc;
}

const char *ghz_extent_name(int extent)
{
  static const char *const names[GHZ_EXTENTS] = {
      [GHZ_PER_ORBIT] = "orbit", [GHZ_PER_PANEL] = "panel", [GHZ_PER_L] = "l",
      [GHZ_PER_MODE] = "mode",   [GHZ_PER_TERM] = "term",   [GHZ_PER_EVEN_TERM] = "even_term",
      [GHZ_PER_BLOCK] = "block",
  };
  return names[extent];
}

ghz_rows ghz_rows_of_record(ghz_shape shape, int l) { return ghz_spacetime_of(0)->rows(shape, l); }

void ghz_rows_add(ghz_rows *sum, const ghz_rows *rows)
{
  for (int extent = 0; extent < GHZ_EXTENTS; extent++) { sum->of[extent] += rows->of[extent]; }
}

ghz_rows ghz_rows_before(ghz_shape shape, int l)
{
  ghz_rows sum = {0};
  for (int earlier = GHZ_SUMMARY; earlier < l; earlier++) {
    const ghz_rows rows = ghz_rows_of_record(shape, earlier);
    ghz_rows_add(&sum, &rows);
  }
  return sum;
}

size_t ghz_rows_bytes(const ghz_layout *layout, const ghz_rows *rows)
{
  size_t bytes = 0;
  for (int extent = 0; extent < GHZ_EXTENTS; extent++) {
    bytes += rows->of[extent] * layout->row_bytes[extent];
  }
  return bytes;
}

void ghz_parts_measure(const ghz_layout *layout, ghz_shape shape, int l, ghz_parts *parts)
{
  const ghz_rows rows = ghz_rows_of_record(shape, l);
  parts->begin = l == GHZ_SUMMARY ? 0 : layout->summary_end;
  parts->end = l == GHZ_SUMMARY ? layout->summary_end : layout->count;
  for (int c = parts->begin; c < parts->end; c++) {
    parts->part[c].iov_len = rows.of[layout->column[c].extent] * layout->column[c].row_bytes;
  }
}

ghz_status ghz_parts_allocate(const ghz_layout *layout, ghz_shape shape, int l, bool is_head,
                              ghz_buffer *record, ghz_labels *labels, ghz_parts *parts,
                              ghz_error *error)
{
  ghz_parts_measure(layout, shape, l, parts);
  if (is_head) { parts->end = layout->head_end; }
  const ghz_rows rows = is_head ? (ghz_rows){.of[GHZ_PER_L] = 1} : ghz_rows_of_record(shape, l);
  GHZ_TRY(ghz_buffer_resize(record, ghz_record_length(&layout->options, rows), error));
  const ghz_view view = ghz_record_view(&layout->options, rows, record->data, record->count);
  uint32_t *checksum = labels->checksum;
  for (int c = parts->begin; c < parts->end; c++) {
    struct iovec *part = &parts->part[c];
    switch (layout->column[c].holds) {
    case GHZ_HOLDS_FLAG: part->iov_base = &labels->has_failed; break;
    case GHZ_HOLDS_MESSAGE: part->iov_base = labels->message; break;
    case GHZ_HOLDS_CHECKSUM: part->iov_base = checksum++; break;
    default: part->iov_base = view.column[ghz_column_named(layout->column[c].name)];
    }
  }
  return GHZ_OK;
}

/* Stores each checksum, or compares it. Parts that touch are summed at one go, which is faster. */
static bool visit_checksums(const ghz_layout *layout, const ghz_parts *parts, bool stores)
{
  uint32_t crc = 0;
  const char *run = NULL;
  size_t bytes = 0;
  for (int c = parts->begin; c < parts->end; c++) {
    const struct iovec *part = &parts->part[c];
    const bool is_checksum = layout->column[c].holds == GHZ_HOLDS_CHECKSUM;
    if (is_checksum || bytes == 0 || run + bytes != part->iov_base) {
      crc = ghz_checksum(crc, run, bytes);
      run = part->iov_base;
      bytes = 0;
    }
    if (!is_checksum) {
      bytes += part->iov_len;
    } else if (stores) {
      memcpy(part->iov_base, &crc, sizeof crc);
    } else if (memcmp(part->iov_base, &crc, sizeof crc) != 0) {
      return false;
    }
  }
  return true;
}

void ghz_parts_seal(const ghz_layout *layout, const ghz_parts *parts)
{
  visit_checksums(layout, parts, true);
}

bool ghz_parts_are_sound(const ghz_layout *layout, const ghz_parts *parts)
{
  return visit_checksums(layout, parts, false);
}
