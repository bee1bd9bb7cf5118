/* A file of rows and columns: titles, then perhaps a heading, then the rows. */
#ifndef GHZ_CLI_INPUT_TABLE_H
#define GHZ_CLI_INPUT_TABLE_H

#include "cli/input/reader.h"

ghz_status ghz_table_read(ghz_reader *reader);

#endif
