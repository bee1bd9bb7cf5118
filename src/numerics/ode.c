#include "numerics/ode.h"

void ghz_ode_rescale(ghz_ode_value *value)
{
  int exponent = 0;
  (void)frexp(ghz_size(value->y), &exponent);
  value->y = ghz_scaled(value->y, -exponent);
  value->dy = ghz_scaled(value->dy, -exponent);
  value->exponent += exponent;
}

/* The equation, differentiated k times by Leibniz's rule. */
void ghz_ode_derivatives(const ghz_ode *ode, double x, int count, ghz_complex *d)
{
  const double p2[3] = {creal(ode->p2[0]) + x * (creal(ode->p2[1]) + x * creal(ode->p2[2])),
                        creal(ode->p2[1]) + 2 * x * creal(ode->p2[2]), creal(ode->p2[2])};
  const ghz_complex p1[3] = {ode->p1[0] + x * (ode->p1[1] + x * ode->p1[2]),
                             ode->p1[1] + 2 * x * ode->p1[2], ode->p1[2]};
  const ghz_complex p0[2] = {ode->p0[0] + x * ode->p0[1], ode->p0[1]};
  const double factor = -1 / p2[0];
  for (int k = 0; k + 2 < count; k++) {
    ghz_complex sum =
        (k * p2[1] + p1[0]) * d[k + 1] + (k * (k - 1) * p2[2] + k * p1[1] + p0[0]) * d[k];
    if (k > 0) { sum += k * ((k - 1) * p1[2] + p0[1]) * d[k - 1]; }
    d[k + 2] = factor * sum;
  }
}
