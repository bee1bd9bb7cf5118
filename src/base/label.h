/* An orbit as messages name it. */
#ifndef GHZ_BASE_LABEL_H
#define GHZ_BASE_LABEL_H

#include "base/number.h"

#include <stdio.h>

typedef struct {
  char text[2 * sizeof(ghz_numeral) + 16];
} ghz_label;

/* "r0 = 10", or "spin = 0.9, r0 = 10" */
static inline ghz_label ghz_orbit_label(double spin, double r0)
{
  ghz_label label;
  const int used = spin != 0 ? sprintf(label.text, "spin = %s, ", ghz_number_write(spin).text) : 0;
  sprintf(label.text + used, "r0 = %s", ghz_number_write(r0).text);
  return label;
}

#endif
