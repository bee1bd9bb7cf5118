/* An archive's results, as `run` and `show` print them. */
#ifndef GHZ_CLI_RESULTS_H
#define GHZ_CLI_RESULTS_H

#include "cli/output.h"
#include "cli/radii.h"

typedef struct {
  cli_format format;
  bool has_modes; /* the amplitudes and fluxes of each mode */
  bool is_quiet;  /* warnings that the data hold are not repeated on standard error */
} cli_report;

/* Prints every orbit, and fails afterwards if any was recorded as failed or cannot be read. */
ghz_status cli_results_print(const cli_selection *selection, cli_report report, ghz_error *error);

/* ---- The layouts. Each is given the orbits in turn. ---- */

typedef struct {
  double r0;
  const ghz_orbit *orbit; /* NULL if it failed */
  const char *failure;
  bool is_first;
} cli_entry;

/* A value of the orbit; false if it has none such. `uncertainty` may be NULL. */
bool cli_entry_value(const cli_entry *entry, const char *name, double *value, double *uncertainty);

/* Why the entry failed or needs care, or NULL. */
const char *cli_entry_remark(const cli_entry *entry);

/* A remark that exists, made to name its orbit once. */
ghz_error cli_entry_remark_with_r0(const cli_entry *entry);

/* "r0", "rmin", "rmax" and "lmax", then NULL. */
extern const char *const cli_exact_values[];

void cli_json_begin(const ghz_options *options);
ghz_status cli_json_add(const cli_entry *entry, bool has_modes, ghz_error *error);
void cli_json_end(const ghz_orbit *example);

void cli_csv_add(const cli_entry *entry, const ghz_orbit *example);

ghz_status cli_modes_add(const cli_entry *entry, cli_format format, ghz_error *error);

/* The table has a block for each kind of result, so it is printed last. Starts as {0}. */
typedef struct {
  ghz_buffer rows;
  char *remarks;
  size_t remarks_size;
} cli_table;

ghz_status cli_table_add(cli_table *table, const cli_entry *entry, ghz_error *error);
void cli_table_print(const cli_table *table, const cli_selection *selection,
                     const ghz_orbit *example);
void cli_table_release(cli_table *table);

#endif
