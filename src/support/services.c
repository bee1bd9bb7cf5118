#include "support/services.h"

const char *ghz_stage_name(ghz_stage stage)
{
  static const char *const names[GHZ_STAGES] = {
      "Expansion", "Quadrature", "Rotation",    "Teukolsky", "Source",  "Hertz",
      "Corrector", "Completion", "Observables", "Fields",    "TailFit",
  };
  return names[stage];
}

void ghz_stage_begin(const ghz_services *services, ghz_stage stage)
{
  if (services->mark) { services->mark(services->context, stage, true); }
}

void ghz_stage_end(const ghz_services *services, ghz_stage stage)
{
  if (services->mark) { services->mark(services->context, stage, false); }
}
