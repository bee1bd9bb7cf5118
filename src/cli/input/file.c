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
#include <sys/stat.h>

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

bool ghz_file_lasts(const char *path)
{
  struct stat about;
  return strcmp(path, "-") != 0 && strncmp(path, "/dev/std", 8) != 0 && !strstr(path, "/fd/") &&
         stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

/* A pipe does not tell its size, so room is made for the limit; only what is read is touched. */
static ghz_status load(const char *path, char **bytes, size_t *size, ghz_error *error)
{
  const size_t most = (size_t)GHZ_FILE_MEBIBYTES_MOST << 20;
  if (!(*bytes = malloc(most + 1))) { return GHZ_OUT_OF_MEMORY(error); }
  FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
  if (!stream) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s", strerror(errno)); }
  *size = fread(*bytes, 1, most + 1, stream);
  const int cause = ferror(stream) ? errno : 0;
  if (stream != stdin) { fclose(stream); }
  if (cause) { return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s", strerror(cause)); }
  if (*size <= most) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT, "larger than %d MiB, which is the limit",
                  GHZ_FILE_MEBIBYTES_MOST);
}

ghz_status ghz_file_read_text(const char *path, char **text, ghz_error *error)
{
  char *bytes = NULL;
  size_t size = 0;
  ghz_status status = load(path, &bytes, &size, error);
  if (status == GHZ_OK) { status = ghz_text_decode((ghz_span){bytes, bytes + size}, text, error); }
  free(bytes);
  return status;
}

ghz_status ghz_file_read(const char *path, ghz_content content, ghz_buffer *values,
                         ghz_error *error)
{
  char *bytes = NULL;
  size_t size = 0;
  ghz_status status = load(path, &bytes, &size, error);
  if (status == GHZ_OK) {
    status = ghz_file_parse((ghz_span){bytes, bytes + size}, content, values, error);
  }
  free(bytes);
  if (status != GHZ_OK) {
    ghz_error_prefix(error, "%.400s", strcmp(path, "-") == 0 ? "standard input" : path);
  }
  return status;
}
