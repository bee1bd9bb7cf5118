/* Computes one orbit, and prints its redshift and one mode of its residual field.
 *
 *   cc orbit.c $(pkg-config --cflags --libs ghz-core) -o orbit && ./orbit */
#include <ghz/ghz.h>
#include <stdio.h>

int main(void)
{
  ghz_error error;
  ghz_options *options = NULL;
  ghz_orbit *orbit = NULL;
  double huu = 0, uncertainty = 0;
  const double r[3] = {6, 10, 20};
  double h[3][6]; /* at each radius: the complex value, d/dr and d^2/dr^2 */

  /* GHZ_OK is 0, so the first failure ends the chain. */
  const int failed = ghz_options_create(&options, &error) ||
                     ghz_options_set(options, "integrator", "spectral", &error) ||
                     ghz_orbit_compute(options, 10, &orbit, &error) ||
                     ghz_orbit_value(orbit, "huu_ghz", &huu, &uncertainty, &error) ||
                     ghz_orbit_sample(orbit, "residual_nn", 2, 2, 3, r, (double *)h, &error);
  if (failed) {
    fprintf(stderr, "%s\n", error.message);
  } else {
    printf("h_uu = %.12f +- %.0e\n", huu, uncertainty);
    for (int i = 0; i < 3; i++) {
      printf("h^R_nn, l = m = 2, r = %2g: % .10f %+.10fi\n", r[i], h[i][0], h[i][1]);
    }
  }
  ghz_orbit_destroy(&orbit);
  ghz_options_destroy(&options);
  return failed;
}
