/* The public functions that test an orbit, and the checks on its sums. */
#include "base/error.h"
#include "schwarzschild/checks/modes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A check with a larger limit than this shows nothing. */
#define LOOSEST 1e-4

struct ghz_checker {
  const ghz_orbit *orbit;
  ghz_orbit *other; /* the orbit by the other route to psi0^R, once a check has needed it */
};

typedef struct {
  double residual, limit;
  int l, m;
} verdict;

/* A NaN is the worst of all. */
static void keep_worst(verdict *v, double residual, int l, int m)
{
  if (!isnan(v->residual) && !(residual <= v->residual)) {
    *v = (verdict){residual, v->limit, l, m};
  }
}

static const double *value_of(const ghz_orbit *orbit, ghz_value value)
{
  return ghz_orbit_view(orbit, GHZ_SUMMARY).column[GHZ_COLUMN_VALUES + 2 * value];
}

/* The two differ by a gauge transformation, in each l. */
static void check_redshift(const ghz_orbit *orbit, verdict *v)
{
  const double huu = fabs(*value_of(orbit, GHZ_HUU_CCK));
  for (int l = 0; l <= orbit->shape.lmax; l++) {
    const ghz_view record = ghz_orbit_view(orbit, l);
    const double ghz = *record.column[GHZ_COLUMN_L_MODES + GHZ_SUM_GHZ],
                 cck = *record.column[GHZ_COLUMN_L_MODES + GHZ_SUM_CCK];
    keep_worst(v, fabs(ghz - cck) / fmax(huu, fabs(cck)), l, -1);
  }
}

/* The errors of alpha and beta are their distances from the closed forms. */
static void check_completion(const ghz_orbit *orbit, verdict *v)
{
  const double *alpha = value_of(orbit, GHZ_ALPHA), *beta = value_of(orbit, GHZ_BETA);
  v->residual = fmax(fabs(alpha[1] / alpha[0]), fabs(beta[1] / beta[0]));
}

/* Far out the self-force's dissipative part sinks below the rounding of h^R, so the limit follows
 * the error estimates. */
static void check_flux_balance(const ghz_orbit *orbit, verdict *v)
{
  const double *local = value_of(orbit, GHZ_FLUX_LOCAL), *out = value_of(orbit, GHZ_FLUX_INFINITY),
               *in = value_of(orbit, GHZ_FLUX_HORIZON), total = out[0] + in[0];
  v->residual = fabs(local[0] - total) / total;
  v->limit = fmax(v->limit, (local[1] + out[1] + in[1]) / total);
}

typedef struct {
  const char *name, *help;
  double limit;
  ghz_mode_check each_mode;
  void (*of_sums)(const ghz_orbit *orbit, verdict *v);
  bool other_route, smooth;
  int order;
} check;

static const check checks[] = {
    {"einstein", "E(h^R + h^P) = 0 away from r0, in all three regions", 1e-8,
     .each_mode = ghz_check_einstein},
    {"shadow", "the shadow field is g-dot plus a pure gauge", 1e-9, .each_mode = ghz_check_shadow},
    {"psi0", "h^R + h^P has the retarded psi0 in the tube", 1e-8, .each_mode = ghz_check_psi0},
    {"continuity", "psi0^R is continuous at r0", 1e-8, .each_mode = ghz_check_continuity,
     .order = 1},
    {"edges", "the smooth window leaves h^R twice differentiable at the edges", 1e-8,
     .each_mode = ghz_check_edges, .smooth = true},
    {"weyl_routes", "subtraction and the effective source give one psi0^R", 1e-8,
     .each_mode = ghz_check_weyl_routes, .other_route = true},
    {"amplitudes", "the effective source gives the point particle's amplitudes", 1e-8,
     .each_mode = ghz_check_amplitudes, .other_route = true},
    {"redshift", "GHZ and CCK give the same l-modes of h_uu", 1e-10, .of_sums = check_redshift},
    {"completion", "alpha and beta equal their closed forms", 1e-9, .of_sums = check_completion},
    {"flux_balance", "the local self-force balances the total flux", 1e-8,
     .of_sums = check_flux_balance},
};
enum { CHECKS = sizeof checks / sizeof *checks };

const char *ghz_check_name(size_t index) { return index < CHECKS ? checks[index].name : NULL; }
const char *ghz_check_help(size_t index) { return index < CHECKS ? checks[index].help : NULL; }

/* What the orbit lacks for the check, or NULL. */
static const char *lack(const check *c, const ghz_orbit *orbit)
{
  const ghz_options *o = &orbit->options;
  if (o->scheme != GHZ_SCHEME_GHZ) { return "--scheme ghz"; }
  if (c->each_mode && o->fields != GHZ_FIELDS_ALL) { return "--fields all"; }
  if (c->smooth && o->window != GHZ_WINDOW_SMOOTH) { return "--window smooth"; }
  if (o->order < c->order) { return "a puncture of higher order"; }
  return orbit->has_sums ? NULL : "every l";
}

