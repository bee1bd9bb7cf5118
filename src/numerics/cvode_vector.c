#include "numerics/cvode_vector.h"

#include "numerics/lanes.h"

#include <stdlib.h>
#include <string.h>

enum { RUN = 4 }; /* of ghz_lanes. Vectors are padded to whole runs with zeros, which stay zero. */

GHZ_INLINE ghz_lanes *lanes_of(N_Vector v) { return (ghz_lanes *)NV_DATA_S(v); }
GHZ_INLINE size_t count_of(N_Vector v)
{
  return ((size_t)NV_LENGTH_S(v) / GHZ_LANES + RUN - 1) / RUN * RUN;
}

/* i runs over v, and `first` over its runs. */
#define FOR_EACH_I(v)                                                                              \
  for (size_t first = 0, n = count_of(v); first < n; first += RUN) GHZ_UNROLL                      \
  for (size_t i = first; i < first + RUN; i++)

/* z = a x + b y. */
GHZ_KERNEL void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z)
{
  const ghz_lanes *xs = lanes_of(x), *ys = lanes_of(y);
  ghz_lanes *zs = lanes_of(z);
  FOR_EACH_I(z) { zs[i] = a * xs[i] + b * ys[i]; }
}

/* z = c x */
GHZ_KERNEL void scale(double c, N_Vector x, N_Vector z)
{
  const ghz_lanes *xs = lanes_of(x);
  ghz_lanes *zs = lanes_of(z);
  FOR_EACH_I(z) { zs[i] = c * xs[i]; }
}

GHZ_KERNEL void constant(double c, N_Vector z)
{
  ghz_lanes *zs = lanes_of(z);
  for (size_t i = 0; i < (size_t)NV_LENGTH_S(z) / GHZ_LANES; i++) { zs[i] = ghz_lanes_of(c); }
}

GHZ_KERNEL double weighted_norm(N_Vector x, N_Vector w)
{
  const ghz_lanes *xs = lanes_of(x), *ws = lanes_of(w);
  ghz_lanes sum[RUN] = {{0}};
  FOR_EACH_I(x) { sum[i - first] += (xs[i] * ws[i]) * (xs[i] * ws[i]); }
  return sqrt(ghz_lanes_sum((sum[0] + sum[1]) + (sum[2] + sum[3])) / (double)NV_LENGTH_S(x));
}

/* z_j = a_j x + y_j */
static int scale_add_multi(int count, double *a, N_Vector x, N_Vector *y, N_Vector *z)
{
  for (int j = 0; j < count; j++) { linear_sum(a[j], x, 1, y[j], z[j]); }
  return 0;
}

/* z = the sum of c_j x_j */
GHZ_KERNEL int linear_combination(int count, double *c, N_Vector *x, N_Vector z)
{
  for (size_t first = 0; first < count_of(z); first += RUN) {
    ghz_lanes sum[RUN] = {{0}};
    for (int j = 0; j < count; j++) {
      GHZ_UNROLL
      for (size_t i = 0; i < RUN; i++) { sum[i] += c[j] * lanes_of(x[j])[first + i]; }
    }
    GHZ_UNROLL
    for (size_t i = 0; i < RUN; i++) { lanes_of(z)[first + i] = sum[i]; }
  }
  return 0;
}

/* Gives an empty vector its data, aligned. */
static N_Vector with_data(N_Vector v)
{
  if (!v) { return NULL; }
  const size_t bytes = count_of(v) * sizeof(ghz_lanes);
  NV_DATA_S(v) = aligned_alloc(RUN * sizeof(ghz_lanes), bytes);
  NV_OWN_DATA_S(v) = SUNTRUE;
  if (!NV_DATA_S(v)) {
    N_VDestroy(v);
    return NULL;
  }
  memset(NV_DATA_S(v), 0, bytes);
  return v;
}

static N_Vector clone(N_Vector v) { return with_data(N_VCloneEmpty(v)); }

N_Vector ghz_cvode_vector(size_t length, SUNContext context)
{
  N_Vector v = with_data(N_VNewEmpty_Serial((sunindextype)length, context));
  if (v) {
    v->ops->nvclone = clone;
    v->ops->nvlinearsum = linear_sum;
    v->ops->nvscale = scale;
    v->ops->nvconst = constant;
    v->ops->nvwrmsnorm = weighted_norm;
    v->ops->nvscaleaddmulti = scale_add_multi;
    v->ops->nvlinearcombination = linear_combination;
  }
  return v;
}
