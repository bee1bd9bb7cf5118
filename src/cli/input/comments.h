/* The comments of shells, Python, C, Fortran, Matlab and Mathematica. */
#ifndef GHZ_CLI_INPUT_COMMENTS_H
#define GHZ_CLI_INPUT_COMMENTS_H

/* Decoded text has neither of these. One stands for a line break inside a quoted cell, and the
 * other begins a line that is all comment. */
#define GHZ_INNER_BREAK '\v'
#define GHZ_COMMENT "\f"

/* Blanks every comment, but only marks one that has a line to itself: it may be a heading. */
void ghz_comments_blank(char *text);

#endif
