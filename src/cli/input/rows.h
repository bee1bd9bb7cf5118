/* The rows of a table, once it is known where they begin and whether a heading governs them. Each
 * function is given a reader at the first row, and reads to the end. */
#ifndef GHZ_CLI_INPUT_ROWS_H
#define GHZ_CLI_INPUT_ROWS_H

#include "cli/input/heading.h"

/* Whether the wanted columns come first, so that the number of the others does not matter. */
bool ghz_rows_lead(const ghz_reader *reader, const ghz_heading *heading);

ghz_status ghz_rows_read_headed(ghz_reader *reader, const ghz_heading *heading);

/* Without a heading, a row must hold just the numbers wanted, with any words beside them. A lone
 * row may instead be a list, unless it has one number for each of `names_above`. */
ghz_status ghz_rows_read_bare(ghz_reader *reader, size_t names_above);

/* Without a heading, but with the columns that the user chose by number. */
ghz_status ghz_rows_read_chosen(ghz_reader *reader);

/* The current line without the "r0 =" of "r0 = 8, 9", or the "r0," of a table laid on its side. */
ghz_span ghz_rows_content(const ghz_reader *reader);

#endif
