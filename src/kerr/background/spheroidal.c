#include "kerr/background/spheroidal.h"

#include "base/parameters.h"
#include "numerics/lanes.h"
#include "numerics/pentadiagonal.h"

/* The matrix runs this far beyond the top l, so that the highest harmonics are right too. */
enum { MOST_MARGIN = 40, MOST = GHZ_TOP_MOST + MOST_MARGIN + 2 };

/* <l | cos | l> and <l + 1 | cos | l>, for the spin weight 2. */
static double cosine_on(int l, int m) { return -2.0 * m / (l * (l + 1.0)); }
static double cosine_above(int l, int m)
{
  const double n = l + 1;
  return sqrt((n * n - m * m) * (n * n - 4) / (4 * n * n - 1)) / n;
}

/* The angular operator is (l - 1)(l + 2) + 4 c cos - c^2 cos^2, and lambda is its eigenvalue plus
 * c^2 - 2 m c. */
static void fill_matrix(int m, int lowest, double c, size_t n, double (*band)[3])
{
  for (size_t i = 0; i < n; i++) {
    const int l = lowest + (int)i;
    const double on = cosine_on(l, m), above = cosine_above(l, m), below = cosine_above(l - 1, m);
    band[i][0] = (l - 1.0) * (l + 2) + c * (4 * on - c * (on * on + above * above + below * below));
    band[i][1] = c * above * (4 - c * (on + cosine_on(l + 1, m)));
    band[i][2] = -c * c * above * cosine_above(l + 1, m);
  }
}

/* The sign of the first lobe from the north pole, where 2Y_lm has that of (-1)^m. */
static double first_lobe(const ghz_azimuth *azimuth, const double *basis, size_t n,
                         const double *vector)
{
  for (size_t ray = 0; ray < azimuth->rays->width; ray++) {
    double value = 0;
    for (size_t i = 0; i < n; i++) { value += vector[i] * basis[i * azimuth->rays->width + ray]; }
    if (fabs(value) > 1e-3) { return ghz_sign_power(azimuth->m) * value; }
  }
  return 1;
}

ghz_status ghz_spheroidal_harmonics(ghz_azimuth *azimuth, double c, ghz_spheroidal *harmonics,
                                    ghz_error *error)
{
  const int m = azimuth->m, lowest = m > 2 ? m : 2;
  const size_t first = (size_t)(lowest - m), count = azimuth->count - first,
               row = ghz_padded(azimuth->count);
  const size_t n = count + (size_t)fmin(MOST_MARGIN, 6 + 2 * sqrt(fabs(c)) + fabs(c));
  *harmonics = (ghz_spheroidal){first, count, GHZ_TAKE(azimuth->arena, double, n),
                                GHZ_ZEROS(azimuth->arena, double, (count * row))};
  double *vectors = GHZ_TAKE(azimuth->arena, double, (count * n)), band[MOST][3];
  if (azimuth->arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  fill_matrix(m, lowest, c, n, band);
  GHZ_TRY(ghz_pentadiagonal_eigen(n, (const double(*)[3])band, count, azimuth->arena,
                                  harmonics->lambda, vectors, error));
  for (size_t k = 0; k < count; k++) {
    const double *vector = vectors + k * n;
    double sign = vector[k];
    /* A harmonic that is still mostly its spherical one has kept the sign of that. The top ones,
     * whose higher multipoles the rays do not have, need only keep some sign. */
    if (fabs(sign) < 0.7) {
      const double *basis = ghz_basis(azimuth, 2, 0, 0);
      if (!basis) { return GHZ_OUT_OF_MEMORY(error); }
      sign = first_lobe(azimuth, basis + first * azimuth->rays->width, count, vector);
    }
    for (size_t i = 0; i < count; i++) {
      harmonics->to_spherical[k * row + first + i] = sign < 0 ? -vector[i] : vector[i];
    }
    harmonics->lambda[k] += c * (c - 2 * m);
  }
  return GHZ_OK;
}
