/* A list in brackets, as Mathematica, Python, JSON, C, Fortran, Matlab and R write it. */
#ifndef GHZ_CLI_INPUT_BRACKETS_H
#define GHZ_CLI_INPUT_BRACKETS_H

#include "cli/input/reader.h"

/* If the file's first number is in such a list, moves to the list and returns true. `label` is
 * what the list is assigned to, if anything. */
bool ghz_brackets_find(ghz_reader *reader, ghz_span *label);
ghz_status ghz_brackets_read(ghz_reader *reader, ghz_span label);

#endif
