#define _DEFAULT_SOURCE // NOLINT(*-reserved-identifier,cert-dcl*): for madvise
#include "base/pages.h"

#include <stdlib.h>
#include <sys/mman.h>

void *ghz_allocate_pages(size_t *bytes)
{
  *bytes = (*bytes + GHZ_HUGE_PAGE - 1) / GHZ_HUGE_PAGE * GHZ_HUGE_PAGE;
  void *pages = aligned_alloc(GHZ_HUGE_PAGE, *bytes);
#ifdef MADV_HUGEPAGE
  if (pages) { (void)madvise(pages, *bytes, MADV_HUGEPAGE); }
#endif
  return pages;
}
