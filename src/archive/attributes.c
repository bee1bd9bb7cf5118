#include "archive/attributes.h"

#include <string.h>

void ghz_write_attribute(ghz_scope *scope, hid_t object, const char *name, hid_t type,
                         const void *value)
{
  ghz_scope inner;
  ghz_scope_begin(&inner);
  const hid_t scalar = ghz_keep(&inner, H5Screate(H5S_SCALAR));
  const hid_t attribute =
      ghz_keep(&inner, H5Acreate2(object, name, type, scalar, H5P_DEFAULT, H5P_DEFAULT));
  ghz_check(&inner, H5Awrite(attribute, type, value));
  ghz_scope_end_within(&inner, scope);
}

void ghz_write_text(ghz_scope *scope, hid_t object, const char *name, const char *text)
{
  ghz_scope inner;
  ghz_scope_begin(&inner);
  const hid_t type = ghz_keep(&inner, H5Tcopy(H5T_C_S1));
  ghz_check(&inner, H5Tset_size(type, H5T_VARIABLE));
  ghz_check(&inner, H5Tset_cset(type, H5T_CSET_UTF8));
  ghz_write_attribute(&inner, object, name, type, &text);
  ghz_scope_end_within(&inner, scope);
}

void ghz_write_word(ghz_scope *scope, hid_t object, const char *name, const char *text)
{
  const hid_t type = ghz_keep(scope, H5Tcopy(H5T_C_S1));
  ghz_check(scope, H5Tset_size(type, strlen(text) + 1));
  ghz_write_attribute(scope, object, name, type, text);
}

static hid_t open_scalar(ghz_scope *scope, hid_t object, const char *name)
{
  const hid_t attribute = ghz_keep(scope, H5Aopen(object, name, H5P_DEFAULT));
  const hid_t space = ghz_keep(scope, H5Aget_space(attribute));
  const bool is_scalar = ghz_require(scope, H5Sget_simple_extent_npoints(space) == 1, name);
  return is_scalar ? attribute : H5I_INVALID_HID;
}

int64_t ghz_read_integer(ghz_scope *scope, hid_t object, const char *name)
{
  int64_t value = 0;
  ghz_check(scope, H5Aread(open_scalar(scope, object, name), H5T_NATIVE_INT64, &value));
  return value;
}

void ghz_read_word(ghz_scope *scope, hid_t object, const char *name, char word[GHZ_VALUE_BYTES])
{
  word[0] = '\0';
  if (ghz_check(scope, H5Aexists(object, name)) <= 0) { return; }
  const hid_t type = ghz_keep(scope, H5Tcopy(H5T_C_S1));
  ghz_check(scope, H5Tset_size(type, GHZ_VALUE_BYTES));
  ghz_check(scope, H5Aread(open_scalar(scope, object, name), type, word));
}
