/* A complex number in each lane, and a ghz_ode in each lane. */
#ifndef GHZ_NUMERICS_PAIR_H
#define GHZ_NUMERICS_PAIR_H

#include "numerics/lanes.h"
#include "numerics/ode.h"

typedef struct {
  ghz_lanes re, im;
} ghz_pair;

GHZ_INLINE ghz_pair ghz_pair_of(ghz_complex z)
{
  return (ghz_pair){ghz_lanes_of(creal(z)), ghz_lanes_of(cimag(z))};
}

GHZ_INLINE ghz_pair ghz_pair_from(ghz_complex a, ghz_complex b, ghz_complex c, ghz_complex d)
{
  return (ghz_pair){{creal(a), creal(b), creal(c), creal(d)},
                    {cimag(a), cimag(b), cimag(c), cimag(d)}};
}

/* From and to GHZ_LANES consecutive numbers. */
GHZ_INLINE ghz_pair ghz_pair_load(const ghz_complex *z)
{
  const ghz_lanes a = *(const ghz_lanes *)z, b = *(const ghz_lanes *)(z + 2);
  return (ghz_pair){GHZ_SHUFFLE(a, b, 0, 2, 4, 6), GHZ_SHUFFLE(a, b, 1, 3, 5, 7)};
}
GHZ_INLINE void ghz_pair_store(ghz_pair a, ghz_complex *z)
{
  *(ghz_lanes *)z = GHZ_SHUFFLE(a.re, a.im, 0, 4, 1, 5);
  *(ghz_lanes *)(z + 2) = GHZ_SHUFFLE(a.re, a.im, 2, 6, 3, 7);
}

static inline ghz_complex ghz_pair_get(const ghz_pair *p, size_t lane)
{
  return ghz_rectangular(p->re[lane], p->im[lane]);
}
static inline void ghz_pair_put(ghz_pair *p, size_t lane, ghz_complex z)
{
  ((double *)&p->re)[lane] = creal(z); /* given a subscript, Clang would rewrite the whole vector */
  ((double *)&p->im)[lane] = cimag(z);
}

GHZ_INLINE ghz_pair ghz_pair_add(ghz_pair a, ghz_pair b)
{
  return (ghz_pair){a.re + b.re, a.im + b.im};
}
GHZ_INLINE ghz_pair ghz_pair_less(ghz_pair a, ghz_pair b)
{
  return (ghz_pair){a.re - b.re, a.im - b.im};
}
GHZ_INLINE ghz_pair ghz_pair_scale(ghz_lanes c, ghz_pair a)
{
  return (ghz_pair){c * a.re, c * a.im};
}
GHZ_INLINE ghz_pair ghz_pair_times(double c, ghz_pair a) { return (ghz_pair){c * a.re, c * a.im}; }
/* c a + b */
GHZ_INLINE ghz_pair ghz_pair_scale_add(ghz_lanes c, ghz_pair a, ghz_pair b)
{
  return (ghz_pair){c * a.re + b.re, c * a.im + b.im};
}
GHZ_INLINE ghz_pair ghz_pair_mul(ghz_pair a, ghz_pair b)
{
  return (ghz_pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
/* a b + c */
GHZ_INLINE ghz_pair ghz_pair_mul_add(ghz_pair a, ghz_pair b, ghz_pair c)
{
  return (ghz_pair){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

/* Like ghz_size; and |a|^2. */
GHZ_INLINE ghz_lanes ghz_pair_size(ghz_pair a) { return ghz_lanes_abs(a.re) + ghz_lanes_abs(a.im); }
GHZ_INLINE ghz_lanes ghz_pair_norm(ghz_pair a) { return a.re * a.re + a.im * a.im; }
GHZ_INLINE ghz_pair ghz_pair_inverse(ghz_pair a)
{
  return ghz_pair_scale(1 / ghz_pair_norm(a), (ghz_pair){a.re, -a.im});
}

/* p[0] + p[1] x + p[2] x^2 */
GHZ_INLINE ghz_pair ghz_pair_quadratic(const ghz_pair p[3], ghz_pair x)
{
  return ghz_pair_mul_add(x, ghz_pair_mul_add(x, p[2], p[1]), p[0]);
}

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

#endif
