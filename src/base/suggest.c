#include "base/suggest.h"

#include "base/ascii.h"

enum { WORD_MOST = 40 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static char fold(char c) { return (char)(c == '_' ? '-' : ghz_lower(c)); }

/* The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
  size_t d[WORD_MOST + 1][WORD_MOST + 1];
  for (size_t i = 0; i <= rows; i++) { d[i][0] = i; }
  for (size_t j = 0; j <= columns; j++) { d[0][j] = j; }
  for (size_t i = 1; i <= rows; i++) {
    for (size_t j = 1; j <= columns; j++) {
      const size_t change = d[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
      d[i][j] = least(change, 1 + least(d[i - 1][j], d[i][j - 1]));
      if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) && fold(a[i - 2]) == fold(b[j - 1])) {
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[rows][columns];
}

void ghz_suggestion_offer(ghz_suggestion *suggestion, const char *candidate)
{
  const char *typed = suggestion->typed.begin;
  const size_t length = ghz_span_length(suggestion->typed), wanted = strlen(candidate);
  if (length > WORD_MOST || wanted > WORD_MOST) { return; }
  const size_t shared = least(length, wanted);
  const size_t distance = edit_distance(typed, length, candidate, wanted);
  const bool abbreviates = shared >= 3 && edit_distance(typed, shared, candidate, shared) == 0;
  const bool is_close = abbreviates || distance <= 1 + length / 5;
  if (is_close && (!suggestion->best || distance < suggestion->distance)) {
    suggestion->best = candidate;
    suggestion->distance = distance;
  }
}
