/* A master hands out work on demand. */
#ifndef GHZ_FARM_FARM_H
#define GHZ_FARM_FARM_H

#include "farm/team.h"
#include "farm/work.h"

/* Collective; every rank gets the same status and message. GHZ_STOPPED if a rank asked to stop
 * before the last job was recorded. `error` must not be NULL. */
ghz_status ghz_farm_run(const ghz_team *team, const ghz_work *work, ghz_error *error);

#endif
