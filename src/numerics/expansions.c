#include "numerics/expansions.h"

enum { MOST_TRIES = 100, LAST = GHZ_DERIVATIVES - 1 };
#define MOST_CANCELLATION 200
#define MOST_E_FOLDS 4.0   /* of either solution, in a step */
#define MOST_FRACTION 0.25 /* of the distance to the singular point */

/* The operator takes x^q to the sum over j = 0..3 of this times x^(q+1-j). The real part of q is a
 * whole number, and is taken alone first: what it gives may cancel exactly. */
GHZ_INLINE ghz_complex image_of_power(const ghz_ode *e, ghz_complex q, int j)
{
  const double n = creal(q), p2 = j > 0 ? creal(e->p2[3 - j]) : 0;
  const ghz_complex p1 = j < 3 ? e->p1[2 - j] : 0, p0 = j < 2 ? e->p0[1 - j] : 0;
  const ghz_complex whole = n * (p2 * (n - 1) + p1) + p0;
  return whole + cimag(q) * ghz_times_i(p2 * (q + (n - 1)) + p1);
}

GHZ_KERNEL bool tabulate(const ghz_ode *ode, ghz_expansion *s)
{
  const int way = s->direction, lead = way > 0 ? 2 : ode->p1[2] == 0;
  const double ratio = way > 0 ? s->edge : 1 / s->edge;
  const int telling = s->skipped; /* the derivative that has none of the skipped terms */
  ghz_complex sum = 0;
  double magnitude = 0, highest = 0;
  for (int n = 0, negligible = 0; n < GHZ_EXPANSION_TERMS; n++) {
    const ghz_complex q = s->power + way * n;
    ghz_complex *row = s->table[n], earlier = 0;
    for (int i = way > 0 ? 2 : 3 - lead; i > 0; i--) {
      if (i <= n) {
        earlier += image_of_power(ode, q - way * i, lead - way * i) * s->table[n - i][0];
      }
      earlier *= ratio;
    }
    row[0] = n ? -earlier / image_of_power(ode, q, lead) : 1;
    for (int k = 0; k < LAST; k++) { row[k + 1] = (q - k) * row[k]; }
    row[GHZ_DERIVATIVES] = 0;
    sum += row[telling];
    magnitude += ghz_size(row[telling]);
    highest += ghz_size(row[LAST]);
    negligible = n > LAST && ghz_size(row[LAST]) <= DBL_EPSILON / 16 * highest ? negligible + 1 : 0;
    if (negligible == 3) {
      s->terms = n - 1;
      return magnitude <= MOST_CANCELLATION * ghz_size(sum) && isfinite(highest);
    }
  }
  return false;
}

bool ghz_expansion_find(const ghz_ode *ode, ghz_expansion *series)
{
  for (int tries = 0; tries < MOST_TRIES; tries++) {
    if (tabulate(ode, series)) { return true; }
    series->edge *= series->direction > 0 ? 0.5 : 1.25;
  }
  return false;
}

GHZ_KERNEL void horner(const ghz_expansion *s, double t, ghz_complex *sums)
{
  enum { VECTORS = 2 * (GHZ_DERIVATIVES + 1) / GHZ_LANES };
  ghz_lanes sum[VECTORS] = {{0}};
  for (int n = s->terms - 1; n >= s->skipped; n--) {
    GHZ_UNROLL
    for (int j = 0; j < VECTORS; j++) { sum[j] = sum[j] * t + ((const ghz_lanes *)s->table[n])[j]; }
  }
  for (int j = 0; j < VECTORS; j++) { ((ghz_lanes *)sums)[j] = sum[j]; }
}

void ghz_expansion_sum(const ghz_expansion *s, ghz_complex factor, double x, ghz_complex *d)
{
  ghz_complex sums[GHZ_DERIVATIVES + 1];
  const double ratio = x / s->edge, inverse = 1 / x;
  horner(s, s->direction > 0 ? ratio : s->edge * inverse, sums);
  factor *= pow(ratio, creal(s->power) + s->direction * s->skipped);
  if (cimag(s->power) != 0) { factor *= ghz_phase(cimag(s->power) * log(ratio)); }
  for (int k = 0; k < GHZ_DERIVATIVES; k++, factor *= inverse) { d[k] = factor * sums[k]; }
}

