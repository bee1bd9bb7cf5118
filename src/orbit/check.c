/* The list of the checks, what each needs, and the verdict. */
#include "base/error.h"
#include "orbit/checks/trial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A check with a larger limit than this shows nothing. */
#define LOOSEST 1e-4

struct ghz_checker {
  ghz_witness own, other;
  ghz_orbit *fresh;  /* the orbit of `other`, once a check has needed it */
  ghz_error refusal; /* why that cannot be computed, once it has been tried */
  ghz_loss *losses;
};

enum {
  TUBE = 1,        /* the GHZ scheme */
  FIELDS = 2,      /* in the tube */
  SMOOTH = 4,      /* window */
  FIRST_ORDER = 8, /* or a higher one, of the puncture */
  OTHER = 16,      /* route */
  OTHER_IF_NO_TUBE = 32,
  ANY_TUBE = 64 /* the other route need not have the same one */
};

typedef struct {
  const char *name, *help;
  double limit;
  unsigned needs;
  const char *hindrance; /* what may raise the limit */
  ghz_status (*of_block)(const ghz_trial *t, int block, ghz_error *error);
  ghz_status (*of_orbit)(const ghz_trial *t, ghz_error *error);
} check;

static const check checks[] = {
    {"einstein", "E(h) = 0 away from r0, in every region", 1e-8, 0,
     "numerical error in the field's second derivative", ghz_check_einstein},
    {"shadow", "the shadow field is g-dot plus a pure gauge", 1e-9, TUBE | FIELDS,
     "the error of integrating across the tube", ghz_check_shadow},
    {"psi0", "h has the retarded psi0, in every region", 1e-8, 0,
     "numerical error in the field's second derivative", ghz_check_psi0},
    {"continuity", "psi0^R is continuous at r0", 1e-8, TUBE | FIELDS | FIRST_ORDER,
     "numerical error in the puncture's second derivative", ghz_check_continuity},
    {"edges", "the smooth window leaves h^R twice differentiable at the edges", 1e-8,
     TUBE | FIELDS | SMOOTH, "the error of integrating across the tube", ghz_check_edges},
    {"weyl_routes", "subtraction and the effective source give one psi0^R", 1e-8,
     TUBE | FIELDS | OTHER, "the cancellation of psi0^ret and psi0^P", ghz_check_weyl_routes},
    {"amplitudes", "the effective source gives the point particle's amplitudes", 1e-8,
     OTHER | ANY_TUBE, "the error of integrating the effective source", ghz_check_amplitudes},
    {"redshift", "GHZ and CCK give the same h_uu", 1e-10, OTHER_IF_NO_TUBE,
     "numerical error or truncation in h_uu", .of_orbit = ghz_check_redshift},
    {"completion", "alpha and beta equal their closed forms", 1e-9, TUBE,
     "the error of integrating across the tube", .of_orbit = ghz_check_completion},
    {"flux_balance", "the local self-force balances the total flux", 1e-8, 0,
     "numerical error or truncation in the dissipative part of h_uu",
     .of_orbit = ghz_check_flux_balance},
    {"sides", "the no-string h_uu is the same from inside and from outside", 1e-10, 0,
     "numerical error in the amplitudes", .of_orbit = ghz_check_sides},
    {"divergence", "the quadratic source has no divergence", 1e-9, TUBE | FIELDS,
     "numerical error or truncation in the sum over pairs of modes",
     .of_orbit = ghz_check_divergence},
};
enum { CHECKS = sizeof checks / sizeof *checks };

const char *ghz_check_name(size_t index) { return index < CHECKS ? checks[index].name : NULL; }
const char *ghz_check_help(size_t index) { return index < CHECKS ? checks[index].help : NULL; }

const char *ghz_verdict_name(ghz_verdict verdict)
{
  static const char *const names[] = {"passed", "failed", "inconclusive", "skipped"};
  return (unsigned)verdict <= GHZ_SKIPPED ? names[verdict] : NULL;
}

/* ---- The verdict ---- */

/* Which of two findings to report: a failure, then a limit that is too loose, then the residual
 * that comes nearest to its limit. A NaN is the worst of all. */
static bool is_worse(const ghz_finding *f, ghz_verdict verdict, double residual, double limit)
{
  static const int rank[] = {
      [GHZ_PASSED] = 1, [GHZ_INCONCLUSIVE] = 2, [GHZ_FAILED] = 3, [GHZ_SKIPPED] = 0};
  if (verdict != f->verdict) { return rank[verdict] > rank[f->verdict]; }
  if (verdict == GHZ_INCONCLUSIVE) { return limit > f->limit; }
  return !isnan(f->residual) && !(residual / limit <= f->residual / f->limit);
}

