#include "farm/farm.h"

#include "farm/roles.h"

ghz_status ghz_farm_run(const ghz_team *team, const ghz_work *work, ghz_error *error)
{
  ghz_master *master = NULL;
  ghz_status status = team->rank == 0 ? ghz_master_create(team, work, &master, error) : GHZ_OK;
  status = ghz_team_agree(team, status, error);
  if (status == GHZ_OK) {
    status = master ? ghz_master_run(master, error) : ghz_serve_master(team, work, error);
    status = ghz_team_agree(team, status, error);
  }
  ghz_master_destroy(&master);
  return status;
}
