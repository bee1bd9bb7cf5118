#include "record/layout.h"

#include <string.h>

bool ghz_column_exists(const ghz_column *column, const ghz_options *options)
{
  return (!column->needs.tube || options->scheme == GHZ_SCHEME_GHZ) &&
         (!column->needs.fields || options->fields == GHZ_FIELDS_ALL) &&
         options->order >= column->needs.order;
}

size_t ghz_extent_rows(ghz_extent extent, ghz_shape shape, int l)
{
  if (l == GHZ_SUMMARY) {
    return extent == GHZ_PER_ORBIT ? 1 : extent == GHZ_PER_PANEL ? (size_t)shape.panels : 0;
  }
  switch (extent) {
  case GHZ_PER_L: return 1;
  case GHZ_PER_MODE: return (size_t)l + 1;
  case GHZ_PER_TERM: return ((size_t)l + 1) * (size_t)shape.terms;
  case GHZ_PER_EVEN_TERM: return ((size_t)l / 2 + 1) * (size_t)shape.terms;
  default: return 0;
  }
}

size_t ghz_column_length(const ghz_column *column, const ghz_options *options, ghz_shape shape,
                         int l)
{
  if (!ghz_column_exists(column, options)) { return 0; }
  const size_t row = (size_t)column->width * (column->is_complex ? 2 : 1);
  return row * ghz_extent_rows(column->extent, shape, l);
}

size_t ghz_record_length(const ghz_options *options, ghz_shape shape, int l)
{
  size_t length = 0;
  for (int i = 0; i < GHZ_COLUMNS; i++) {
    length += ghz_column_length(ghz_column_at(i), options, shape, l);
  }
  return length;
}

size_t ghz_record_head_length(const ghz_options *options)
{
  size_t length = 0;
  for (int i = GHZ_COLUMN_L_MODES; ghz_column_at(i)->extent == GHZ_PER_L; i++) {
    length += ghz_column_length(ghz_column_at(i), options, (ghz_shape){0}, 0);
  }
  return length;
}

ghz_view ghz_record_view(const ghz_options *options, ghz_shape shape, int l, double *record,
                         size_t length)
{
  ghz_view view = {{NULL}};
  size_t used = 0;
  for (int i = 0; i < GHZ_COLUMNS && used < length; i++) {
    const size_t own = ghz_column_length(ghz_column_at(i), options, shape, l);
    if (own > 0 && used + own <= length) { view.column[i] = record + used; }
    used += own;
  }
  return view;
}

double *ghz_series_in(const ghz_view *record, ghz_column_id id, ghz_shape shape, int l, int m,
                      int panel)
{
  const ghz_column *column = ghz_column_at(id);
  const bool even_only = column->extent == GHZ_PER_EVEN_TERM;
  if (even_only && (l + m) % 2) { return NULL; }
  const ptrdiff_t row = (even_only ? m / 2 : m) * shape.panels + panel;
  return record->column[id] + row * (shape.terms / shape.panels) * (column->is_complex ? 2 : 1);
}

const char *ghz_column_leaf(int index) { return strchr(ghz_column_at(index)->name, '/') + 1; }
