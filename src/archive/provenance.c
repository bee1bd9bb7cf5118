#include "archive/provenance.h"

#include "archive/attributes.h"

#include <mpi.h>
#include <petscversion.h>
#include <stdio.h>
#include <string.h>
#include <sundials/sundials_config.h>

#ifndef GHZ_GIT_HASH
#define GHZ_GIT_HASH "unknown"
#endif

static hid_t create_group(ghz_scope *scope, hid_t file, const char *name_and_slash)
{
  ghz_create_groups_above(scope, file, name_and_slash);
  return ghz_keep(scope, H5Gopen2(file, name_and_slash, H5P_DEFAULT));
}

static void write_versions(ghz_scope *scope, hid_t group)
{
  char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
  int length = 0;
  unsigned major = 0, minor = 0, release = 0;
  ghz_write_text(scope, group, "ghz", GHZ_VERSION);
  ghz_write_text(scope, group, "git", GHZ_GIT_HASH);
  ghz_write_text(scope, group, "sundials", SUNDIALS_VERSION);
  /* This may be asked before MPI has started. */
  ghz_require(scope, MPI_Get_library_version(text, &length) == MPI_SUCCESS, "MPI has no version");
  text[strcspn(text, ",\n")] = '\0';
  ghz_write_text(scope, group, "mpi", text);
  snprintf(text, sizeof text, "%d.%d.%d", PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR,
           PETSC_VERSION_SUBMINOR);
  ghz_write_text(scope, group, "petsc", text);
  ghz_check(scope, H5get_libversion(&major, &minor, &release));
  snprintf(text, sizeof text, "%u.%u.%u", major, minor, release);
  ghz_write_text(scope, group, "hdf5", text);
}

void ghz_provenance_write(ghz_scope *scope, hid_t file, const char *format,
                          const ghz_options *options)
{
  ghz_write_word(scope, file, "format", format);
  ghz_write_attribute(scope, file, "format_version", H5T_NATIVE_INT, &(int){GHZ_FORMAT_VERSION});
  ghz_write_text(scope, file, "conventions", ghz_record_conventions());
  write_versions(scope, create_group(scope, file, "versions/"));
  const hid_t parameters = create_group(scope, file, "parameters/");
  const char *name = NULL;
  for (size_t i = 0; (name = ghz_parameter_name(i)); i++) {
    char value[GHZ_VALUE_BYTES] = "";
    ghz_require(scope, ghz_options_get(options, name, value, sizeof value, NULL) == GHZ_OK, name);
    ghz_write_word(scope, parameters, name, value);
  }
}

static ghz_status check_format(hid_t file, const char *path, ghz_error *error)
{
  ghz_scope scope, foreign;
  char format[GHZ_VALUE_BYTES] = "";
  ghz_scope_begin(&scope);
  ghz_check(&scope, H5Aexists(file, "format"));
  /* Another program's attribute of this name may be anything: that is no damage. */
  ghz_scope_begin(&foreign);
  ghz_read_word(&foreign, file, "format", format);
  const bool is_ours = ghz_scope_end_reading(&foreign, path, NULL) == GHZ_OK &&
                       strcmp(format, GHZ_ARCHIVE_FORMAT) == 0;
  const int64_t version = is_ours ? ghz_read_integer(&scope, file, "format_version") : 1;
  ghz_require(&scope, version >= 1, "it has no valid format version");
  GHZ_TRY(ghz_scope_end_reading(&scope, path, error));
  if (!is_ours) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "%s is an HDF5 file, but not a ghz archive", path);
  }
  if (version <= GHZ_FORMAT_VERSION) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_ERROR_INPUT,
                  "%s has format %lld, and ghz %s reads up to format %d: use a newer ghz", path,
                  (long long)version, GHZ_VERSION, GHZ_FORMAT_VERSION);
}

ghz_status ghz_provenance_read(hid_t file, const char *path, ghz_options *options, ghz_error *error)
{
  GHZ_TRY(check_format(file, path, error));
  ghz_scope scope;
  ghz_scope_begin(&scope);
  const hid_t parameters = ghz_keep(&scope, H5Gopen2(file, "parameters", H5P_DEFAULT));
  *options = GHZ_DEFAULT_OPTIONS;
  const char *name = NULL;
  for (size_t i = 0; (name = ghz_parameter_name(i)); i++) {
    char value[GHZ_VALUE_BYTES];
    ghz_error cause = {""};
    ghz_read_word(&scope, parameters, name, value);
    if (scope.has_failed || !*value) { continue; }
    ghz_require(&scope, ghz_options_set(options, name, value, &cause) == GHZ_OK, cause.message);
  }
  return ghz_scope_end_reading(&scope, path, error);
}
