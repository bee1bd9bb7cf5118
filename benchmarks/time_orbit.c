/* Prints the least CPU time of an orbit in plain C, for python_cost.py.
 *
 *   time_orbit REPEATS R0 [OPTION VALUE]... */
#include <ghz/orbit.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv)
{
  ghz_error error = {"usage: time_orbit REPEATS R0 [OPTION VALUE]..."};
  ghz_options *options = NULL;
  int failed = argc < 3 || argc % 2 == 0 || ghz_options_create(&options, &error);
  for (int i = 3; !failed && i < argc; i += 2) {
    failed = ghz_options_set(options, argv[i], argv[i + 1], &error);
  }
  double least = INFINITY;
  for (long i = 0; !failed && i < strtol(argv[1], NULL, 10); i++) {
    const clock_t start = clock();
    ghz_orbit *orbit = NULL;
    failed = ghz_orbit_compute(options, strtod(argv[2], NULL), &orbit, &error);
    ghz_orbit_destroy(&orbit);
    least = fmin(least, (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  ghz_options_destroy(&options);
  failed ? fprintf(stderr, "%s\n", error.message) : printf("%.6f\n", least);
  return failed;
}
