#include "support/error.h"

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
  strncat(error->message, ": ", sizeof error->message - strlen(error->message) - 1);
  strncat(error->message, cause.message, sizeof error->message - strlen(error->message) - 1);
}