void ghz_judge(const ghz_trial *t, ghz_indices mode, double residual, double allowance)
{
  const double limit = fmin(fmax(t->least_limit, allowance), DBL_MAX);
  const ghz_verdict verdict = !(residual <= limit) ? GHZ_FAILED
                              : limit > LOOSEST    ? GHZ_INCONCLUSIVE
                                                   : GHZ_PASSED;
  if (is_worse(t->finding, verdict, residual, limit)) {
    *t->finding = (ghz_finding){verdict, mode.l, mode.m, residual, limit, ""};
  }
}

/* The choice that is furthest from its default, if any is far. */
static const char *circumstance(const ghz_witness *w)
{
  const ghz_options *o = &w->orbit->options;
  const double r0 = w->geodesic.r0, tube = w->rmax > r0, lmax = w->orbit->shape.lmax;
  const struct {
    double factor;
    const char *words;
  } choices[] = {{100, ""},
                 {o->integrator == GHZ_INTEGRATOR_CVODE ? o->rtol / 1e-15 : 0, " at this --rtol"},
                 {tube * o->tolerance / 1e-15, " at this --tolerance"},
                 {w->inwards, " in a tube so near the horizon"},
                 {w->outwards, " in so wide a tube"},
                 {pow(ghz_narrowness(w, 9), 2), " in so narrow a tube"},
                 {r0, " this far from the hole"},
                 {tube * pow(10, o->order - 2), " at this order"},
                 {100 * pow(fmax(20 / lmax, lmax / 40), 4), " at this lmax"},
                 {30 / (r0 - ghz_light_ring(o->spin)), " this near the light ring"}};
  size_t most = 0;
  for (size_t i = 1; i < sizeof choices / sizeof *choices; i++) {
    if (choices[i].factor > choices[most].factor) { most = i; }
  }
  return choices[most].words;
}

/* ---- What a check needs ---- */

/* What the orbit lacks, or NULL. */
static const char *lack(unsigned needs, const ghz_orbit *orbit)
{
  const ghz_options *o = &orbit->options;
  if (needs & TUBE && o->scheme != GHZ_SCHEME_GHZ) { return "--scheme ghz"; }
  if (needs & FIELDS && o->fields != GHZ_FIELDS_ALL) { return "--fields all"; }
  if (needs & SMOOTH && o->window != GHZ_WINDOW_SMOOTH) { return "--window smooth"; }
  if (needs & FIRST_ORDER && o->order < 1) { return "a puncture of higher order"; }
  return orbit->has_sums ? NULL : "every l";
}

static ghz_status prepare_other(ghz_checker *c, ghz_error *error)
{
  if (!c->fresh && !c->refusal.message[0]) {
    const ghz_status status = ghz_compute_other_route(&c->own, &c->fresh, &c->refusal);
    if (status == GHZ_OK) { c->other = ghz_witness_of(c->fresh); }
    if (status == GHZ_ERROR_MEMORY) {
      c->refusal.message[0] = '\0';
      return GHZ_OUT_OF_MEMORY(error);
    }
  }
  if (c->fresh) { return GHZ_OK; }
  return GHZ_FAIL(error, GHZ_STOPPED, "the other route cannot be taken: %s", c->refusal.message);
}

/* The effective source's losses follow from the puncture of either orbit, and from the integrator
 * of the one that took that route. */
static ghz_status prepare_losses(ghz_checker *c, ghz_error *error)
{
  if (c->losses) { return GHZ_OK; }
  if (!c->own.has_puncture) { GHZ_TRY(prepare_other(c, error)); }
  ghz_loss *losses = calloc(ghz_mode_number(c->own.orbit->shape.lmax + 1, 0), sizeof *losses);
  if (!losses) { return GHZ_OUT_OF_MEMORY(error); }
  const double integration = ghz_is_of_source(&c->own) ? c->own.integration : c->other.integration;
  const ghz_status status =
      ghz_survey_losses(c->own.has_puncture ? &c->own : &c->other, integration, losses, error);
  if (status == GHZ_OK) {
    c->losses = losses;
  } else {
    free(losses);
  }
  return status;
}

/* GHZ_STOPPED if nothing can be measured, through no fault of the orbit. */
static ghz_status run(ghz_checker *c, const check *which, ghz_finding *finding, ghz_error *error)
{
  const ghz_orbit *orbit = c->own.orbit;
  const unsigned needs = which->needs;
  if (which->of_block) { GHZ_TRY(ghz_witness_measure(&c->own, error)); }
  if (needs & OTHER || (needs & OTHER_IF_NO_TUBE && orbit->shape.panels == 0)) {
    GHZ_TRY(prepare_other(c, error));
  }
  if (needs & OTHER || ghz_is_of_source(&c->own)) { GHZ_TRY(prepare_losses(c, error)); }
  const ghz_trial t = {&c->own, &c->other, c->losses, which->limit, finding};
  for (int block = 0; which->of_block && block <= orbit->shape.lmax; block++) {
    ghz_arena_reset(&c->own.arena);
    GHZ_TRY(which->of_block(&t, block, error));
  }
  ghz_arena_reset(&c->own.arena);
  return which->of_orbit ? which->of_orbit(&t, error) : GHZ_OK;
}

