#include "numerics/cvode_vector.h"

#include "numerics/lanes.h"

GHZ_INLINE ghz_lanes *lanes_of(N_Vector v) { return (ghz_lanes *)NV_DATA_S(v); }
GHZ_INLINE size_t count_of(N_Vector v) { return (size_t)NV_LENGTH_S(v) / GHZ_LANES; }

/* z = a x + b y */
GHZ_KERNEL void linear_sum(double a, N_Vector x, double b, N_Vector y, N_Vector z)
{
  const ghz_lanes *xs = lanes_of(x), *ys = lanes_of(y);
  ghz_lanes *zs = lanes_of(z);
  for (size_t i = 0, n = count_of(z); i < n; i++) { zs[i] = a * xs[i] + b * ys[i]; }
}

/* z = c x */
GHZ_KERNEL void scale(double c, N_Vector x, N_Vector z)
{
  const ghz_lanes *xs = lanes_of(x);
  ghz_lanes *zs = lanes_of(z);
  for (size_t i = 0, n = count_of(z); i < n; i++) { zs[i] = c * xs[i]; }
}

GHZ_KERNEL void constant(double c, N_Vector z)
{
  ghz_lanes *zs = lanes_of(z);
  for (size_t i = 0, n = count_of(z); i < n; i++) { zs[i] = ghz_lanes_of(c); }
}

GHZ_KERNEL double weighted_norm(N_Vector x, N_Vector w)
{
  const ghz_lanes *xs = lanes_of(x), *ws = lanes_of(w);
  ghz_lanes sum = {0};
  for (size_t i = 0, n = count_of(x); i < n; i++) { sum += (xs[i] * ws[i]) * (xs[i] * ws[i]); }
  return sqrt(ghz_lanes_sum(sum) / (double)NV_LENGTH_S(x));
}

/* z_j = a_j x + y_j */
static int scale_add_multi(int count, double *a, N_Vector x, N_Vector *y, N_Vector *z)
{
  for (int j = 0; j < count; j++) { linear_sum(a[j], x, 1, y[j], z[j]); }
  return 0;
}

/* z = the sum of c_j x_j */
static int linear_combination(int count, double *c, N_Vector *x, N_Vector z)
{
  scale(c[0], x[0], z);
  for (int j = 1; j < count; j++) { linear_sum(c[j], x[j], 1, z, z); }
  return 0;
}

N_Vector ghz_cvode_vector(size_t length, SUNContext context)
{
  N_Vector v = N_VNew_Serial((sunindextype)length, context);
  if (v) {
    v->ops->nvlinearsum = linear_sum;
    v->ops->nvscale = scale;
    v->ops->nvconst = constant;
    v->ops->nvwrmsnorm = weighted_norm;
    v->ops->nvscaleaddmulti = scale_add_multi;
    v->ops->nvlinearcombination = linear_combination;
  }
  return v;
}
