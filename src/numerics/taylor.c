#include "numerics/taylor.h"

#include "base/error.h"
#include "numerics/lanes.h"

#include <stdbool.h>

/* A step spans at most this many e-folds of either solution, which bounds the cancellation in its
 * series, and this fraction of the distance to the singular point. */
#define MOST_E_FOLDS 5.0
#define MOST_FRACTION 0.25
enum { MOST_TERMS = 96, MOST_STEPS = 10000000 };

/* A complex number in each lane. */
typedef struct {
  ghz_lanes re, im;
} pair;

GHZ_INLINE pair add(pair a, pair b) { return (pair){a.re + b.re, a.im + b.im}; }
GHZ_INLINE pair scale(ghz_lanes c, pair a) { return (pair){c * a.re, c * a.im}; }
GHZ_INLINE pair times(double c, pair a) { return (pair){c * a.re, c * a.im}; }
GHZ_INLINE ghz_lanes size(pair a) { return ghz_lanes_abs(a.re) + ghz_lanes_abs(a.im); }
GHZ_INLINE ghz_lanes modulus(pair a) { return ghz_lanes_sqrt(a.re * a.re + a.im * a.im); }
GHZ_INLINE pair inverse(pair a)
{
  return scale(1 / (a.re * a.re + a.im * a.im), (pair){a.re, -a.im});
}
GHZ_INLINE pair mul(pair a, pair b)
{
  return (pair){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
GHZ_INLINE pair mul_add(pair a, pair b, pair c)
{
  return (pair){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

static void put(pair *p, size_t lane, ghz_complex z)
{
  p->re[lane] = creal(z);
  p->im[lane] = cimag(z);
}

static ghz_complex get(const pair *p, size_t lane)
{
  return ghz_rectangular(p->re[lane], p->im[lane]);
}

typedef struct {
  pair p2[3], p1[3], p0[2];
} equation;

typedef struct {
  equation ode;
  pair x, y, dy;
  int exponent[GHZ_LANES];
} bundle;

/* Spare lanes repeat the last path. */
static bundle gather(size_t count, const ghz_ode_path *paths)
{
  bundle b = {0};
  for (size_t i = 0; i < GHZ_LANES; i++) {
    const ghz_ode_path *path = &paths[i < count ? i : count - 1];
    for (int k = 0; k < 3; k++) {
      put(&b.ode.p2[k], i, path->ode.p2[k]);
      put(&b.ode.p1[k], i, path->ode.p1[k]);
      if (k < 2) { put(&b.ode.p0[k], i, path->ode.p0[k]); }
    }
    put(&b.x, i, path->x);
    put(&b.y, i, path->value.y);
    put(&b.dy, i, path->value.dy);
    b.exponent[i] = path->value.exponent;
  }
  return b;
}

static ghz_ode_value value_of(const bundle *b, size_t lane)
{
  return (ghz_ode_value){get(&b->y, lane), get(&b->dy, lane), b->exponent[lane]};
}

static void rescale(bundle *b)
{
  for (size_t i = 0; i < GHZ_LANES; i++) {
    ghz_ode_value value = value_of(b, i);
    ghz_ode_rescale(&value);
    put(&b->y, i, value.y);
    put(&b->dy, i, value.dy);
    b->exponent[i] = value.exponent;
  }
}

/* The equation about b->x, divided by p2 there. */
GHZ_INLINE equation local_equation(const bundle *b)
{
  const equation *e = &b->ode;
  const pair x = b->x, twice = times(2, x);
  const pair n = inverse(mul_add(x, mul_add(x, e->p2[2], e->p2[1]), e->p2[0]));
  return (equation){{n, mul(n, mul_add(twice, e->p2[2], e->p2[1])), mul(n, e->p2[2])},
                    {mul(n, mul_add(x, mul_add(x, e->p1[2], e->p1[1]), e->p1[0])),
                     mul(n, mul_add(twice, e->p1[2], e->p1[1])), mul(n, e->p1[2])},
                    {mul(n, mul_add(x, e->p0[1], e->p0[0])), mul(n, e->p0[1])}};
}

/* 1 / the longest step. A solution's rate of growth is at most |p1| + sqrt|p0|. */
GHZ_INLINE ghz_lanes step_density(const bundle *b, const equation *e)
{
  const ghz_lanes rate = (modulus(e->p1[0]) + ghz_lanes_sqrt(modulus(e->p0[0]))) / MOST_E_FOLDS;
  const ghz_lanes nearness = 1 / (MOST_FRACTION * modulus(b->x));
  return ghz_lanes_sqrt(rate * rate + nearness * nearness);
}

/* Sums the series y(x + h) = y + h (t_1 + t_2 + ...), where t_k = y^(k) h^(k-1) / k! and
 *
 *   -(k+2)(k+1) t_(k+2) = (k+1) (p2[1] k + p1[0]) h t_(k+1)
 *                       + (p2[2] k(k-1) + p1[1] k + p0[0]) h^2 t_k
 *                       + (p1[2] (k-1) + p0[1]) h^3 t_(k-1).
 */
GHZ_INLINE bool step(bundle *b, const equation *e, pair h)
{
  const pair h2 = mul(h, h), h3 = mul(h2, h), hy = mul(h, b->y);
  const pair a1 = mul(e->p2[1], h), b0 = mul(e->p1[0], h), a2 = mul(e->p2[2], h2);
  const pair b1 = mul(e->p1[1], h2), c0 = mul(e->p0[0], h2), b2 = mul(e->p1[2], h3),
             c1 = mul(e->p0[1], h3);
  pair t[3] = {b->dy, times(-0.5, mul_add(b0, b->dy, mul(e->p0[0], hy)))};
  t[2] =
      mul_add(times(2, add(a1, b0)), t[1], mul_add(add(b1, c0), t[0], mul(mul(e->p0[1], h), hy)));
  t[2] = times(-1.0 / 6, t[2]);
  /* The first term joins last, so that it does not round the small ones away. */
  pair sum = add(t[1], t[2]), slope = add(times(2, t[1]), times(3, t[2]));
  const ghz_lanes weight = 1 / (size(t[0]) + size(t[1]) + size(t[2]) + DBL_MIN);
  bool converged = false;
  for (int k = 2; k < MOST_TERMS && !converged; k++) {
    const double n = k;
    pair next = mul(add(times(n - 1, b2), c1), t[0]);
    next = mul_add(add(times(n, add(times(n - 1, a2), b1)), c0), t[1], next);
    next = mul_add(times(n + 1, add(times(n, a1), b0)), t[2], next);
    t[0] = t[1];
    t[1] = t[2];
    t[2] = times(-1 / ((n + 2) * (n + 1)), next);
    sum = add(sum, t[2]);
    slope = add(slope, times(n + 2, t[2]));
    if (k % 4 == 0) {
      converged = n * ghz_lanes_sum(weight * (size(t[1]) + size(t[2]))) < DBL_EPSILON;
    }
  }
  b->y = mul_add(h, add(b->dy, sum), b->y);
  b->dy = add(b->dy, slope);
  const double total = ghz_lanes_sum(size(b->y) + 1 / size(b->y));
  if (total > 1e50) { rescale(b); }
  return converged && isfinite(total);
}

/* Along the spiral on which log x moves in a straight line; `left` is log(end / x). */
GHZ_KERNEL bool spiral(bundle *b, const pair *end, pair *left)
{
  const pair one = {ghz_lanes_of(1), {0}};
  for (int steps = 0; steps < MOST_STEPS; steps++) {
    if (ghz_lanes_sum(size(*left)) == 0) { return true; }
    const equation e = local_equation(b);
    const ghz_lanes needed = modulus(*left) * modulus(b->x) * step_density(b, &e);
    const pair s = scale(1 / (needed + DBL_MIN), *left);
    pair growth = one; /* exp(s), closely enough to stay on course */
    for (int k = 10; k > 0; k--) { growth = mul_add(times(1.0 / k, s), growth, one); }
    pair next = mul(b->x, growth);
    *left = add(*left, times(-1, s));
    for (size_t i = 0; i < GHZ_LANES; i++) {
      if (needed[i] <= 1) {
        put(&next, i, get(end, i));
        put(left, i, 0);
      }
    }
    if (!step(b, &e, add(next, times(-1, b->x)))) { return false; }
    b->x = next;
  }
  return false;
}

/* Steps are differences of offsets, so the rounding of origin + offset does not move the stops. */
GHZ_KERNEL bool straight(bundle *b, double origin, double from, double to)
{
  for (int steps = 0; from != to; steps++) {
    b->x = (pair){ghz_lanes_of(origin + from), {0}};
    const equation e = local_equation(b);
    const ghz_lanes density = step_density(b, &e);
    double needed = 1;
    for (size_t i = 0; i < GHZ_LANES; i++) {
      needed = ghz_larger(needed, fabs(to - from) * density[i]);
    }
    const double next = needed > 1 ? from + (to - from) / ceil(needed) : to;
    if (steps == MOST_STEPS || !step(b, &e, (pair){ghz_lanes_of(next - from), {0}})) {
      return false;
    }
    from = next;
  }
  return true;
}

static ghz_status diverged(ghz_error *error)
{
  return GHZ_FAIL(error, GHZ_ERROR_NUMERICAL, "a Taylor series did not converge");
}

ghz_status ghz_taylor_approach(size_t count, ghz_ode_path *paths, ghz_error *error)
{
  for (size_t first = 0; first < count; first += GHZ_LANES) {
    const size_t used = count - first < GHZ_LANES ? count - first : GHZ_LANES;
    ghz_ode_path *own = paths + first;
    bundle b = gather(used, own);
    pair end = b.x, left = {{0}, {0}};
    for (size_t i = 0; i < used; i++) {
      put(&end, i, own[i].end);
      put(&left, i, own[i].x == own[i].end ? 0 : -clog(own[i].x / own[i].end));
    }
    if (!spiral(&b, &end, &left)) { return diverged(error); }
    for (size_t i = 0; i < used; i++) {
      own[i].x = own[i].end;
      own[i].value = value_of(&b, i);
    }
  }
  return GHZ_OK;
}

ghz_status ghz_taylor_march(size_t count, const ghz_ode_path *paths, double origin, size_t stops,
                            const double *offsets, ghz_ode_value *values, ghz_error *error)
{
  for (size_t first = 0; first < count; first += GHZ_LANES) {
    const size_t used = count - first < GHZ_LANES ? count - first : GHZ_LANES;
    bundle b = gather(used, paths + first);
    for (size_t stop = 0; stop < stops; stop++) {
      if (stop > 0 && !straight(&b, origin, offsets[stop - 1], offsets[stop])) {
        return diverged(error);
      }
      for (size_t i = 0; i < used; i++) { values[stop * count + first + i] = value_of(&b, i); }
    }
  }
  return GHZ_OK;
}
