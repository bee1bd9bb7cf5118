/* Large allocations, on huge pages where the system has them. A rank that has only one orbit to do
 * would otherwise spend much of its time on page faults. */
#ifndef GHZ_BASE_PAGES_H
#define GHZ_BASE_PAGES_H

#include <stddef.h>

enum { GHZ_HUGE_PAGE = 1 << 21 };

/* Raises *bytes to what was allocated. Free it with free(). NULL if memory has run out. */
void *ghz_allocate_pages(size_t *bytes);

#endif
