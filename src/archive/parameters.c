#include "archive/parameters.h"

#include "base/error.h"
#include "base/parameters.h"

#include <stdio.h>
#include <string.h>

ghz_status ghz_parameters_match(const char *path, const ghz_options *held,
                                const ghz_options *wanted, ghz_error *error)
{
  char list[sizeof error->message] = "";
  const char *name = NULL;
  for (size_t i = 0; (name = ghz_parameter_name(i)); i++) {
    char was[GHZ_VALUE_BYTES], is[GHZ_VALUE_BYTES];
    GHZ_TRY(ghz_options_get(held, name, was, sizeof was, error));
    GHZ_TRY(ghz_options_get(wanted, name, is, sizeof is, error));
    if (strcmp(was, is) == 0) { continue; }
    const size_t used = strlen(list);
    snprintf(list + used, sizeof list - used, "%s--%s %s, not %s", used ? "; " : "", name,
             *was ? was : "unset", *is ? is : "unset");
  }
  return *list ? GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s was computed with %s", path, list) : GHZ_OK;
}
