#include "base/span.h"

#include "base/ascii.h"

ghz_span ghz_span_of(const char *text) { return (ghz_span){text, text + strlen(text)}; }

size_t ghz_span_length(ghz_span span) { return (size_t)(span.end - span.begin); }

bool ghz_span_is_empty(ghz_span span) { return span.begin == span.end; }

ghz_span ghz_span_trim(ghz_span span)
{
  while (span.begin < span.end && ghz_is_blank(*span.begin)) { span.begin++; }
  while (span.begin < span.end && ghz_is_blank(span.end[-1])) { span.end--; }
  return span;
}

bool ghz_span_has(ghz_span span, char c) { return memchr(span.begin, c, ghz_span_length(span)); }

char ghz_span_first(ghz_span span) { return (char)(span.begin < span.end ? *span.begin : '\0'); }

bool ghz_span_is(ghz_span span, const char *word)
{
  return ghz_span_take(&span, word) && ghz_span_is_empty(span);
}

bool ghz_span_is_any(ghz_span span, const char *const *words)
{
  while (*words && !ghz_span_is(span, *words)) { words++; }
  return *words;
}

bool ghz_span_take(ghz_span *span, const char *prefix)
{
  const char *at = span->begin;
  for (; *prefix; prefix++, at++) {
    if (at == span->end || ghz_lower(*at) != *prefix) { return false; }
  }
  span->begin = at;
  return true;
}

bool ghz_span_split(ghz_span *rest, char separator, ghz_span *piece)
{
  if (!rest->begin) { return false; }
  const char *found = memchr(rest->begin, separator, ghz_span_length(*rest));
  *piece = (ghz_span){rest->begin, found ? found : rest->end};
  *rest = found ? (ghz_span){found + 1, rest->end} : (ghz_span){NULL, NULL};
  return true;
}
