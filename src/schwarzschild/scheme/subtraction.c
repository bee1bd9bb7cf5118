#include "base/error.h"
#include "schwarzschild/scheme/weyl.h"

ghz_status ghz_weyl_by_subtraction(const ghz_source *source, const ghz_vacuum *vacuum,
                                   const ghz_amplitudes *point, ghz_weyl_scalar *weyl,
                                   ghz_error *error)
{
  const ghz_block *s = source->multipole;
  *weyl = (ghz_weyl_scalar){GHZ_ZEROS(s->arena, ghz_complex, s->nodes * s->stride), *point};
  if (!weyl->psi0) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t node = 0; node < s->nodes; node++) {
    const ghz_side side = node < s->inner_nodes ? GHZ_INSIDE : GHZ_OUTSIDE;
    for (size_t m = 0, cell = node * s->stride; m < s->count; m++, cell++) {
      ghz_complex phi[5];
      ghz_vacuum_at_node(s, vacuum, side, node, m, 5, phi);
      weyl->psi0[cell] = point->amplitude[side][m] * phi[4] / 2 - source->psi0[cell];
    }
  }
  return GHZ_OK;
}