static ghz_status compute_other_route(const ghz_orbit *orbit, ghz_orbit **other, ghz_error *error)
{
  ghz_options options = orbit->options;
  options.weyl =
      options.weyl == GHZ_WEYL_SUBTRACTION ? GHZ_WEYL_EFFECTIVE_SOURCE : GHZ_WEYL_SUBTRACTION;
  options.lmax = orbit->shape.lmax;
  options.accuracy = 0;
  const double r0 = *ghz_orbit_view(orbit, GHZ_SUMMARY).column[GHZ_COLUMN_R0];
  const ghz_status status = ghz_orbit_compute(&options, r0, other, error);
  if (status != GHZ_ERROR_NUMERICAL) { return status; }
  ghz_error_prefix(error, "the other route cannot be taken");
  return GHZ_ERROR_INPUT;
}

static ghz_status find_worst_mode(const check *c, const ghz_orbit *orbit, const ghz_orbit *other,
                                  ghz_sampler *sampler, verdict *v, ghz_error *error)
{
  ghz_stored_mode own, others;
  ghz_mode_subject subject = {.sampler = sampler, .stored = &own, .other = &others};
  for (int l = 0; l <= orbit->shape.lmax; l++) {
    for (int m = 0; m <= l; m++) {
      GHZ_TRY(ghz_stored_mode_of(orbit, l, m, &own, error));
      GHZ_TRY(ghz_stored_mode_of(other ? other : orbit, l, m, &others, error));
      subject.size = ghz_puncture_size(&own);
      subject.largest = fmax(subject.largest, subject.size);
      ghz_violation found = {0};
      GHZ_TRY(c->each_mode(&subject, &found, error));
      v->limit = fmax(v->limit, found.rounding);
      keep_worst(v, found.residual, l, m);
    }
  }
  return GHZ_OK;
}

static ghz_status check_modes(const check *c, ghz_checker *checker, verdict *v, ghz_error *error)
{
  if (c->other_route && !checker->other) {
    GHZ_TRY(compute_other_route(checker->orbit, &checker->other, error));
  }
  ghz_sampler sampler = {0};
  const ghz_status status = find_worst_mode(c, checker->orbit, checker->other, &sampler, v, error);
  ghz_sampler_release(&sampler);
  return status;
}

const char *ghz_verdict_name(ghz_verdict which)
{
  static const char *const names[] = {"passed", "failed", "inconclusive", "skipped"};
  return (unsigned)which <= GHZ_SKIPPED ? names[which] : NULL;
}

ghz_status ghz_checker_create(const ghz_orbit *orbit, ghz_checker **checker, ghz_error *error)
{
  if (checker) { *checker = NULL; }
  GHZ_REQUIRE(error, orbit && checker);
  *checker = calloc(1, sizeof **checker);
  if (!*checker) { return GHZ_OUT_OF_MEMORY(error); }
  (*checker)->orbit = orbit;
  return GHZ_OK;
}

void ghz_checker_destroy(ghz_checker **checker)
{
  if (!checker || !*checker) { return; }
  ghz_orbit_destroy(&(*checker)->other);
  free(*checker);
  *checker = NULL;
}

ghz_status ghz_checker_run(ghz_checker *checker, const char *name, ghz_finding *finding,
                           ghz_error *error)
{
  GHZ_REQUIRE(error, checker && name && finding);
  const check *c = checks;
  while (c < checks + CHECKS && strcmp(c->name, name) != 0) { c++; }
  if (c == checks + CHECKS) {
    return GHZ_FAIL(error, GHZ_ERROR_INPUT, "no check is called '%.64s'", name);
  }
  *finding = (ghz_finding){GHZ_SKIPPED, -1, -1, NAN, NAN, ""};
  if (lack(c, checker->orbit)) {
    snprintf(finding->reason, sizeof finding->reason, "needs %s", lack(c, checker->orbit));
    return GHZ_OK;
  }
  verdict v = {0, c->limit, -1, -1};
  if (c->each_mode) {
    ghz_error cause;
    const ghz_status status = check_modes(c, checker, &v, &cause);
    if (status == GHZ_ERROR_MEMORY) { return GHZ_OUT_OF_MEMORY(error); }
    if (status != GHZ_OK) {
      finding->verdict = status == GHZ_ERROR_INPUT ? GHZ_SKIPPED : GHZ_FAILED;
      snprintf(finding->reason, sizeof finding->reason, "%.500s", cause.message);
      return GHZ_OK;
    }
  } else {
    c->of_sums(checker->orbit, &v);
  }
  *finding = (ghz_finding){GHZ_PASSED, v.l, v.m, v.residual, v.limit, ""};
  if (!(v.residual <= v.limit)) {
    finding->verdict = GHZ_FAILED;
  } else if (v.limit > LOOSEST) {
    finding->verdict = GHZ_INCONCLUSIVE;
    snprintf(finding->reason, sizeof finding->reason, "rounding needs a limit above 1e-4");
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
