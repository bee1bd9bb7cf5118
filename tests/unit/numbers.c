#include "numbers.h"

#include <stdio.h>

static char current_case[200];

double draw_between(uint64_t *seed, double low, double high)
{
  return low + (high - low) * ldexp((double)(draw_bits(seed) >> 11), -53);
}

ghz_complex draw_complex(uint64_t *seed)
{
  const double real = draw_between(seed, -1, 1);
  return ghz_rectangular(real, draw_between(seed, -1, 1));
}

ghz_jet draw_jet(uint64_t *seed)
{
  const ghz_complex value = draw_complex(seed), d1 = draw_complex(seed);
  return (ghz_jet){value, d1, draw_complex(seed)};
}

void in_case(const char *format, ...)
{
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(current_case, sizeof current_case, format, arguments);
  va_end(arguments);
}

void compare(ghz_complex got, ghz_complex wanted, double allowed, const char *file, int line)
{
  if (cabs(got - wanted) <= allowed && isfinite(allowed)) { return; }
  print_error("%s\n  got    %.17g %+.17gi\n  wanted %.17g %+.17gi\n  off by %.2g, allowed %.2g\n",
              current_case, creal(got), cimag(got), creal(wanted), cimag(wanted),
              cabs(got - wanted), allowed);
  _fail(file, line);
}

void compare_jets(ghz_jet got, ghz_jet wanted, double allowed, const char *file, int line)
{
  compare(got.value, wanted.value, allowed, file, line);
  compare(got.d1, wanted.d1, allowed, file, line);
  compare(got.d2, wanted.d2, allowed, file, line);
}
