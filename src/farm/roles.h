/* The two sides of the farm. Each returns its rank's status, with no message left in flight. */
#ifndef GHZ_FARM_ROLES_H
#define GHZ_FARM_ROLES_H

#include "farm/farm.h"

typedef struct ghz_master ghz_master;

ghz_status ghz_master_create(const ghz_team *team, const ghz_work *work, ghz_master **master,
                             ghz_error *error);
void ghz_master_destroy(ghz_master **master);

/* GHZ_STOPPED if it, or a worker, ended the farm before every job was recorded. */
ghz_status ghz_master_run(ghz_master *master, ghz_error *error);

/* GHZ_OK unless this rank failed: whether a stop left work undone is for the master to say. */
ghz_status ghz_serve_master(const ghz_team *team, const ghz_work *work, ghz_error *error);

#endif
