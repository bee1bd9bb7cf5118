#include "cli/input/brackets.h"

#include "base/ascii.h"
#include "cli/input/heading.h"

typedef enum { END, OPEN, CLOSE, SEPARATOR, NUMBER, OTHER } kind;

typedef struct {
  kind kind;
  ghz_span text;
  double value;
} token;

/* Calls that leave their numbers as they are, unlike Range[6, 20]; NumPy's dtype; and the key in
 * "r0": [8]. */
static bool is_neutral(ghz_span word, ghz_span *rest)
{
  static const char *const calls[] = {"array",      "np.array", "numpy.array", "c",
                                      "np.float64", "list",     NULL};
  ghz_span after = ghz_span_trim(*rest);
  if (ghz_span_take(&word, "dtype=")) { return true; }
  if (ghz_span_is_any(word, calls)) { return ghz_is_one_of(ghz_span_first(after), "(["); }
  ghz_span_take(&after, "\"");
  ghz_span_take(&after, "'");
  if (!ghz_heading_is_radius(word) || !ghz_span_take(&after, ":")) { return false; }
  *rest = after;
  return true;
}

/* Takes the next token from the reader's line, which it consumes. A line's end is a separator. */
static token next_token(ghz_reader *reader)
{
  for (ghz_span *line = &reader->line;;) {
    while (ghz_is_one_of(ghz_span_first(*line), " \t\"'&")) { line->begin++; }
    if (ghz_span_is_empty(*line)) {
      return (token){ghz_reader_next_content(reader) ? SEPARATOR : END, ghz_span_of("\n"), 0};
    }
    token t = {OTHER, {line->begin, line->begin + 1}, 0};
    if (ghz_span_take(line, "(/")) { return (token){OPEN, t.text, 0}; }
    if (ghz_span_take(line, "/)")) { return (token){CLOSE, t.text, 0}; }
    const char first = *line->begin++;
    if (ghz_is_one_of(first, "([{")) { return (token){OPEN, t.text, 0}; }
    if (ghz_is_one_of(first, ")]}")) { return (token){CLOSE, t.text, 0}; }
    if (ghz_is_one_of(first, ",;")) { return (token){SEPARATOR, t.text, 0}; }
    while (line->begin < line->end && !ghz_is_one_of(*line->begin, " \t\"'&()[]{},;:") &&
           !ghz_span_take(&(ghz_span){line->begin, line->end}, "/)")) {
      t.text.end = ++line->begin;
    }
    if (ghz_reader_number(reader, t.text, '.', &t.value)) { t.kind = NUMBER; }
    if (t.kind == NUMBER || !is_neutral(t.text, line)) { return t; }
  }
}

static bool begins_list(ghz_reader reader)
{
  token t = next_token(&reader);
  if (t.kind != OPEN) { return false; }
  while (t.kind == OPEN || t.kind == SEPARATOR) { t = next_token(&reader); }
  return t.kind == NUMBER || t.kind == CLOSE;
}

static bool has_digit(ghz_span text)
{
  while (text.begin < text.end && !ghz_is_digit(*text.begin)) { text.begin++; }
  return text.begin < text.end;
}

bool ghz_brackets_find(ghz_reader *reader, ghz_span *label)
{
  enum { TITLES_MOST = 20 };
  ghz_reader at = *reader;
  for (int i = 0; i < TITLES_MOST && ghz_reader_next_content(&at); i++) {
    ghz_reader list = at;
    ghz_span value = at.line, name = ghz_span_of("");
    if (!begins_list(list) && ghz_span_split(&value, '=', &name) && value.begin) {
      list.line = value;
    }
    if (begins_list(list)) {
      *reader = list;
      *label = name;
      return true;
    }
    if (has_digit(at.line)) { break; }
  }
  return false;
}

/* Numbers may come all in one group, or one row to a group. */
typedef struct {
  size_t depth, groups, in_group, columns;
  char pending, usual; /* the separator since the last number, and that of the earlier ones */
  double row[GHZ_WIDTH_MOST];
} shape;

