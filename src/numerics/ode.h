/* The two kinds of equation that the integrators solve. Each is stated once, as data or as a
 * function, and CVODE and the spectral methods both read that statement. */
#ifndef GHZ_NUMERICS_ODE_H
#define GHZ_NUMERICS_ODE_H

#include "numerics/pair.h"

/* p2(x) y'' + p1(x) y' + p0(x) y = 0, with each polynomial's coefficients in rising order. The
 * singular point nearest to every path is x = 0. */
typedef struct {
  ghz_complex p2[3], p1[3], p0[2];
} ghz_ode;

/* The same equation in the variable x - centre. */
static inline ghz_ode ghz_ode_about(const ghz_ode *e, ghz_complex c)
{
  return (ghz_ode){
      {e->p2[0] + c * (e->p2[1] + c * e->p2[2]), e->p2[1] + 2 * c * e->p2[2], e->p2[2]},
      {e->p1[0] + c * (e->p1[1] + c * e->p1[2]), e->p1[1] + 2 * c * e->p1[2], e->p1[2]},
      {e->p0[0] + c * e->p0[1], e->p0[1]}};
}

/* A solution at one point: y and y', both to be multiplied by 2^exponent. */
typedef struct {
  ghz_complex y, dy;
  int exponent;
} ghz_ode_value;

/* Moves the size of y into the exponent. */
void ghz_ode_rescale(ghz_ode_value *value);

enum { GHZ_DERIVATIVES = 7 }; /* the most that are asked for, with the value */

/* Given d[0] = y and d[1] = y' at the real point x, fills d[2..count-1] with the next derivatives.
 * p2 must be real. */
void ghz_ode_derivatives(const ghz_ode *ode, double x, int count, ghz_complex *d);

/* An equation in each lane. */
typedef struct {
  ghz_pair p2[3], p1[3], p0[2];
} ghz_odes;

static inline void ghz_odes_put(ghz_odes *odes, size_t lane, const ghz_ode *ode)
{
  for (int k = 0; k < 3; k++) {
    ghz_pair_put(&odes->p2[k], lane, ode->p2[k]);
    ghz_pair_put(&odes->p1[k], lane, ode->p1[k]);
    if (k < 2) { ghz_pair_put(&odes->p0[k], lane, ode->p0[k]); }
  }
}

/* As ghz_ode_derivatives: the equation, differentiated k times by Leibniz's rule. */
GHZ_INLINE void ghz_odes_derivatives(const ghz_odes *e, double x, int count, ghz_pair *d)
{
  const ghz_lanes at = ghz_lanes_of(x), q2 = e->p2[2].re, q1 = e->p2[1].re + 2 * x * q2;
  const ghz_lanes factor = -1 / (e->p2[0].re + x * (e->p2[1].re + x * q2));
  const ghz_pair p1 = ghz_pair_scale_add(2 * at, e->p1[2], e->p1[1]);
  ghz_pair a = ghz_pair_scale_add(at, ghz_pair_scale_add(at, e->p1[2], e->p1[1]), e->p1[0]);
  const ghz_pair p0 = ghz_pair_scale_add(at, e->p0[1], e->p0[0]);
  GHZ_UNROLL
  for (int k = 0; k < GHZ_DERIVATIVES - 2; k++, a.re += q1) {
    if (k + 2 >= count) { return; }
    ghz_pair b = ghz_pair_add(ghz_pair_times(k, p1), p0);
    b.re += (double)(k * (k - 1)) * q2;
    ghz_pair sum = ghz_pair_mul(b, d[k]);
    if (k > 0) {
      const ghz_pair c = ghz_pair_add(ghz_pair_times(k - 1, e->p1[2]), e->p0[1]);
      sum = ghz_pair_mul_add(ghz_pair_times(k, c), d[k - 1], sum);
    }
    d[k + 2] = ghz_pair_scale(factor, ghz_pair_mul_add(a, d[k + 1], sum));
  }
}

/* A solution on its way from `x`, which may be complex, to the real point `end`. */
typedef struct {
  ghz_ode ode;
  ghz_complex x;
  ghz_ode_value value;
  double end;
} ghz_ode_path;

/* First-order equations y_k' = F_k(x, sources, y_0..y_(k-1)), for `count` systems at once. An array
 * of sources or of unknowns holds one row of `stride` numbers for each; 2 * stride is a multiple of
 * GHZ_PADDING. */
typedef struct ghz_cascade {
  size_t levels, sources, count, stride;
  /* Writes F_level for each system. */
  void (*slope)(const struct ghz_cascade *cascade, size_t level, double x,
                const ghz_complex *source, const ghz_complex *y, ghz_complex *slope);
  const void *context;
  const double *size; /* for each unknown, what an absolute error in it is measured against */
} ghz_cascade;

#endif
