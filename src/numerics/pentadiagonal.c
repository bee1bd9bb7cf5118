/* LAPACK finds the eigenvalues. Its own vectors would cost n^3, and have errors in proportion to
 * the largest eigenvalue. Inverse iteration costs n each, and its Rayleigh quotient is accurate to
 * the size of the elements that the vector lives on. */
#include "numerics/pentadiagonal.h"

#include "base/error.h"

#include <float.h>
#include <math.h>
#include <string.h>

void dsbev_(const char *job, const char *triangle, const int *n, const int *diagonals, double *band,
            const int *band_rows, double *values, double *vectors, const int *vector_rows,
            double *work, int *info, size_t job_length, size_t triangle_length);

/* One step of Gaussian elimination with partial pivoting. */
typedef struct {
  double upper[5]; /* the pivot's reciprocal, then the rest of its row */
  double factor[2];
  int pivot;
} step;

/* Row i of the matrix less `shift`, from its column i - 2 on. */
static void load_row(size_t n, const double (*band)[3], double shift, size_t i, double row[5])
{
  for (size_t d = 0; d < 3; d++) {
    row[2 - d] = i < n && i >= d ? band[i - d][d] : 0;
    row[2 + d] = i + d < n ? band[i][d] : 0;
  }
  row[2] -= i < n ? shift : 0;
}

static void factorise(size_t n, const double (*band)[3], double shift, step *steps)
{
  double rows[3][7] = {{0}}; /* the three that reach the current column, from that column on */
  for (size_t i = 0; i < 2; i++) {
    load_row(n, band, shift, i, rows[2]);
    memcpy(rows[i], rows[2] + 2 - i, 5 * sizeof(double));
  }
  for (size_t i = 0; i < n; i++) {
    load_row(n, band, shift, i + 2, rows[2]);
    step *s = &steps[i];
    s->pivot = fabs(rows[1][0]) > fabs(rows[0][0]);
    if (fabs(rows[2][0]) > fabs(rows[s->pivot][0])) { s->pivot = 2; }
    memcpy(s->upper, rows[s->pivot], sizeof s->upper);
    if (s->pivot) { memcpy(rows[s->pivot], rows[0], sizeof s->upper); }
    s->upper[0] = 1 / (fabs(s->upper[0]) > DBL_EPSILON ? s->upper[0] : DBL_EPSILON);
    for (int k = 0; k < 2; k++) {
      s->factor[k] = rows[k + 1][0] * s->upper[0];
      for (int j = 0; j < 4; j++) {
        rows[k][j] = rows[k + 1][j + 1] - s->factor[k] * s->upper[j + 1];
      }
      rows[k][4] = 0;
    }
  }
}

/* x has four zeros after its n elements. The solution is normalised. */
static void solve(size_t n, const step *steps, double *x)
{
  for (size_t i = 0; i < n; i++) {
    const double lead = x[i + steps[i].pivot];
    x[i + steps[i].pivot] = x[i];
    x[i] = lead;
    for (size_t k = 0; k < 2; k++) { x[i + 1 + k] -= steps[i].factor[k] * lead; }
  }
  double squares = 0;
  for (size_t i = n; i-- > 0;) {
    const double *u = steps[i].upper;
    x[i] = (x[i] - u[4] * x[i + 4] - u[3] * x[i + 3] - u[2] * x[i + 2] - u[1] * x[i + 1]) * u[0];
    if (fabs(x[i]) < 1e-100) { x[i] = 0; } /* subnormal numbers are slow */
    squares += x[i] * x[i];
  }
  const double scale = 1 / sqrt(squares);
  for (size_t i = 0; i < n; i++) { x[i] *= scale; }
}

ghz_status ghz_pentadiagonal_eigen(size_t n, const double (*band)[3], size_t count,
                                   ghz_arena *arena, double *values, double *vectors,
                                   ghz_error *error)
{
  double *work = GHZ_TAKE(arena, double, 6 * n + 4), *x = work;
  step *steps = GHZ_TAKE(arena, step, n);
  if (arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }
  memcpy(work, band, n * sizeof *band);
  int info = 0;
  dsbev_("N", "L", &(int){(int)n}, &(int){2}, work, &(int){3}, values, NULL, &(int){1},
         work + 3 * n, &info, 1, 1);
  if (info != 0) {
    return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "LAPACK's dsbev failed with %d", info);
  }
  for (size_t k = 0; k < count; k++) {
    memset(x, 0, (n + 4) * sizeof *x);
    x[k] = 1;
    factorise(n, band, values[k], steps);
    for (int pass = 0; pass < 2; pass++) { solve(n, steps, x); }
    double change = 0;
    for (size_t i = 0; i < n; i++) {
      change += x[i] * ((band[i][0] - values[k]) * x[i] +
                        2 * (band[i][1] * x[i + 1] + band[i][2] * x[i + 2]));
    }
    values[k] += change;
    memcpy(vectors + k * n, x, n * sizeof *x);
  }
  return GHZ_OK;
}
