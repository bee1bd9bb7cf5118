/* The export as a program calls it, without starting MPI. */
#include <ghz/export.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

typedef struct {
  double stop_at, last;
} watcher;

static int watch(void *context, double fraction)
{
  watcher *w = context;
  assert_true(fraction > w->last && fraction <= 1);
  w->last = fraction;
  return fraction >= w->stop_at;
}

static void progress_rises_to_one_and_a_stop_leaves_nothing(void **state)
{
  (void)state;
  enum { RADII = 600 };
  char folder[] = "/tmp/ghz-export-XXXXXX", path[64];
  assert_non_null(mkdtemp(folder));
  snprintf(path, sizeof path, "%s/modes.h5", folder);
  double r[RADII];
  for (int i = 0; i < RADII; i++) { r[i] = 3 + i; }
  ghz_orbit *orbit = NULL;
  assert_int_equal(ghz_orbit_compute_mode(NULL, 10, 2, 2, &orbit, NULL), GHZ_OK);
  const char *fields[] = {"hertz", "residual_nn", "hertz"};

  watcher w = {.stop_at = 0.5};
  assert_int_equal(
      ghz_export(MPI_COMM_NULL, orbit, NULL, 3, fields, -1, RADII, r, path, 0, watch, &w, NULL),
      GHZ_STOPPED);
  assert_true(w.last < 1);
  w = (watcher){.stop_at = 2};
  assert_int_equal(
      ghz_export(MPI_COMM_NULL, orbit, NULL, 3, fields, -1, RADII, r, path, 0, watch, &w, NULL),
      GHZ_OK);
  assert_true(w.last == 1);
  assert_int_equal(ghz_orbit_export(orbit, 1, fields, 1, r, path, 0, NULL), GHZ_ERROR_INPUT);
  assert_int_equal(ghz_orbit_export(orbit, 1, fields, 1, r, path, 1, NULL), GHZ_OK);
  ghz_orbit_destroy(&orbit);
  assert_int_equal(unlink(path), 0);
  assert_int_equal(rmdir(folder), 0); /* which no draft would allow */
}

int main(void)
{
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(progress_rises_to_one_and_a_stop_leaves_nothing)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
