#include "schwarzschild/background/einstein.h"

ghz_operator ghz_einstein(ghz_component ab)
{
  static const ghz_operator operators[GHZ_COMPONENTS] = {
      ghz_einstein_ll, ghz_einstein_ln, ghz_einstein_nn, ghz_einstein_mb,
      ghz_einstein_lm, ghz_einstein_nm, ghz_einstein_mm};
  return operators[ab];
}

/* c2 d^2 + c1 d + c0 on F Theta gives (c2 F' + c1 F - c2' F) delta + c2 F delta'.
 * Every c2 is a quadratic in f alone, so a central difference in f gives c2' exactly. */
ghz_deltas ghz_operator_at_edge(ghz_operator op, const ghz_mode *mode, ghz_radius edge,
                                const ghz_tensor *h)
{
  ghz_tensor once, twice; /* each jet shifted into the next derivative, or the one after */
  for (int ab = 0; ab < GHZ_COMPONENTS; ab++) {
    once.component[ab] = (ghz_jet){0, h->component[ab].value, h->component[ab].d1};
    twice.component[ab] = (ghz_jet){0, 0, h->component[ab].value};
  }
  const ghz_radius more = {edge.r, edge.inverse, edge.f + 1},
                   less = {edge.r, edge.inverse, edge.f - 1};
  const ghz_complex c2_slope =
      edge.inverse * edge.inverse * (op(mode, more, &twice) - op(mode, less, &twice));
  return (ghz_deltas){op(mode, edge, &once) - c2_slope, op(mode, edge, &twice)};
}
