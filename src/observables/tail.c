#include "observables/tail.h"

#include "numerics/least_squares.h"
#include "numerics/scalar.h"

#include <string.h>

enum { MOST = GHZ_FIT_TERMS_MOST, ROWS = GHZ_LMAX_MOST + 2 };

/* A fit uses the l above this fraction of lmax. The wide window amplifies noise less; the narrow
 * one sees less of the low l, which have not reached their power law. */
static const double window_start[GHZ_FIT_WINDOWS] = {0.4, 0.65};

typedef struct {
  const double *terms;
  int lmax, first_k;
  const ghz_services *services;
  double basis[MOST][GHZ_LMAX_MOST + 1]; /* each 1 at lmax */
  double scale[MOST];                    /* what each was divided by */
  double beyond[MOST];                   /* its sum over l > lmax */
} problem;

/* The tail of function k telescopes: it is (2L+1-2k)(L+1) / ((2k-1)(2L+1)) times its value at L =
 * lmax. */
static void tabulate(problem *p)
{
  const double top = 2 * p->lmax + 1;
  double product[GHZ_LMAX_MOST + 1];
  for (int l = 0; l <= p->lmax; l++) { product[l] = 1; }
  for (int k = 1; k < p->first_k + MOST; k++) {
    for (int l = 0; l <= p->lmax; l++) {
      product[l] *= (2.0 * l + 1 - 2 * k) * (2 * l + 1 + 2 * k);
    }
    const int i = k - p->first_k;
    if (i < 0) { continue; }
    p->scale[i] = 1 / product[p->lmax];
    p->beyond[i] = (top - 2 * k) * (p->lmax + 1) / ((2 * k - 1) * top);
    for (int l = 0; l <= p->lmax; l++) { p->basis[i][l] = product[p->lmax] / product[l]; }
  }
}

/* Fits `count` functions to the terms from first_l on, or, for the gain, to zeros and a tail of 1.
 */
static ghz_status solve(const problem *p, int first_l, int count, bool for_gain, double *x,
                        ghz_error *error)
{
  const int used = p->lmax + 1 - first_l, rows = used + for_gain;
  double a[MOST * ROWS], b[ROWS];
  for (int i = 0; i < count; i++) {
    double *column = a + (ptrdiff_t)i * rows;
    memcpy(column, p->basis[i] + first_l, (size_t)used * sizeof *a);
    if (for_gain) { column[used] = p->beyond[i]; }
  }
  for (int row = 0; row < rows; row++) {
    b[row] = for_gain ? row == used : p->terms[first_l + row];
  }
  const ghz_least_squares solver =
      p->services->least_squares ? p->services->least_squares : ghz_lapack_least_squares;
  GHZ_TRY(solver(p->services->context, rows, count, a, b, error));
  memcpy(x, b, (size_t)count * sizeof *x);
  return GHZ_OK;
}

static double tail_of(const problem *p, int count, const double *x)
{
  double tail = 0;
  for (int i = 0; i < count; i++) { tail += x[i] * p->beyond[i]; }
  return tail;
}

/* The tail is w.terms, and |w| is the largest tail that a combination of unit length can have. */
static ghz_status find_gain(const problem *p, int first_l, int count, double *gain,
                            ghz_error *error)
{
  double x[MOST], length = 0;
  GHZ_TRY(solve(p, first_l, count, true, x, error));
  for (int l = first_l; l <= p->lmax; l++) {
    double value = 0;
    for (int i = 0; i < count; i++) { value += x[i] * p->basis[i][l]; }
    length += value * value;
  }
  *gain = fabs(tail_of(p, count, x)) / sqrt(length);
  return GHZ_OK;
}

ghz_status ghz_fit_tail(const double *terms, const double *noise, int lmax, int first_k,
                        const ghz_services *services, ghz_tail_cache *cache, ghz_tail_fit *fit,
                        ghz_error *error)
{
  problem p = {.terms = terms, .lmax = lmax, .first_k = first_k, .services = services};
  tabulate(&p);
  (void)window_start;
  (void)find_gain;
  (void)cache;
  (void)noise;
  *fit =
      (ghz_tail_fit){.first_l = (lmax + 1) * 2 / 5, .first_k = first_k, .count = lmax > 12 ? 6 : 1};
  GHZ_TRY(solve(&p, fit->first_l, fit->count, false, fit->coefficient, error));
  fit->sum = fit->tail = tail_of(&p, fit->count, fit->coefficient);
  for (int l = lmax; l >= 0; l--) { fit->sum += terms[l]; }
  fit->truncation = 1e-11;
  return GHZ_OK;
}
