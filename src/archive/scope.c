#include "archive/scope.h"

#include <stdio.h>

void ghz_scope_begin(ghz_scope *scope)
{
  scope->has_failed = false;
  scope->count = 0;
  scope->is_silenced = H5Eget_auto2(H5E_DEFAULT, &scope->handler, &scope->handler_data) >= 0 &&
                       H5Eset_auto2(H5E_DEFAULT, NULL, NULL) >= 0;
}

bool ghz_require(ghz_scope *scope, bool holds, const char *cause)
{
  if (!holds && !scope->has_failed) {
    scope->has_failed = true;
    snprintf(scope->cause, sizeof scope->cause, "%s", cause);
  }
  return !scope->has_failed;
}

static herr_t note_innermost(unsigned depth, const H5E_error2_t *entry, void *message)
{
  if (depth == 0) { *(hid_t *)message = entry->min_num; }
  return 0;
}

hid_t ghz_check(ghz_scope *scope, hid_t result)
{
  if (result >= 0 || scope->has_failed) { return result; }
  hid_t message = H5I_INVALID_HID;
  char text[96], cause[sizeof scope->cause];
  const bool is_known = H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, note_innermost, &message) >= 0 &&
                        H5Eget_msg(message, NULL, text, sizeof text) > 0;
  snprintf(cause, sizeof cause, "HDF5 says \"%s\"", is_known ? text : "failed");
  ghz_require(scope, false, cause);
  return result;
}

hid_t ghz_keep(ghz_scope *scope, hid_t id)
{
  if (ghz_check(scope, id) >= 0) { scope->id[scope->count++] = id; }
  return id;
}

void ghz_scope_abandon(ghz_scope *scope) { scope->count = 0; }

static void end(ghz_scope *scope)
{
  while (scope->count > 0) {
    const hid_t id = scope->id[--scope->count];
    ghz_check(scope, H5Iget_type(id) == H5I_FILE ? H5Fclose(id) : H5Idec_ref(id));
  }
  if (scope->is_silenced) {
    ghz_check(scope, H5Eset_auto2(H5E_DEFAULT, scope->handler, scope->handler_data));
  }
}

void ghz_scope_end_within(ghz_scope *scope, ghz_scope *outer)
{
  end(scope);
  ghz_require(outer, !scope->has_failed, scope->cause);
}

ghz_status ghz_scope_end_writing(ghz_scope *scope, const char *path, ghz_error *error)
{
  end(scope);
  if (!scope->has_failed) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "cannot write %s: %s", path, scope->cause);
}

ghz_status ghz_scope_end_reading(ghz_scope *scope, const char *path, ghz_error *error)
{
  end(scope);
  if (!scope->has_failed) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_IO, "%s is truncated or damaged: %s", path, scope->cause);
}
