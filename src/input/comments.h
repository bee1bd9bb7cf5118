/* The comments of shells, Python, C, Fortran, Matlab and Mathematica. */
#ifndef GHZ_INPUT_COMMENTS_H
#define GHZ_INPUT_COMMENTS_H

/* Stands for a line break inside a quoted cell. */
#define GHZ_INNER_BREAK '\v'

/* Blanks every comment, except that one which has a line to itself stays, since it may be a
 * heading. It then begins with '#' in the first column, as no other line does. */
void ghz_comments_blank(char *text);

#endif