/* y(x + t h) = the sum of u_k t^k, and h y' that of (k + 1) u_(k+1) t^k, side by side. */
typedef struct {
  int terms;
  ghz_complex u[GHZ_EXPANSION_TERMS][2];
} patch;

/* With the equation `e` about x, in the variable t and divided by p2(x),
 *
 *   -(k+2)(k+1) u_(k+2) = (k+1) (p2[1] k + p1[0]) u_(k+1) + (p2[2] k (k-1) + p1[1] k + p0[0]) u_k
 *                       + (p1[2] (k-1) + p0[1]) u_(k-1).
 */
GHZ_KERNEL bool fill_patch(const ghz_ode *e, double h, const ghz_ode_value *start, patch *p)
{
  const double h1 = h / creal(e->p2[0]), h2 = h * h1, h3 = h * h2;
  const double a1 = creal(e->p2[1]) * h1, a2 = creal(e->p2[2]) * h2;
  const ghz_complex b0 = e->p1[0] * h1, b1 = e->p1[1] * h2, b2 = e->p1[2] * h3;
  const ghz_complex c0 = e->p0[0] * h2, c1 = e->p0[1] * h3;
  ghz_complex before = 0, here = start->y, next = h * start->dy;
  double size = 0;
  for (int k = 0; k < GHZ_EXPANSION_TERMS; k++) {
    const double n = k, factor = -1 / ((n + 2) * (n + 1));
    p->u[k][0] = here;
    p->u[k][1] = (n + 1) * next;
    const ghz_complex after =
        factor * ((b2 * (n - 1) + c1) * before + (n * (a2 * (n - 1) + b1) + c0) * here) +
        (factor * (n + 1) * (a1 * n + b0)) * next;
    before = here;
    here = next;
    next = after;
    if (k % 2) { continue; }
    const double last = ghz_size(here) + ghz_size(next);
    size += last;
    if (n * last <= DBL_EPSILON / 4 * size && k > 2) {
      p->terms = k + 1;
      return isfinite(size);
    }
  }
  return false;
}

GHZ_KERNEL ghz_ode_value patch_at(const patch *p, double t, double h, int exponent)
{
  const double square = t * t;
  ghz_lanes even = *(const ghz_lanes *)p->u[p->terms - 1], odd = {0};
  for (int k = p->terms - 3; k >= 0; k -= 2) {
    even = even * square + *(const ghz_lanes *)p->u[k];
    odd = odd * square + *(const ghz_lanes *)p->u[k + 1];
  }
  const ghz_lanes sum = even + t * odd;
  return (ghz_ode_value){ghz_rectangular(sum[0], sum[1]), ghz_rectangular(sum[2], sum[3]) / h,
                         exponent};
}

bool ghz_expansion_walk(const ghz_ode *ode, double from, double to, ghz_ode_value *value,
                        size_t count, const double *x, ghz_ode_value *values)
{
  const double way = to > from ? 1 : -1;
  for (size_t done = 0; from != to;) {
    const ghz_ode local = ghz_ode_about(ode, from);
    const double p2 = creal(local.p2[0]);
    const double rate = ghz_size(local.p1[0]) / p2 + sqrt(ghz_size(local.p0[0]) / p2);
    const double reach = fmin(MOST_FRACTION * from, MOST_E_FOLDS / rate);
    const double end = way * (to - from) <= reach ? to : from + way * reach, h = end - from;
    patch p;
    if (!(way * h > 0) || !fill_patch(&local, h, value, &p)) { return false; }
    for (; done < count; done++) {
      const size_t i = way > 0 ? done : count - 1 - done;
      if (way * (x[i] - end) > 0 && end != to) { break; }
      values[i] = patch_at(&p, (x[i] - from) / h, h, value->exponent);
    }
    *value = patch_at(&p, 1, h, value->exponent);
    if (!(ghz_size(value->y) < 1e50 && ghz_size(value->y) > 1e-50)) { ghz_ode_rescale(value); }
    from = end;
  }
  return true;
}
