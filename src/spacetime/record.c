#include "spacetime/spacetime.h"

#include <string.h>

int ghz_column_named(const char *name)
{
  int index = GHZ_COLUMNS - 1;
  while (index >= 0 && strcmp(name, ghz_column_at(index)->name) != 0) { index--; }
  return index;
}

bool ghz_column_exists(const ghz_column *column, const ghz_options *options)
{
  return (!column->needs.tube || options->scheme == GHZ_SCHEME_GHZ) &&
         (!column->needs.fields || options->fields == GHZ_FIELDS_ALL) &&
         options->order >= column->needs.order;
}

ghz_rows ghz_rows_holding(ghz_shape shape, int block, size_t ls, size_t modes)
{
  const size_t summary = block == GHZ_SUMMARY, terms = (size_t)shape.terms;
  return (ghz_rows){{summary, summary * (size_t)shape.panels, ls, modes, modes * terms,
                     (modes + 1) / 2 * terms, !summary}};
}

size_t ghz_column_length(const ghz_column *column, const ghz_options *options, const ghz_rows *rows)
{
  if (!ghz_column_exists(column, options)) { return 0; }
  return (size_t)column->width * (column->is_complex ? 2 : 1) * rows->of[column->extent];
}

size_t ghz_record_length(const ghz_options *options, ghz_rows rows)
{
  size_t length = 0;
  for (int i = 0; i < GHZ_COLUMNS; i++) {
    length += ghz_column_length(ghz_column_at(i), options, &rows);
  }
  return length;
}

ghz_view ghz_record_view(const ghz_options *options, ghz_rows rows, double *record, size_t length)
{
  ghz_view view = {.rows = rows};
  size_t used = 0;
  for (int i = 0; i < GHZ_COLUMNS && used < length; i++) {
    const size_t own = ghz_column_length(ghz_column_at(i), options, &rows);
    if (own > 0 && used + own <= length) { view.column[i] = record + used; }
    used += own;
  }
  return view;
}

void ghz_record_label(const ghz_spacetime *spacetime, double spin, double r0, int block,
                      const ghz_view *record)
{
  if (block == GHZ_SUMMARY) {
    *record->column[GHZ_COLUMN_R0] = r0;
    *record->column[GHZ_COLUMN_SPIN] = spin;
    *record->column[GHZ_COLUMN_OMEGA] = ghz_geodesic_of(spin, r0).omega;
  }
  for (size_t row = 0; record->column[GHZ_COLUMN_MODE_M] && row < record->rows.of[GHZ_PER_MODE];
       row++) {
    const ghz_indices mode = spacetime->mode_in((ghz_slot){block, (int)row});
    record->column[GHZ_COLUMN_LAMBDA][row] = mode.l < 2 ? 0 : (mode.l - 1) * (mode.l + 2);
    record->column[GHZ_COLUMN_MODE_L][row] = mode.l;
    record->column[GHZ_COLUMN_MODE_M][row] = mode.m;
  }
}

double *ghz_series_in(const ghz_view *record, ghz_column_id id, ghz_shape shape, int row,
                      bool is_even, int panel)
{
  const ghz_column *column = ghz_column_at(id);
  const bool even_only = column->extent == GHZ_PER_EVEN_TERM;
  if (even_only && !is_even) { return NULL; }
  const ptrdiff_t series = (even_only ? row / 2 : row) * shape.panels + panel;
  return record->column[id] + series * (shape.terms / shape.panels) * (column->is_complex ? 2 : 1);
}

const char *ghz_column_leaf(int index) { return strchr(ghz_column_at(index)->name, '/') + 1; }
