/* One orbit of an archive, as the layouts are given it. */
#ifndef GHZ_CLI_RESULTS_ENTRY_H
#define GHZ_CLI_RESULTS_ENTRY_H

#include "base/error.h"
#include "base/label.h"

typedef struct {
  double r0, spin;
  const ghz_orbit *orbit; /* NULL if it failed */
  const char *remark;     /* why it failed or needs care, or NULL */
} cli_entry;

/* A value and its error; false if the orbit has none such. */
static inline bool cli_entry_value(const cli_entry *entry, const char *name, double pair[2])
{
  return entry->orbit && ghz_orbit_value(entry->orbit, name, pair, pair + 1, NULL) == GHZ_OK;
}

/* The remark, with the orbit's name. That of a failure has it already. */
static inline ghz_error cli_entry_remark(const cli_entry *entry)
{
  ghz_error remark;
  ghz_error_set(&remark, "%s", entry->remark);
  if (entry->orbit) {
    ghz_error_prefix(&remark, "%s", ghz_orbit_label(entry->spin, entry->r0).text);
  }
  return remark;
}

#endif
