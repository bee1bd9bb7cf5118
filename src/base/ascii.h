/* Character classes that, unlike those of <ctype.h>, do not depend on the locale. */
#ifndef GHZ_BASE_ASCII_H
#define GHZ_BASE_ASCII_H

#include <stdbool.h>
#include <string.h>

static inline bool ghz_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char ghz_lower(char c) { return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c); }
static inline bool ghz_is_letter(char c) { return ghz_lower(c) >= 'a' && ghz_lower(c) <= 'z'; }
static inline bool ghz_is_blank(char c) { return c == ' ' || c == '\t'; }
static inline bool ghz_is_one_of(char c, const char *set) { return c && strchr(set, c); }

#endif
