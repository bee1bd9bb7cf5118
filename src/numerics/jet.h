/* A function of r with its first two derivatives, at one radius. */
#ifndef GHZ_NUMERICS_JET_H
#define GHZ_NUMERICS_JET_H

#include "numerics/lanes.h"
#include "numerics/scalar.h"

typedef struct {
  ghz_complex value, d1, d2;
} ghz_jet;

typedef struct {
  double value, d1, d2;
} ghz_real_jet;

GHZ_INLINE ghz_jet ghz_jet_add(ghz_jet a, ghz_jet b)
{
  return (ghz_jet){a.value + b.value, a.d1 + b.d1, a.d2 + b.d2};
}

GHZ_INLINE ghz_jet ghz_jet_times(double c, ghz_jet a)
{
  return (ghz_jet){c * a.value, c * a.d1, c * a.d2};
}

/* Leibniz's rule, for either kind of jet. */
// clang-format off
#define GHZ_LEIBNIZ(a, b) \
  {(a).value * (b).value, \
   (a).d1 * (b).value + (a).value * (b).d1, \
   (a).d2 * (b).value + 2.0 * (a).d1 * (b).d1 + (a).value * (b).d2}
// clang-format on

GHZ_INLINE ghz_jet ghz_jet_multiply(ghz_jet a, ghz_jet b) { return (ghz_jet)GHZ_LEIBNIZ(a, b); }
GHZ_INLINE ghz_jet ghz_jet_weight(ghz_real_jet a, ghz_jet b) { return (ghz_jet)GHZ_LEIBNIZ(a, b); }

GHZ_INLINE ghz_real_jet ghz_real_jet_multiply(ghz_real_jet a, ghz_real_jet b)
{
  return (ghz_real_jet)GHZ_LEIBNIZ(a, b);
}

/* c r^n */
GHZ_INLINE ghz_jet ghz_jet_power(ghz_complex c, double r, int n)
{
  ghz_complex value = c;
  for (int i = 0; i < n; i++) { value *= r; }
  for (int i = 0; i > n; i--) { value /= r; }
  return (ghz_jet){value, n * value / r, n * (n - 1) * value / (r * r)};
}

/* From consecutive derivatives. */
GHZ_INLINE ghz_jet ghz_jet_of(const ghz_complex *d) { return (ghz_jet){d[0], d[1], d[2]}; }

#endif
