#include "schwarzschild/checks/identities.h"

/* With u = 1/r, a = mu1/sqrt2, b = mu2/sqrt2 and N = i w + (f/2) d/dr, nabla^a h_ab is
 *
 *   l:  (N + u) h_ll - (d/dr + 2u) h_ln - 2u h_mb + (1 + parity) a u h_lm,
 *   n:  (N + f u) h_ln - (d/dr + 2u) h_nn + f u h_mb + (1 + parity) a u h_nm,
 *   m:  (N + 3u/2 - 2u^2) h_lm - (d/dr + 3u) h_nm - a u h_mb + b u h_mm.
 */
static ghz_status divergence(const ghz_batch *batch, const ghz_stretch *s, ghz_complex *images,
                             ghz_error *error)
{
  (void)error;
  for (size_t row = 0; row < batch->rows; row++) {
    const ghz_mode *mode = &batch->modes[row];
    const double a = mode->mu1 / GHZ_SQRT2, b = mode->mu2 / GHZ_SQRT2, even = 1 + mode->parity;
    const ghz_complex iw = ghz_rectangular(0, mode->w);
    for (size_t i = 0; i < s->count; i++, images += 3) {
      const ghz_tensor *h = ghz_stretch_row(s, row) + i;
      const double u = 1 / s->r[i], f = (s->r[i] - 2) * u;
      images[GHZ_L] = (iw + u) * h->ll.value + f / 2 * h->ll.d1 - h->ln.d1 +
                      u * (even * a * h->lm.value - 2 * h->ln.value - 2 * h->mb.value);
      images[GHZ_N] = (iw + f * u) * h->ln.value + f / 2 * h->ln.d1 - h->nn.d1 +
                      u * (even * a * h->nm.value - 2 * h->nn.value + f * h->mb.value);
      images[GHZ_M] = (iw + u * (1.5 - 2 * u)) * h->lm.value + f / 2 * h->lm.d1 - h->nm.d1 +
                      u * (b * h->mm.value - a * h->mb.value - 3 * h->nm.value);
    }
  }
  return GHZ_OK;
}

const struct ghz_identities ghz_schwarzschild_identities = {.divergence = divergence};
