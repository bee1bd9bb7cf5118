/* The columns by name, for the code that fills and reads records. */
#ifndef GHZ_RECORD_LAYOUT_H
#define GHZ_RECORD_LAYOUT_H

#include "record/record.h"

/* The numbers that an orbit yields. The column of each is followed by that of its error. */
typedef enum {
  GHZ_HUU_GHZ,
  GHZ_HUU_CCK,
  GHZ_DELTA_U,
  GHZ_ALPHA,
  GHZ_BETA,
  GHZ_FLUX_INFINITY,
  GHZ_FLUX_HORIZON,
  GHZ_FLUX_LOCAL,
  GHZ_DELTA_PSI,
  GHZ_DELTA_LAMBDA_E1,
  GHZ_DELTA_LAMBDA_E2,
  GHZ_DELTA_LAMBDA_E3,
  GHZ_DELTA_LAMBDA_B,
  GHZ_VALUES
} ghz_value;

/* The sums over l. The first GHZ_FITTED_SUMS have power-law tails. */
typedef enum {
  GHZ_SUM_GHZ,
  GHZ_SUM_CCK,
  GHZ_SUM_DELTA_PSI,
  GHZ_SUM_DELTA_LAMBDA_E1,
  GHZ_SUM_DELTA_LAMBDA_E2,
  GHZ_SUM_DELTA_LAMBDA_E3,
  GHZ_SUM_DELTA_LAMBDA_B,
  GHZ_SUM_FLUX_INFINITY,
  GHZ_SUM_FLUX_HORIZON,
  GHZ_SUM_FLUX_LOCAL,
  GHZ_SUM_NO_STRING,
  GHZ_SUMS,
  GHZ_FITTED_SUMS = GHZ_SUM_FLUX_INFINITY
} ghz_sum;

/* A row of a tail fit's column. */
enum { GHZ_FIT_TAIL, GHZ_FIT_FIRST_L, GHZ_FIT_FIRST_K, GHZ_FIT_COUNT, GHZ_FIT_COEFFICIENTS };
enum { GHZ_FIT_WIDTH = GHZ_FIT_COEFFICIENTS + 12 };

typedef enum {
  GHZ_COLUMN_R0,
  GHZ_COLUMN_RMIN,
  GHZ_COLUMN_RMAX,
  GHZ_COLUMN_VALUES,                                    /* + 2 * ghz_value */
  GHZ_COLUMN_FITS = GHZ_COLUMN_VALUES + 2 * GHZ_VALUES, /* + ghz_sum */
  GHZ_COLUMN_PANEL_EDGES = GHZ_COLUMN_FITS + GHZ_FITTED_SUMS,
  GHZ_COLUMN_L_MODES, /* + ghz_sum */
  GHZ_COLUMN_L_MODE_NOISE = GHZ_COLUMN_L_MODES + GHZ_SUMS,
  GHZ_COLUMN_HELD,
  GHZ_COLUMN_Z_INFINITY,
  GHZ_COLUMN_Z_HORIZON,
  GHZ_COLUMN_MODE_FLUX_INFINITY,
  GHZ_COLUMN_MODE_FLUX_HORIZON,
  GHZ_COLUMN_HERTZ_INSIDE,
  GHZ_COLUMN_HERTZ_OUTSIDE,
  GHZ_COLUMN_PSI0_INSIDE,
  GHZ_COLUMN_PSI0_OUTSIDE,
  GHZ_COLUMN_PSI0_AT_R0,
  GHZ_COLUMN_PSI0_AT_RMIN,
  GHZ_COLUMN_PSI0_AT_RMAX,
  GHZ_COLUMN_STRESS_AT_R0,
  GHZ_COLUMN_SOURCE_AT_RMIN,
  GHZ_COLUMN_SOURCE_AT_RMAX,
  GHZ_COLUMN_RESIDUAL_AT_RMAX,
  GHZ_COLUMN_SHADOW,
  GHZ_COLUMN_GAUGE,
  GHZ_COLUMN_HERTZ,
  GHZ_COLUMN_CORRECTOR_NM,
  GHZ_COLUMN_PUNCTURE_TM,
  GHZ_COLUMN_PUNCTURE_RM,
  GHZ_COLUMN_PUNCTURE_MM,
  GHZ_COLUMN_PUNCTURE_TT,
  GHZ_COLUMN_PUNCTURE_TR,
  GHZ_COLUMN_PUNCTURE_RR,
  GHZ_COLUMN_PUNCTURE_MB,
  GHZ_COLUMN_CORRECTOR_MB,
  GHZ_COLUMN_CORRECTOR_NN,
  GHZ_COLUMNS
} ghz_column_id;

/* A record, with the place of each column in it. */
typedef struct {
  double *column[GHZ_COLUMNS]; /* NULL for a column that the record does not have */
} ghz_view;

/* `length` is less than the whole record's if only the head is there. */
ghz_view ghz_record_view(const ghz_options *options, ghz_shape shape, int l, double *record,
                         size_t length);

/* A column's name without its group. */
const char *ghz_column_leaf(int index);

#endif
