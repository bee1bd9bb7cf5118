/* A piece of somebody else's text. */
#ifndef GHZ_BASE_SPAN_H
#define GHZ_BASE_SPAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *begin, *end;
} ghz_span;

ghz_span ghz_span_of(const char *text);
size_t ghz_span_length(ghz_span span);
bool ghz_span_is_empty(ghz_span span);
ghz_span ghz_span_trim(ghz_span span);
bool ghz_span_has(ghz_span span, char c);

/* The first character, or 0 if there is none. */
char ghz_span_first(ghz_span span);

/* These ignore the case of the span; the words are in lower case. */
bool ghz_span_is(ghz_span span, const char *word);
bool ghz_span_is_any(ghz_span span, const char *const *words); /* the last is NULL */

/* Removes `prefix` if the span begins with it. */
bool ghz_span_take(ghz_span *span, const char *prefix);

/* Moves the text before the next `separator` to `piece`. False once the last piece is taken. */
bool ghz_span_split(ghz_span *rest, char separator, ghz_span *piece);

/* The arguments of "%.*s" that show a span in a message, cut short if it is long. */
#define GHZ_SHOW(span) (int)(ghz_span_length(span) < 48 ? ghz_span_length(span) : 48), (span).begin

#endif
