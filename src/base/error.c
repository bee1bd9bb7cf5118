#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void ghz_error_set(ghz_error *error, const char *format, ...)
{
  if (!error) { return; }
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}

void ghz_error_prefix(ghz_error *error, const char *format, ...)
{
  if (!error) { return; }
  const ghz_error cause = *error;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  const size_t used = strlen(error->message);
  ghz_error joined = *error;
  if (snprintf(joined.message + used, sizeof joined.message - used, ": %s", cause.message) > 0) {
    *error = joined;
  }
}