static bool is_in_table(const ghz_reader *reader, const shape *s)
{
  return *reader->place && s->depth > 1;
}

static ghz_status add_number(ghz_reader *reader, shape *s, token t)
{
  if (s->depth == 0) {
    return GHZ_REFUSE_LINE(reader, "'%.*s' is outside the brackets", GHZ_SHOW(t.text));
  }
  if (s->in_group > 0 && s->usual && s->pending != s->usual) {
    return GHZ_REFUSE_LINE(reader, "the list is ambiguous, as its separators differ; use commas");
  }
  if (s->in_group > 0) { s->usual = s->pending; }
  s->groups += s->in_group == 0;
  s->pending = ' ';
  if (is_in_table(reader, s)) {
    s->in_group++;
    for (size_t i = 0; i < GHZ_CHOICES; i++) {
      if (reader->place[i] == s->in_group) { s->row[i] = t.value; }
    }
    return GHZ_OK;
  }
  GHZ_TRY(ghz_reader_require_places(reader, 1));
  s->row[s->in_group++ % reader->width] = t.value;
  if (s->in_group > s->columns) { s->columns = s->in_group; }
  if (s->columns > reader->width && (s->groups > 1 || reader->width > 1)) {
    return ghz_reader_refuse_columns(reader, s->columns);
  }
  return s->in_group % reader->width == 0 ? ghz_reader_add(reader, s->row) : GHZ_OK;
}

static ghz_status add_row(ghz_reader *reader, shape *s)
{
  if (s->groups > 1 && s->in_group != s->columns) {
    return GHZ_REFUSE_LINE(reader, "the rows differ in length, so the columns are ambiguous");
  }
  s->columns = s->in_group;
  GHZ_TRY(ghz_reader_require_places(reader, s->columns));
  return ghz_reader_add(reader, s->row);
}

static ghz_status add_bracket(ghz_reader *reader, shape *s, token t)
{
  if (is_in_table(reader, s) && s->in_group > 0) { GHZ_TRY(add_row(reader, s)); }
  if (s->in_group % reader->width != 0) {
    return GHZ_REFUSE_LINE(reader, "a point needs four numbers: t, r, theta and phi");
  }
  if (t.kind == CLOSE && s->depth == 0) {
    return GHZ_REFUSE_LINE(reader, "a bracket closes that was not opened");
  }
  s->depth = t.kind == OPEN ? s->depth + 1 : s->depth - 1;
  s->in_group = 0;
  return GHZ_OK;
}

static ghz_status read_tokens(ghz_reader *reader)
{
  shape s = {.pending = ' '};
  for (;;) {
    const ghz_reader before = *reader;
    const token t = next_token(reader);
    switch (t.kind) {
    case NUMBER: GHZ_TRY(add_number(reader, &s, t)); break;
    case OPEN:
    case CLOSE: GHZ_TRY(add_bracket(reader, &s, t)); break;
    case SEPARATOR:
      if (*t.text.begin != '\n' || s.pending == ' ') { s.pending = *t.text.begin; }
      break;
    case OTHER: return GHZ_REFUSE_LINE(reader, "'%.*s' is not a number", GHZ_SHOW(t.text));
    case END: return s.depth == 0 ? GHZ_OK : GHZ_REFUSE_LINE(&before, "the list is not closed");
    }
  }
}

ghz_status ghz_brackets_read(ghz_reader *reader, ghz_span label)
{
  GHZ_TRY(ghz_heading_refuse_other(reader, label));
  if (*reader->name && ghz_heading_is_radius(ghz_span_of(*reader->name))) { *reader->name = NULL; }
  /* The shape comes first: a flux in {{8, 2e-4}, ...} is not a radius out of range. */
  ghz_reader trial = *reader;
  trial.values = NULL;
  GHZ_TRY(read_tokens(&trial));
  return read_tokens(reader);
}
