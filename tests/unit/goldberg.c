#include "goldberg.h"

#include "numerics/scalar.h"

#include <stdlib.h>

static long double factorial(int n) { return n > 1 ? n * factorial(n - 1) : 1; }
static long double choose(int n, int k) { return factorial(n) / factorial(k) / factorial(n - k); }

double goldberg(int s, int l, int m, double theta)
{
  if (abs(s) > l) { return 0; }
  const long double sine = sinl(theta / 2), cosine = cosl(theta / 2);
  long double sum = 0;
  for (int k = m > s ? m - s : 0; k <= l - s && k <= l + m; k++) {
    const int n = 2 * k + s - m;
    sum += ghz_sign_power(l + m - k - s) * choose(l - s, k) * choose(l + s, k + s - m) *
           powl(cosine, n) * powl(sine, 2 * l - n);
  }
  return (double)(sum * sqrtl((2 * l + 1) / (4 * GHZ_PI_LONG) * choose(2 * l, l + s) /
                              choose(2 * l, l + m)));
}

/* d/dtheta = -(eth + eth') / 2 */
double goldberg_derivative(int n, int s, int l, int m, double theta)
{
  if (n == 0 || abs(s) > l) { return goldberg(s, l, m, theta); }
  return (sqrt((l + s) * (l - s + 1)) * goldberg_derivative(n - 1, s - 1, l, m, theta) -
          sqrt((l - s) * (l + s + 1)) * goldberg_derivative(n - 1, s + 1, l, m, theta)) /
         2;
}
