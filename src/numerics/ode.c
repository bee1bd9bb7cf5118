#include "numerics/ode.h"

#include "numerics/lanes.h"

void ghz_ode_rescale(ghz_ode_value *value)
{
  int exponent = 0;
  (void)frexp(ghz_size(value->y), &exponent);
  value->y = ghz_scaled(value->y, -exponent);
  value->dy = ghz_scaled(value->dy, -exponent);
  value->exponent += exponent;
}

/* The equation, differentiated k times by Leibniz's rule. */
GHZ_KERNEL void derivatives(const ghz_ode *ode, double x, int count, ghz_complex *d)
{
  const double p2[3] = {creal(ode->p2[0]) + x * (creal(ode->p2[1]) + x * creal(ode->p2[2])),
                        creal(ode->p2[1]) + 2 * x * creal(ode->p2[2]), creal(ode->p2[2])};
  const ghz_complex p1[3] = {ode->p1[0] + x * (ode->p1[1] + x * ode->p1[2]),
                             ode->p1[1] + 2 * x * ode->p1[2], ode->p1[2]};
  const ghz_complex p0[2] = {ode->p0[0] + x * ode->p0[1], ode->p0[1]};
  const double factor = -1 / p2[0];
  ghz_complex below = 0, here = d[0], above = d[1];
  ghz_complex a = p1[0], b = p0[0], c = p0[1]; /* the factors of those three, at k */
  double k = 0;
  for (int i = 2; i < count; i++) {
    d[i] = factor * (a * above + (b * here + k * c * below));
    below = here;
    here = above;
    above = d[i];
    k += 1;
    a = k * p2[1] + p1[0];
    b = k * ((k - 1) * p2[2] + p1[1]) + p0[0];
    c = (k - 1) * p1[2] + p0[1];
  }
}

void ghz_ode_derivatives(const ghz_ode *ode, double x, int count, ghz_complex *d)
{
  derivatives(ode, x, count, d);
}
