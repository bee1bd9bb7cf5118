/* Reading one orbit from an archive. */
#include "archive/reader.h"
#include "base/error.h"
#include "orbit/tasks.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Radii match to this relative difference, so that one typed with 13 digits is found. */
static const double radius_tolerance = 1e-12;

static size_t nearest(const double *radii, size_t count, double r0)
{
  size_t low = 0, high = count - 1;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    *(radii[middle] <= r0 ? &low : &high) = middle;
  }
  return r0 - radii[low] <= radii[high] - r0 ? low : high;
}

static ghz_status find(const ghz_archive *archive, double r0, size_t *orbit, ghz_error *error)
{
  enum { LISTED_MOST = 8 };
  size_t count = 0;
  const double *radii = ghz_archive_radii(archive, &count);
  *orbit = nearest(radii, count, r0);
  if (fabs(radii[*orbit] - r0) <= radius_tolerance * radii[*orbit]) { return GHZ_OK; }
  char held[256] = "r0 =";
  if (count > LISTED_MOST) {
    snprintf(held, sizeof held, "%zu orbits from r0 = %.15g to %.15g, and the nearest is %.15g",
             count, radii[0], radii[count - 1], radii[*orbit]);
  }
  for (size_t i = 0; count <= LISTED_MOST && i < count; i++) {
    snprintf(held + strlen(held), sizeof held - strlen(held), "%s %.15g", i ? "," : "", radii[i]);
  }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s has no orbit r0 = %.15g; it holds %s",
                  ghz_archive_path(archive), r0, held);
}

static ghz_status read_record(ghz_archive *archive, size_t orbit, int l, ghz_depth depth,
                              ghz_buffer *record, ghz_error *error)
{
  const ghz_layout *layout = ghz_archive_layout(archive);
  const ghz_entry *entry = &ghz_archive_catalogue(archive)->entry[orbit];
  const bool is_head = l != GHZ_SUMMARY && depth == GHZ_READ_SUMS;
  ghz_labels labels;
  ghz_parts parts;
  GHZ_TRY(ghz_parts_allocate(layout, entry->shape, l, is_head, record, &labels, &parts, error));
  GHZ_TRY(ghz_archive_read_parts(archive, orbit, l, &parts, error));
  const ghz_view view = ghz_record_view(&layout->options, ghz_rows_of_record(entry->shape, l),
                                        record->data, record->count);
  ghz_record_label(ghz_spacetime_of(0), 0, entry->r0, l, &view);
  if (!ghz_shape_is_failed(entry->shape)) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "the calculation failed at %.*s", GHZ_MESSAGE_BYTES,
                  labels.message);
}

static ghz_status fill(ghz_archive *archive, size_t index, ghz_depth depth, ghz_orbit *orbit,
                       ghz_error *error)
{
  GHZ_TRY(read_record(archive, index, GHZ_SUMMARY, depth, &orbit->summary, error));
  for (int l = 0; l <= orbit->shape.lmax; l++) {
    GHZ_TRY(read_record(archive, index, l, depth, &orbit->blocks[l], error));
  }
  orbit->has_sums = true;
  return ghz_orbit_seal(orbit, error);
}

const double *ghz_archive_spins(const ghz_archive *archive, size_t *count)
{
  static const double zeros[GHZ_RADII_MOST];
  return ghz_archive_radii(archive, count) ? zeros : NULL;
}

ghz_status ghz_archive_find(const ghz_archive *archive, double spin, double r0, size_t *index,
                            ghz_error *error)
{
  GHZ_REQUIRE(error, archive && index);
  if (fabs(spin) > 0) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "the spin must be 0"); }
  return find(archive, r0, index, error);
}

ghz_status ghz_archive_read_orbit(ghz_archive *archive, double spin, double r0, ghz_depth depth,
                                  ghz_orbit **orbit, ghz_error *error)
{
  GHZ_TRY(ghz_archive_find(archive, spin, r0, &(size_t){0}, error));
  return ghz_archive_read(archive, r0, depth, orbit, error);
}

ghz_status ghz_archive_read(ghz_archive *archive, double r0, ghz_depth depth, ghz_orbit **orbit,
                            ghz_error *error)
{
  GHZ_REQUIRE(error, orbit);
  *orbit = NULL;
  GHZ_REQUIRE(error, archive);
  size_t index = 0;
  GHZ_TRY(find(archive, r0, &index, error));
  const ghz_shape shape = ghz_archive_catalogue(archive)->entry[index].shape;
  GHZ_TRY(ghz_orbit_create(ghz_archive_options(archive), shape, orbit, error));
  const ghz_status status = fill(archive, index, depth, *orbit, error);
  if (status != GHZ_OK) { ghz_orbit_destroy(orbit); }
  return status;
}
