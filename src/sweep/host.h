/* What a sweep takes from PETSc, if the program has started it: events, and least squares. */
#ifndef GHZ_SWEEP_HOST_H
#define GHZ_SWEEP_HOST_H

#include "base/services.h"

/* The sweep's own events, numbered after the stages. */
enum { GHZ_EVENT_JOURNAL = GHZ_STAGES, GHZ_EVENT_ARCHIVE, GHZ_EVENTS };

typedef struct {
  bool has_petsc;
  int event[GHZ_EVENTS];
} ghz_host;

ghz_status ghz_host_start(ghz_host *host, ghz_error *error);
ghz_services ghz_host_services(ghz_host *host);
void ghz_host_mark(ghz_host *host, int event, bool begins);

#endif
