#include "cli/input/file.h"

#include "base/ascii.h"
#include "cli/input/brackets.h"
#include "cli/input/comments.h"
#include "cli/input/encoding.h"
#include "cli/input/list.h"
#include "cli/input/table.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Mathematica breaks a long number with a backslash. The line's end moves to the number's. */
static void join_broken_numbers(char *text)
{
  static const char numeric[] = "0123456789.`*^-";
  for (char *from = text; (from = strstr(from, "\\\n"));) {
    if (from == text || !ghz_is_one_of(from[-1], numeric)) {
      from++;
      continue;
    }
    char *to = from;
    while (strncmp(from, "\\\n", 2) == 0) {
      for (from += 2; ghz_is_one_of(*from, numeric);) { *to++ = *from++; }
    }
    while (to < from) { *to++ = ' ', *to++ = '\n'; }
  }
}

ghz_status ghz_file_parse(ghz_span bytes, ghz_content content, ghz_buffer *values, ghz_error *error)
{
  char *text = NULL;
  GHZ_TRY(ghz_text_decode(bytes, &text, error));
  ghz_comments_blank(text);
  join_broken_numbers(text);
  ghz_reader reader = {.content = content,
                       .width = content == GHZ_POINTS ? 4 : 1,
                       .values = values,
                       .error = error,
                       .rest = ghz_span_of(text)};
  const ghz_status status =
      ghz_brackets_find(&reader) ? ghz_brackets_read(&reader) : ghz_table_read(&reader);
  free(text);
  GHZ_TRY(status);
  if (values->count == 0) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "found no %s",
                    content == GHZ_POINTS ? "points" : "radii");
  }
  if (content != GHZ_POINTS) { ghz_list_sort(values); }
  return GHZ_OK;
}

/* A pipe does not tell its size, so room is made for the limit; only what is read is touched. */
static ghz_status read_stream(FILE *stream, ghz_content content, ghz_buffer *values,
                              ghz_error *error)
{
  const size_t most = (size_t)GHZ_FILE_MEBIBYTES_MOST << 20;
  char *bytes = malloc(most + 1);
  if (!bytes) { return GHZ_OUT_OF_MEMORY(error); }
  const size_t size = fread(bytes, 1, most + 1, stream);
  ghz_status status = GHZ_ERROR_INPUT;
  if (ferror(stream)) {
    ghz_error_set(error, "%s", strerror(errno));
  } else if (size > most) {
    ghz_error_set(error, "larger than %d MiB, which is the limit", GHZ_FILE_MEBIBYTES_MOST);
  } else {
    status = ghz_file_parse((ghz_span){bytes, bytes + size}, content, values, error);
  }
  free(bytes);
  return status;
}

ghz_status ghz_file_read(const char *path, ghz_content content, ghz_buffer *values,
                         ghz_error *error)
{
  const bool is_standard = strcmp(path, "-") == 0;
  FILE *stream = is_standard ? stdin : fopen(path, "rb");
  const ghz_status status = stream ? read_stream(stream, content, values, error)
                                   : GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s", strerror(errno));
  if (stream && !is_standard) { fclose(stream); }
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "%.400s", is_standard ? "standard input" : path);
  }
  return status;
}
