#include "archive/skeleton.h"

#include "archive/attributes.h"
#include "archive/index.h"
#include "archive/provenance.h"

#include <stdio.h>

/* Names the datasets under the checksum of column `last`, in order, for other programs' sake. */
static void write_covers(ghz_scope *scope, hid_t dataset, const ghz_layout *layout, int last)
{
  char names[GHZ_COLUMNS_MOST * 64] = "";
  size_t used = 0;
  for (int c = last < layout->summary_end ? 0 : layout->summary_end; c < last; c++) {
    if (layout->column[c].holds == GHZ_HOLDS_CHECKSUM) { continue; }
    used += snprintf(names + used, sizeof names - used, "%s%.62s", used ? " " : "",
                     layout->column[c].name);
  }
  ghz_write_text(scope, dataset, "covers", names);
}

static void create_column(ghz_scope *outer, hid_t file, const ghz_layout *layout, int c,
                          const ghz_rows *rows)
{
  const ghz_stored_column *column = &layout->column[c];
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t dataset = ghz_dataset_create(
      &scope, file, column->name, ghz_element_type(&scope, column->holds), rows->of[column->extent],
      column->width > 1 ? column->width : 0, column->description);
  ghz_write_text(&scope, dataset, "index", ghz_index_of(column->extent).text);
  if (column->holds == GHZ_HOLDS_CHECKSUM) { write_covers(&scope, dataset, layout, c); }
  ghz_scope_end_within(&scope, outer);
}

ghz_status ghz_skeleton_create(const char *path, const ghz_layout *layout,
                               const ghz_catalogue *catalogue, ghz_error *error)
{
  const ghz_rows rows = ghz_catalogue_rows(catalogue, NULL);
  GHZ_TRY(ghz_draft_create(path, layout->count + GHZ_INDEX_DATASETS,
                           ghz_rows_bytes(layout, &rows) + ghz_index_bytes(catalogue->count),
                           error));
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t file = ghz_keep(&scope, H5Fopen(path, H5F_ACC_RDWR, ghz_file_access(&scope)));
  ghz_provenance_write(&scope, file, GHZ_ARCHIVE_FORMAT, &layout->options);
  const ghz_status status = ghz_index_write(file, path, catalogue, error);
  for (int c = 0; c < layout->count; c++) { create_column(&scope, file, layout, c, &rows); }
  GHZ_TRY(ghz_scope_end_writing(&scope, path, error));
  return status;
}
