/* "Did you mean ...?" */
#ifndef GHZ_BASE_SUGGEST_H
#define GHZ_BASE_SUGGEST_H

#include "base/span.h"

/* Starts as {.typed = ...}. `best` stays NULL unless a candidate is close to what was typed. */
typedef struct {
  ghz_span typed;
  const char *best;
  size_t distance;
} ghz_suggestion;

void ghz_suggestion_offer(ghz_suggestion *suggestion, const char *candidate);

#endif
