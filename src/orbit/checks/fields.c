/* The identities of the sampled fields. A residual is relative to the mode's size, at the particle
 * or at the radius in question, whichever is larger. */
#include "base/error.h"
#include "orbit/checks/trial.h"

static double scale_of(const ghz_witness *w, ghz_indices mode, const ghz_sampled *h, size_t cell)
{
  return ghz_larger(ghz_size_at_r0(w, mode), h->size[cell]);
}

/* A mode that vanishes, as l < 2 of the no-string field does, has no residual. */
static double relative(double error, double scale) { return error == 0 ? 0 : error / scale; }

/* A high mode grows across the tube, and its errors grow faster. */
static double tube_error(const ghz_trial *t, ghz_indices mode)
{
  const ghz_witness *w = t->own;
  const double psi0 = ghz_is_of_source(w) ? t->losses[ghz_mode_number(mode.l, mode.m)].psi0 : 0;
  return 10 * (1 + pow(mode.l / 25.0, 3)) * ghz_tube_error(w, mode.l) +
         30 * psi0 * pow(ghz_length_at(mode.l, w->geodesic.r0), 2) / ghz_size_at_r0(w, mode);
}

/* In a taper the rounding of r itself shows. */
static double taper_rounding(const ghz_witness *w)
{
  return 3e4 * DBL_EPSILON * ghz_narrowness(w, 0);
}

/* The error of L_(xi_S) g. For l = m = 1, xi_S undoes the orbit of the centre of mass, and its
 * terms cancel to a part in r0. In Kerr every l of that m shares the rounding. */
static double gauge_error(const ghz_witness *w, const ghz_sampled *xi, ghz_indices mode,
                          size_t cell)
{
  const double own = (100 * DBL_EPSILON + 1e-5 * w->integration) * xi->size[cell];
  return (own + 30 * ghz_shared_rounding(w, xi, cell)) /
         ghz_length_at(mode.l, xi->s.r[cell % xi->s.count]);
}

/* The error of a second derivative of the whole field. */
static double curvature_error(const ghz_trial *t, int block, size_t row, double r, double scale)
{
  const ghz_witness *w = t->own;
  const ghz_indices mode = ghz_mode_at(w, block, row);
  const double length = ghz_length_at(mode.l, r), waves = mode.m * w->geodesic.omega * length;
  if (!w->has_puncture || r < w->rmin || r > w->rmax) { return w->sampling * (1 + waves * waves); }
  const double narrowness = ghz_narrowness(w, mode.l);
  const bool smooth = w->orbit->options.window == GHZ_WINDOW_SMOOTH;
  return tube_error(t, mode) * (1 + waves * waves) * (smooth ? narrowness : sqrt(narrowness)) +
         (smooth ? taper_rounding(w) * narrowness * narrowness : 0) +
         ghz_noise_at_r0(w, block, row, 2) / (20 * scale);
}

