#include "archive/deposit.h"

#include "archive/checkpoint.h"

#include <math.h>
#include <stdio.h>

ghz_status ghz_deposit_open(ghz_deposit *deposit, const ghz_layout *layout, const char *output,
                            int attempt, int rank, ghz_error *error)
{
  *deposit = (ghz_deposit){.layout = layout, .start = {attempt, rank, 0}};
  ghz_path path;
  GHZ_TRY(ghz_journal_path(output, deposit->start, &path, error));
  return ghz_journal_open(path.text, 0, &deposit->journal, error);
}

static ghz_place here(const ghz_deposit *deposit)
{
  ghz_place place = deposit->start;
  place.offset = ghz_journal_length(deposit->journal);
  return place;
}

static ghz_status put(ghz_deposit *deposit, ghz_shape shape, int l, ghz_buffer *record,
                      ghz_labels *labels, ghz_place *place, ghz_error *error)
{
  const size_t length = record->count;
  ghz_parts parts;
  GHZ_TRY(ghz_parts_allocate(deposit->layout, shape, l, false, record, labels, &parts, error));
  if (record->count != length) {
    return GHZ_FAIL(error, GHZ_ERROR_IO, "the record l = %d does not have its columns' length", l);
  }
  ghz_parts_seal(deposit->layout, &parts);
  *place = here(deposit);
  for (int c = parts.begin; c < parts.end; c++) {
    GHZ_TRY(
        ghz_journal_append(deposit->journal, parts.part[c].iov_base, parts.part[c].iov_len, error));
  }
  return GHZ_OK;
}

ghz_status ghz_deposit_multipole(ghz_deposit *deposit, ghz_shape shape, int l, ghz_buffer *record,
                                 ghz_place *place, ghz_error *error)
{
  ghz_labels labels;
  return put(deposit, shape, l, record, &labels, place, error);
}

static ghz_status end_orbit(ghz_deposit *deposit, ghz_buffer *summary, ghz_labels *labels,
                            ghz_place *places, ghz_entry *entry, ghz_error *error)
{
  GHZ_TRY(put(deposit, entry->shape, GHZ_SUMMARY, summary, labels, &places[0], error));
  entry->place = here(deposit);
  return ghz_journal_append(deposit->journal, places, (entry->shape.lmax + 2) * sizeof *places,
                            error);
}

ghz_status ghz_deposit_summary(ghz_deposit *deposit, double r0, ghz_shape shape,
                               ghz_buffer *summary, ghz_place *places, ghz_entry *entry,
                               ghz_error *error)
{
  ghz_labels labels = {0};
  *entry = (ghz_entry){.r0 = r0, .shape = shape};
  return end_orbit(deposit, summary, &labels, places, entry, error);
}

ghz_status ghz_deposit_failure(ghz_deposit *deposit, double r0, const char *cause, ghz_entry *entry,
                               ghz_error *error)
{
  ghz_labels labels = {.has_failed = 1};
  snprintf(labels.message, sizeof labels.message, "%s", cause);
  *entry = (ghz_entry){.r0 = r0, .shape = GHZ_FAILED_SHAPE};
  ghz_buffer summary = {0};
  const size_t length =
      ghz_record_length(&deposit->layout->options, ghz_rows_of_record(entry->shape, GHZ_SUMMARY));
  GHZ_TRY(ghz_buffer_resize(&summary, length, error));
  for (size_t i = 0; i < length; i++) { summary.data[i] = i == 0 ? r0 : NAN; }
  ghz_place place;
  const ghz_status status = end_orbit(deposit, &summary, &labels, &place, entry, error);
  ghz_buffer_release(&summary);
  return status;
}
