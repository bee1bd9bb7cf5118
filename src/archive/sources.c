#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for preadv
#include "archive/sources.h"

#include "archive/checkpoint.h"
#include "archive/parameters.h"
#include "archive/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static ghz_status open_input(ghz_sources *sources, int input, ghz_archive **archive,
                             ghz_error *error)
{
  const int slot = input % GHZ_OPEN_MOST;
  ghz_archive **held = &sources->archives[slot].archive;
  if (!*held || sources->archives[slot].input != input) {
    ghz_archive_close(held);
    GHZ_TRY(ghz_archive_open(sources->inputs[input], held, error));
    sources->archives[slot].input = input;
    const ghz_status status = ghz_parameters_match(
        sources->inputs[input], ghz_archive_options(*held), &sources->layout->options, error);
    if (status != GHZ_OK) { ghz_archive_close(held); }
    GHZ_TRY(status);
  }
  *archive = *held;
  return GHZ_OK;
}

ghz_status ghz_sources_enter(ghz_sources *sources, int input, ghz_catalogue *catalogue,
                             ghz_error *error)
{
  ghz_archive *archive = NULL;
  GHZ_TRY(open_input(sources, input, &archive, error));
  const ghz_catalogue *held = ghz_archive_catalogue(archive);
  for (size_t i = 0; i < held->count; i++) {
    ghz_entry entry = held->entry[i];
    entry.place.rank = input;
    GHZ_TRY(ghz_catalogue_add(catalogue, &entry, error));
  }
  return GHZ_OK;
}

static ghz_status read_input(ghz_sources *sources, const ghz_entry *entry, int l,
                             const ghz_parts *parts, ghz_error *error)
{
  ghz_archive *archive = NULL;
  GHZ_TRY(open_input(sources, entry->place.rank, &archive, error));
  const ghz_catalogue *held = ghz_archive_catalogue(archive);
  const size_t orbit = entry->place.offset;
  if (orbit >= held->count || held->entry[orbit].r0 != entry->r0 ||
      memcmp(&held->entry[orbit].shape, &entry->shape, sizeof entry->shape) != 0) {
    return GHZ_FAIL(error, GHZ_ERROR_IO, "%s changed while it was being read",
                    ghz_archive_path(archive));
  }
  return ghz_archive_read_parts(archive, orbit, l, parts, error);
}

static ghz_status open_journal(ghz_sources *sources, ghz_place place, int *file, ghz_error *error)
{
  const unsigned slot = (31U * place.attempt + place.rank) % GHZ_OPEN_MOST;
  int *attempt = &sources->journals[slot].attempt, *rank = &sources->journals[slot].rank;
  int *held = &sources->journals[slot].file;
  if (*attempt == 0 || *attempt != place.attempt || *rank != place.rank) {
    if (*attempt != 0) { close(*held); }
    *attempt = 0;
    ghz_path path;
    GHZ_TRY(ghz_journal_path(sources->output, place, &path, error));
    *held = open(path.text, O_RDONLY | O_CLOEXEC);
    if (*held < 0) { return GHZ_FILE_FAIL("read", path.text, error); }
    *attempt = place.attempt;
    *rank = place.rank;
  }
  *file = *held;
  return GHZ_OK;
}

static ghz_status journal_is_damaged(const ghz_sources *sources, ghz_place place, ghz_error *error)
{
  ghz_path path;
  GHZ_TRY(ghz_journal_path(sources->output, place, &path, error));
  return GHZ_FAIL(error, GHZ_ERROR_IO, "%s is damaged or unreadable", path.text);
}

static ghz_status scatter(ghz_sources *sources, ghz_place place, const struct iovec *part,
                          int count, ghz_error *error)
{
  int file = -1;
  GHZ_TRY(open_journal(sources, place, &file, error));
  size_t bytes = 0;
  for (int i = 0; i < count; i++) { bytes += part[i].iov_len; }
  ssize_t got = 0;
  do {
    got = preadv(file, part, count, (off_t)place.offset);
  } while (got < 0 && errno == EINTR);
  return got == (ssize_t)bytes ? GHZ_OK : journal_is_damaged(sources, place, error);
}

ghz_status ghz_sources_read(ghz_sources *sources, const ghz_entry *entry, int l,
                            const ghz_parts *parts, ghz_error *error)
{
  if (entry->place.attempt == 0) { return read_input(sources, entry, l, parts, error); }
  if (memcmp(&sources->listed, &entry->place, sizeof entry->place) != 0) {
    const struct iovec list = {sources->places, (entry->shape.lmax + 2) * sizeof(ghz_place)};
    sources->listed = (ghz_place){0};
    GHZ_TRY(scatter(sources, entry->place, &list, 1, error));
    sources->listed = entry->place;
  }
  const ghz_place place = sources->places[l + 1];
  GHZ_TRY(scatter(sources, place, parts->part + parts->begin, parts->end - parts->begin, error));
  return ghz_parts_are_sound(sources->layout, parts) ? GHZ_OK
                                                     : journal_is_damaged(sources, place, error);
}

static ghz_status read_record(ghz_sources *sources, const ghz_entry *entry, int l,
                              ghz_labels *labels, ghz_error *error)
{
  ghz_parts parts;
  GHZ_TRY(ghz_parts_allocate(sources->layout, entry->shape, l, false, &sources->record, labels,
                             &parts, error));
  return ghz_sources_read(sources, entry, l, &parts, error);
}

ghz_status ghz_sources_verify(ghz_sources *sources, const ghz_entry *entry, ghz_error *error)
{
  ghz_labels labels;
  for (int l = GHZ_SUMMARY; l <= entry->shape.lmax; l++) {
    GHZ_TRY(read_record(sources, entry, l, &labels, error));
  }
  return GHZ_OK;
}

ghz_status ghz_sources_report_failures(ghz_sources *sources, const ghz_catalogue *catalogue,
                                       ghz_error *error)
{
  const ghz_entry *first = NULL;
  size_t failures = 0;
  for (size_t i = 0; i < catalogue->count; i++) {
    if (!ghz_shape_is_failed(catalogue->entry[i].shape)) { continue; }
    if (failures++ == 0) { first = &catalogue->entry[i]; }
  }
  if (!first) { return GHZ_OK; }
  ghz_labels labels;
  GHZ_TRY(read_record(sources, first, GHZ_SUMMARY, &labels, error));
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "%zu of %zu orbits failed, as %s records; %sat %.*s",
                  failures, catalogue->count, sources->output, failures > 1 ? "the first " : "",
                  GHZ_MESSAGE_BYTES, labels.message);
}

void ghz_sources_release(ghz_sources *sources)
{
  for (int slot = 0; slot < GHZ_OPEN_MOST; slot++) {
    ghz_archive_close(&sources->archives[slot].archive);
    if (sources->journals[slot].attempt != 0) { close(sources->journals[slot].file); }
    sources->journals[slot].attempt = 0;
  }
  ghz_buffer_release(&sources->record);
}