/* E_ab(h^R + h^P) = 0, or psi0(h^R + h^P) = psi0^ret. */
static ghz_status check_curvature(const ghz_trial *t, int block, bool psi0, ghz_error *error)
{
  ghz_witness *w = t->own;
  const ghz_places at = ghz_places_of(w, true);
  ghz_sampled h, retarded, xi;
  ghz_batch batch;
  const bool tapers = w->has_puncture && w->orbit->options.window == GHZ_WINDOW_SMOOTH;
  if (tapers) { GHZ_TRY(ghz_witness_sample(w, GHZ_GAUGE, block, 1, &w->rmax, &xi, error)); }
  GHZ_TRY(ghz_witness_sample(w, w->has_puncture ? GHZ_TOTAL : GHZ_NO_STRING, block, at.count, at.r,
                             &h, error));
  if (psi0) {
    GHZ_TRY(ghz_witness_sample(w, GHZ_PSI0_RETARDED, block, at.count, at.r, &retarded, error));
  }
  GHZ_TRY(ghz_witness_batch(w, block, &batch, error));
  ghz_complex *images = GHZ_ZEROS(batch.arena, ghz_complex, batch.rows * at.count * GHZ_COMPONENTS);
  if (images) { w->orbit->spacetime->sampling->curvature(&batch, &h.s, psi0, images); }
  if (!images || batch.arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }

  for (size_t cell = 0; cell < h.judged * at.count; cell++, images += GHZ_COMPONENTS) {
    const size_t row = cell / at.count;
    const ghz_indices mode = ghz_mode_at(w, block, row);
    const double r = at.r[cell % at.count], scale = scale_of(w, mode, &h, cell);
    double left = 0;
    if (psi0) { images[GHZ_MM] -= retarded.s.h[cell].mm.value; }
    for (int ab = psi0 ? GHZ_MM : 0; ab < GHZ_COMPONENTS; ab++) {
      if (ghz_component_spin(ab) <= mode.l) { left = ghz_larger(left, cabs(images[ab])); }
    }
    double allowance =
        curvature_error(t, block, row, r, scale) + (psi0 ? 10 * ghz_amplitude_error(t, mode) : 0);
    if (tapers && r > w->geodesic.r0 && r < w->rmax) { /* with three derivatives of chi */
      allowance += gauge_error(w, &xi, mode, row) * pow(ghz_narrowness(w, mode.l), 3) / scale;
    }
    ghz_judge(t, mode, relative(left * pow(ghz_length_at(mode.l, r), 2), scale), allowance);
  }
  return GHZ_OK;
}

ghz_status ghz_check_einstein(const ghz_trial *t, int block, ghz_error *error)
{
  return check_curvature(t, block, false, error);
}

ghz_status ghz_check_psi0(const ghz_trial *t, int block, ghz_error *error)
{
  return check_curvature(t, block, true, error);
}

/* h-hat^S + x^S at rmax, from the potential and the corrector that the scheme left there. */
static ghz_status put_stored_shadow(const ghz_batch *b, const ghz_stretch *s, ghz_error *error)
{
  ghz_potential *phi = GHZ_ZEROS(b->arena, ghz_potential, b->rows);
  if (!phi) { return GHZ_OUT_OF_MEMORY(error); }
  for (size_t row = 0; row < b->rows; row++) {
    const ghz_complex *own = ghz_batch_row(b, GHZ_COLUMN_SHADOW, row);
    phi[row] = (ghz_potential){{own[0], own[1], own[2], own[3]}};
    *ghz_stretch_row(s, row) =
        (ghz_tensor){.mb = {own[4], own[5]}, .nm = {own[6], own[7]}, .nn = {own[8]}};
  }
  b->orbit->spacetime->sampling->reconstruct(b, s, phi);
  return GHZ_OK;
}

/* h-hat^S + x^S = g-dot + L_Xi g + L_(xi_S) g: as stored, and then as sampled. Kerr's sampled
 * shadow is made of the right side, and alone would show nothing. */
