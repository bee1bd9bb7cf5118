#include "numerics/banded.h"

#include "numerics/lanes.h"

#include <string.h>

static double *column_of(const ghz_banded *p, size_t j) { return p->columns + 2 * j * p->height; }

static ghz_complex element(const ghz_banded *p, size_t row, size_t j)
{
  return ghz_rectangular(column_of(p, j)[row], column_of(p, j)[p->height + row]);
}

/* c -= scale v (v . c), in each later column that reaches the rows from `first` up to `end`. */
GHZ_KERNEL void reflect(const ghz_banded *p, size_t j, size_t first, size_t end, double scale)
{
  const size_t all = p->unknowns + p->sides, n = (end - first + GHZ_LANES - 1) / GHZ_LANES,
               apart = p->height / GHZ_LANES;
  const ghz_lanes *v = (const ghz_lanes *)(column_of(p, all) + first);
  for (size_t k = j + 1; k < all; k++) {
    if (p->begin[k] >= end) { continue; }
    ghz_lanes *c = (ghz_lanes *)(column_of(p, k) + first), sum[4] = {{0}};
    for (size_t i = 0; i < n; i++) {
      sum[0] += v[i] * c[i];
      sum[1] += v[apart + i] * c[apart + i];
      sum[2] += v[i] * c[apart + i];
      sum[3] += v[apart + i] * c[i];
    }
    const double re = scale * ghz_lanes_sum(sum[0] + sum[1]),
                 im = scale * ghz_lanes_sum(sum[2] - sum[3]);
    for (size_t i = 0; i < n; i++) {
      c[i] = c[i] - re * v[i] + im * v[apart + i];
      c[apart + i] = c[apart + i] - re * v[apart + i] - im * v[i];
    }
  }
}

/* Leaves R on and above the diagonal. */
static void triangulate(const ghz_banded *p)
{
  double *v = column_of(p, p->unknowns + p->sides);
  for (size_t j = 0, end = 0; j < p->unknowns; j++) {
    end = p->end[j] > end ? p->end[j] : end;
    double *own = column_of(p, j), squares = 0;
    memset(v, 0, 2 * p->height * sizeof *v);
    for (size_t i = j; i < end; i++) {
      v[i] = own[i];
      v[p->height + i] = own[p->height + i];
      squares += v[i] * v[i] + v[p->height + i] * v[p->height + i];
    }
    const ghz_complex head = element(p, j, j);
    const double norm = sqrt(squares), size = sqrt(creal(head * conj(head)));
    const ghz_complex diagonal = size > 0 ? -norm / size * head : norm;
    v[j] -= own[j] = creal(diagonal);
    v[p->height + j] -= own[p->height + j] = cimag(diagonal);
    reflect(p, j, j / GHZ_LANES * GHZ_LANES, end, 1 / (norm * (norm + size)));
  }
}

void ghz_banded_least_squares(const ghz_banded *problem, ghz_complex *x)
{
  const ghz_banded *p = problem;
  triangulate(p);
  for (size_t side = 0; side < p->sides; side++, x += p->unknowns) {
    for (size_t j = 0; j < p->unknowns; j++) { x[j] = element(p, j, p->unknowns + side); }
    for (size_t j = p->unknowns; j-- > 0;) {
      const ghz_complex found = x[j] /= element(p, j, j);
      for (size_t i = 0; i < j; i++) { x[i] -= element(p, i, j) * found; }
    }
  }
}
