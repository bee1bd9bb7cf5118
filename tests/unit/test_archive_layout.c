/* Checksums, and how records are laid out for storage. */
#include "archive/catalogue.h"
#include "archive/checksum.h"
#include "draw.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>
#include <zlib.h>

#include <cmocka.h>

static const ghz_shape shape = {.lmax = 3, .panels = 2, .terms = 6};

static void the_checksum_is_zlibs_at_every_length_and_alignment(void **state)
{
  (void)state;
  unsigned char data[1000];
  uint64_t seed = 1;
  for (size_t i = 0; i < sizeof data; i++) { data[i] = (unsigned char)draw_bits(&seed); }
  for (unsigned bytes = 0; bytes < sizeof data - 17; bytes++) {
    const uint32_t start = bytes % 2 ? (uint32_t)draw_bits(&seed) : 0;
    const unsigned char *from = data + bytes % 17;
    assert_int_equal(ghz_checksum(start, from, bytes), crc32(start, from, bytes));
  }
}

static void every_column_fits_and_every_extent_has_a_name(void **state)
{
  (void)state;
  int columns = 0;
  for (; ghz_column_at(columns); columns++) {
    assert_true(strlen(ghz_column_at(columns)->name) < 62);
  }
  assert_true(columns + 5 <= GHZ_COLUMNS_MOST);
  for (int extent = 0; extent < GHZ_EXTENTS; extent++) { assert_non_null(ghz_extent_name(extent)); }
}

static void parts_span_the_record_under_all_options(void **state)
{
  (void)state;
  ghz_buffer record = {0};
  for (int choice = 0; choice < 16; choice++) {
    const ghz_options options = {
        .scheme = choice % 2, .fields = choice / 2 % 2, .order = choice / 4};
    ghz_layout layout;
    ghz_labels labels;
    ghz_parts parts;
    ghz_layout_make(&options, &layout);
    for (int l = GHZ_SUMMARY; l <= shape.lmax; l++) {
      assert_int_equal(ghz_parts_allocate(&layout, shape, l, false, &record, &labels, &parts, NULL),
                       GHZ_OK);
      assert_int_equal(record.count, ghz_record_length(&options, ghz_rows_of_record(shape, l)));
    }
    assert_int_equal(ghz_parts_allocate(&layout, shape, 2, true, &record, &labels, &parts, NULL),
                     GHZ_OK);
    assert_int_equal(record.count, ghz_record_length(&options, (ghz_rows){.of[GHZ_PER_L] = 1}));
  }
  ghz_buffer_release(&record);
}

static void a_change_to_any_byte_of_a_record_is_seen(void **state)
{
  (void)state;
  ghz_layout layout;
  ghz_layout_make(&GHZ_DEFAULT_OPTIONS, &layout);
  ghz_buffer record = {0};
  for (int l = -2; l <= 1; l++) { /* first the summary of an orbit that failed */
    ghz_labels labels = {0};
    ghz_parts parts;
    assert_int_equal(ghz_parts_allocate(&layout, l == -2 ? GHZ_FAILED_SHAPE : shape,
                                        l == -2 ? GHZ_SUMMARY : l, false, &record, &labels, &parts,
                                        NULL),
                     GHZ_OK);
    memset(record.data, 0, record.count * sizeof(double));
    assert_false(ghz_parts_are_sound(&layout, &parts)); /* as unwritten space would read */
    ghz_parts_seal(&layout, &parts);
    assert_true(ghz_parts_are_sound(&layout, &parts));
    for (int c = parts.begin; c < parts.end; c++) {
      unsigned char *bytes = parts.part[c].iov_base;
      for (size_t i = 0; i < parts.part[c].iov_len; i++) {
        bytes[i] ^= 1;
        assert_false(ghz_parts_are_sound(&layout, &parts));
        bytes[i] ^= 1;
      }
    }
  }
  ghz_buffer_release(&record);
}

static void sorting_keeps_one_entry_a_radius_and_prefers_success(void **state)
{
  (void)state;
  const ghz_entry entries[] = {{.r0 = 9, .shape = GHZ_FAILED_SHAPE},
                               {.r0 = 8, .shape = GHZ_FAILED_SHAPE},
                               {.r0 = 9, .shape = shape, .place.rank = 1},
                               {.r0 = 9, .shape = shape, .place.rank = 2}};
  ghz_catalogue catalogue = {0};
  for (size_t i = 0; i < COUNT(entries); i++) {
    assert_int_equal(ghz_catalogue_add(&catalogue, &entries[i], NULL), GHZ_OK);
  }
  ghz_catalogue_sort(&catalogue);
  assert_int_equal(catalogue.count, 2);
  assert_memory_equal(catalogue.entry, entries + 1, 2 * sizeof *entries);
  const ghz_rows rows = ghz_catalogue_rows(&catalogue, NULL);
  assert_int_equal(rows.of[GHZ_PER_ORBIT], 2);
  assert_int_equal(rows.of[GHZ_PER_MODE], 10);
  ghz_catalogue_release(&catalogue);
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_checksum_is_zlibs_at_every_length_and_alignment),
      cmocka_unit_test(every_column_fits_and_every_extent_has_a_name),
      cmocka_unit_test(parts_span_the_record_under_all_options),
      cmocka_unit_test(a_change_to_any_byte_of_a_record_is_seen),
      cmocka_unit_test(sorting_keeps_one_entry_a_radius_and_prefers_success),
  };
  return cmocka_run_group_tests_name("archive layout", tests, NULL, NULL);
}