static void release(ghz_checker *c)
{
  ghz_witness_release(&c->own);
  ghz_witness_release(&c->other);
  ghz_orbit_destroy(&c->fresh);
  free(c->losses);
}

/* The point particle's amplitudes do not depend on the tube. So where the orbit's own tube gives no
 * verdict, a narrow one is tried, as for an orbit without fields. */
static ghz_status run_to_a_verdict(ghz_checker *c, const check *which, ghz_finding *finding,
                                   ghz_error *error)
{
  const ghz_finding nothing = *finding;
  ghz_status status = run(c, which, finding, error);
  const bool is_open =
      status == GHZ_STOPPED || (status == GHZ_OK && finding->verdict == GHZ_INCONCLUSIVE);
  if (is_open && which->needs & ANY_TUBE && c->own.has_puncture && !ghz_is_of_source(&c->own)) {
    ghz_checker bare = {ghz_witness_of(c->own.orbit)};
    bare.own.has_puncture = false;
    *finding = nothing;
    status = run(&bare, which, finding, error);
    release(&bare);
  }
  return status;
}

/* ---- The public functions ---- */

ghz_status ghz_checker_create(const ghz_orbit *orbit, ghz_checker **checker, ghz_error *error)
{
  if (checker) { *checker = NULL; }
  GHZ_REQUIRE(error, orbit && checker);
  *checker = calloc(1, sizeof **checker);
  if (!*checker) { return GHZ_OUT_OF_MEMORY(error); }
  (*checker)->own = ghz_witness_of(orbit);
  return GHZ_OK;
}

void ghz_checker_destroy(ghz_checker **checker)
{
  if (!checker || !*checker) { return; }
  release(*checker);
  free(*checker);
  *checker = NULL;
}

ghz_status ghz_checker_run(ghz_checker *checker, const char *name, ghz_finding *finding,
                           ghz_error *error)
{
  GHZ_REQUIRE(error, checker && name && finding);
  const check *which = checks;
  while (which < checks + CHECKS && strcmp(which->name, name) != 0) { which++; }
  if (which == checks + CHECKS) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "no check is called '%.64s'", name);
  }
  const ghz_finding nothing = *finding = (ghz_finding){GHZ_SKIPPED, -1, -1, NAN, NAN, ""};
  const char *lacking = lack(which->needs, checker->own.orbit);
  ghz_error cause;
  const ghz_status status = lacking ? GHZ_FAIL(&cause, GHZ_ERROR_INPUT, "needs %s", lacking)
                                    : run_to_a_verdict(checker, which, finding, &cause);
  if (status == GHZ_ERROR_MEMORY) { return GHZ_OUT_OF_MEMORY(error); }
  if (status != GHZ_OK) {
    *finding = nothing;
    finding->verdict = status == GHZ_ERROR_INPUT ? GHZ_SKIPPED
                       : status == GHZ_STOPPED   ? GHZ_INCONCLUSIVE
                                                 : GHZ_FAILED;
    snprintf(finding->reason, sizeof finding->reason, "%.500s", cause.message);
  } else if (finding->verdict == GHZ_INCONCLUSIVE) {
    snprintf(finding->reason, sizeof finding->reason, "%s needs a limit above 1e-4%s",
             which->hindrance, circumstance(&checker->own));
  }
  return GHZ_OK;
}

ghz_status ghz_orbit_check(const ghz_orbit *orbit, const char *name, double *residual,
                           double *limit, int mode[2], ghz_error *error)
{
  GHZ_REQUIRE(error, orbit && name && residual && limit && mode);
  ghz_checker *checker = NULL;
  ghz_finding found;
  GHZ_TRY(ghz_checker_create(orbit, &checker, error));
  const ghz_status status = ghz_checker_run(checker, name, &found, error);
  ghz_checker_destroy(&checker);
  GHZ_TRY(status);
  if (isnan(found.limit)) {
    return GHZ_FAIL(error, found.verdict == GHZ_FAILED ? GHZ_ERROR_NUMERICAL : GHZ_ERROR_INPUT,
                    "%s", found.reason);
  }
  *residual = found.residual;
  *limit = found.limit;
  mode[0] = found.l;
  mode[1] = found.m;
  return GHZ_OK;
}
