#include "spacetime.h"

field field_coordinate(int index, ghz_complex value)
{
  field x = {.value = value};
  x.d[index] = 1;
  return x;
}

field field_add(field a, ghz_complex factor, field b)
{
  a.value += factor * b.value;
  foreach (i) {
    a.d[i] += factor * b.d[i];
    foreach (j) { a.dd[i][j] += factor * b.dd[i][j]; }
  }
  return a;
}

field field_scale(ghz_complex factor, field a) { return field_add((field){0}, factor, a); }

field field_multiply(field a, field b)
{
  field c = {.value = a.value * b.value};
  foreach (i) {
    c.d[i] = a.d[i] * b.value + a.value * b.d[i];
    foreach (j) {
      c.dd[i][j] = a.dd[i][j] * b.value + a.d[i] * b.d[j] + a.d[j] * b.d[i] + a.value * b.dd[i][j];
    }
  }
  return c;
}

field field_compose(ghz_jet f, field x)
{
  field y = field_scale(f.d1, x);
  y.value = f.value;
  foreach (i, j) { y.dd[i][j] += f.d2 * x.d[i] * x.d[j]; }
  return y;
}

field field_power(field x, double n)
{
  const ghz_complex y = cpow(x.value, n);
  return field_compose((ghz_jet){y, n * y / x.value, n * (n - 1) * y / (x.value * x.value)}, x);
}

/* The result's second derivatives are not known. */
static field partial(int index, field a)
{
  field slope = {.value = a.d[index]};
  foreach (i) { slope.d[i] = a.dd[index][i]; }
  return slope;
}

/* Gauss-Jordan elimination in place, without pivoting. */
static tensor inverse_of(tensor m)
{
  foreach (k) {
    const field over_pivot = field_power(m.at[k][k], -1);
    m.at[k][k] = (field){.value = 1};
    foreach (j) { m.at[k][j] = field_multiply(over_pivot, m.at[k][j]); }
    foreach (i) {
      if (i == k) { continue; }
      const field factor = m.at[i][k];
      m.at[i][k] = (field){0};
      foreach (j) { m.at[i][j] = field_add(m.at[i][j], -1, field_multiply(factor, m.at[k][j])); }
    }
  }
  return m;
}

void geometry_of(const tensor *metric, geometry *g)
{
  const tensor inverse = inverse_of(*metric);
  *g = (geometry){.metric = {{0}}};
  foreach (a, b) {
    g->metric[a][b] = metric->at[a][b].value;
    g->inverse[a][b] = inverse.at[a][b].value;
  }
  foreach (b, c, d) {
    field sum = field_add(partial(b, metric->at[d][c]), 1, partial(c, metric->at[d][b]));
    sum = field_add(sum, -1, partial(d, metric->at[b][c]));
    foreach (a) {
      field *gamma = &g->christoffel[a][b][c];
      *gamma = field_add(*gamma, 0.5, field_multiply(inverse.at[a][d], sum));
    }
  }
  foreach (a, b, c, d) {
    ghz_complex half = g->christoffel[a][b][d].d[c];
    foreach (e) { half += g->christoffel[a][c][e].value * g->christoffel[e][b][d].value; }
    g->riemann[a][b][c][d] += half;
    g->riemann[a][b][d][c] -= half;
  }
}

void perturbation_of(const geometry *g, const tensor *h, perturbation *p)
{
  foreach (c, a, b) {
    field first = partial(c, h->at[a][b]);
    foreach (e) {
      first = field_add(first, -1, field_multiply(g->christoffel[e][c][a], h->at[e][b]));
      first = field_add(first, -1, field_multiply(g->christoffel[e][c][b], h->at[a][e]));
    }
    p->value[a][b] = h->at[a][b].value;
    p->first[c][a][b] = first.value;
    foreach (d) { p->second[d][c][a][b] = first.d[d]; }
  }
  foreach (d, c, a, b, e) {
    p->second[d][c][a][b] -= g->christoffel[e][d][c].value * p->first[e][a][b] +
                             g->christoffel[e][d][a].value * p->first[c][e][b] +
                             g->christoffel[e][d][b].value * p->first[c][a][e];
  }
}