ghz_status ghz_check_shadow(const ghz_trial *t, int block, ghz_error *error)
{
  enum { RADII = 3 };
  ghz_witness *w = t->own;
  const struct ghz_sampling *op = w->orbit->spacetime->sampling;
  const double r[RADII] = {w->rmax, w->rmax, 2 * w->rmax}, chi[RADII][4] = {{1}, {1}, {1}};
  ghz_sampled h, xi;
  ghz_batch b;
  GHZ_TRY(ghz_witness_sample(w, GHZ_SHADOW, block, RADII, r, &h, error));
  GHZ_TRY(ghz_witness_sample(w, GHZ_GAUGE, block, RADII, r, &xi, error));
  GHZ_TRY(ghz_witness_batch(w, block, &b, error));
  const ghz_stretch stored = ghz_stretch_part(&h.s, 0, 1),
                    g_dot = {RADII, RADII, r, GHZ_ZEROS(b.arena, ghz_tensor, RADII * b.rows)};
  if (!g_dot.h) { return GHZ_OUT_OF_MEMORY(error); }
  GHZ_TRY(put_stored_shadow(&b, &stored, error));
  op->complete(&b, &g_dot, true);
  op->complete(&b, &h.s, false);
  op->remove_gauge(&b, &h.s, (const ghz_free_functions *)b.record.column[GHZ_COLUMN_GAUGE], chi);
  if (b.arena->exhausted) { return GHZ_OUT_OF_MEMORY(error); }

  for (size_t cell = 0; cell < RADII * h.judged; cell++) {
    const ghz_indices mode = ghz_mode_at(w, block, cell / RADII);
    const double scale = scale_of(w, mode, &h, cell);
    const double rounding = gauge_error(w, &xi, mode, cell) +
                            ghz_noise_at_r0(w, block, cell / RADII, 1) +
                            1e3 * mode.l * mode.l * ghz_shared_rounding(w, &h, cell);
    ghz_tensor *left = &h.s.h[cell];
    ghz_tensor_add(left, -1, &g_dot.h[cell]);
    if (cell % RADII == 0) { left->nn.d1 = left->nn.d2 = left->mb.d2 = left->nm.d2 = 0; }
    ghz_judge(t, mode, ghz_size_over(left, ghz_length_at(mode.l, r[cell % RADII])) / scale,
              tube_error(t, mode) + rounding / scale);
  }
  return GHZ_OK;
}

/* psi0^R has no jump at r0. */
ghz_status ghz_check_continuity(const ghz_trial *t, int block, ghz_error *error)
{
  ghz_witness *w = t->own;
  const double r0 = w->geodesic.r0, r[2] = {r0, nextafter(r0, INFINITY)};
  ghz_sampled psi0;
  GHZ_TRY(ghz_witness_sample(w, GHZ_PSI0_RESIDUAL, block, 2, r, &psi0, error));
  for (size_t row = 0; row < psi0.judged; row++) {
    const ghz_indices mode = ghz_mode_at(w, block, row);
    const ghz_tensor *sides = ghz_stretch_row(&psi0.s, row);
    const double jump = cabs(sides[1].mm.value - sides[0].mm.value), size = ghz_size_at_r0(w, mode);
    if (mode.l < 2) { continue; }
    ghz_judge(t, mode, jump * pow(ghz_length_at(mode.l, r0), 2) / size,
              ghz_amplitude_error(t, mode) + ghz_noise_at_r0(w, block, row, 2) / size);
  }
  return GHZ_OK;
}

/* With the smooth window, h^R and two derivatives have no jump at rmin or rmax. */
ghz_status ghz_check_edges(const ghz_trial *t, int block, ghz_error *error)
{
  ghz_witness *w = t->own;
  const double r[4] = {nextafter(w->rmin, 0), w->rmin, w->rmax, nextafter(w->rmax, INFINITY)};
  ghz_sampled h, xi;
  GHZ_TRY(ghz_witness_sample(w, GHZ_RESIDUAL, block, 4, r, &h, error));
  GHZ_TRY(ghz_witness_sample(w, GHZ_GAUGE, block, 4, r, &xi, error));
  for (size_t cell = 0; cell < 4 * h.judged; cell += 2) {
    const ghz_indices mode = ghz_mode_at(w, block, cell / 4);
    const double length = fmin(ghz_length_at(mode.l, r[cell % 4]), (w->rmax - w->rmin) / 4);
    const double scale = fmax(scale_of(w, mode, &h, cell), h.size[cell + 1]);
    const double rounding =
        3 * gauge_error(w, &xi, mode, cell) + ghz_noise_at_r0(w, block, cell / 4, 1);
    ghz_tensor_add(&h.s.h[cell], -1, &h.s.h[cell + 1]);
    ghz_judge(t, mode, ghz_size_over(&h.s.h[cell], length) / scale,
              tube_error(t, mode) + taper_rounding(w) * 3 * (mode.l + 1) + rounding / scale);
  }
  return GHZ_OK;
}
