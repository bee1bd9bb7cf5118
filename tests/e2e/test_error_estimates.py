"""Every error estimate must cover the true error, however the calculation was set up."""
import pytest

from conftest import only_in_ci
from physics import (LAST_DIGIT, REFERENCE, both_integrators, close_to, every_radius,
                     near_the_light_ring, sums)

SOME_RADII = [4, 7, 10, 100, 1e8]


def error_of(orbit, name):
    error = orbit[f"{name}_error"]
    return float("inf") if error is None else error


def assert_honest(run):
    """For each value that has a reference; and a poor redshift must carry a warning."""
    dishonest = []
    for orbit in run.orbits:
        r0 = orbit["r0"]
        for name in [name for name in orbit if r0 in REFERENCE.get(name, ())]:
            wanted = REFERENCE[name][r0]
            off = abs(orbit[name] - wanted) - LAST_DIGIT[name][r0] - 5e-16 * abs(wanted)
            if not off <= error_of(orbit, name):
                dishonest.append(f"{name} at {r0:g}: {off:.1e} > {error_of(orbit, name):.1e}")
        assert "warning" in orbit or orbit["delta_u"] == close_to(REFERENCE["delta_u"][r0], 1e-6)
    assert dishonest == []


@both_integrators
@pytest.mark.parametrize("lmax", [2, 3, 6, 12, 20, 40, pytest.param(80, marks=only_in_ci)])
@pytest.mark.parametrize("options", [{}, {"scheme": "no-string"}], ids=["ghz", "no-string"])
def test_errors_cover_the_truth_at_every_radius(integrator, lmax, options):
    assert_honest(every_radius(integrator, lmax, **options))


@both_integrators
def test_errors_cover_the_truth_at_lmax_80(integrator):
    assert_honest(sums([4, 10, 1e8], integrator=integrator, lmax=80))


@both_integrators
def test_errors_are_small_at_the_defaults(integrator):
    for orbit in every_radius(integrator).orbits:
        if orbit["r0"] >= 6:
            assert "warning" not in orbit
            for name in "huu_ghz", "huu_cck":
                assert error_of(orbit, name) < 1e-9 * abs(orbit[name]), orbit["r0"]


@pytest.mark.parametrize("order", [0, 1, 3, 4, 5, 6, 7, 8])
@pytest.mark.parametrize("lmax", [12, 24])
def test_errors_cover_the_truth_at_every_order(order, lmax):
    assert_honest(sums(SOME_RADII, integrator="spectral", order=order, lmax=lmax))


@both_integrators
def test_the_invariants_errors_are_honest_and_useful(integrator):
    run = sums([7, 10, 20, 50, 100], integrator=integrator, order=4)
    assert_honest(run)
    for orbit in run.orbits:
        for name in [name for name in REFERENCE if name.startswith(("delta_psi", "delta_lambda"))]:
            assert error_of(orbit, name) < 1e-5 * abs(orbit[name]), (name, orbit["r0"])


@pytest.mark.parametrize("options", [{"rtol": 1e-6}, {"rtol": 1e-10}, {"tolerance": 1e-6},
                                     {"rtol": 1e-8, "scheme": "no-string"},
                                     {"rtol": 1e-8, "weyl": "effective-source"},
                                     {"rtol": 1e-8, "window": "smooth"}], ids=str)
def test_errors_count_the_integration_and_the_quadrature(options):
    assert_honest(sums(SOME_RADII, lmax=24, **options))


@both_integrators
@pytest.mark.parametrize("tube", [(2.1, 12), (2.001, 10.5), (9.999, 10.001), (9.9, 100)], ids=str)
def test_errors_cover_the_truth_in_an_extreme_tube(integrator, tube):
    assert_honest(sums(10, integrator=integrator, lmax=24, rmin=tube[0], rmax=tube[1]))


@both_integrators
def test_a_tube_that_reaches_the_wave_zone_keeps_the_outgoing_solution(integrator):
    wide = sums(10, integrator=integrator, lmax=6, rmin=9.9, rmax=2000)[10]
    judge = sums(10, integrator="spectral", lmax=6, scheme="no-string")[10]
    assert wide["l_modes"]["no_string"] == close_to(judge["l_modes"]["no_string"], 1e-13)
    assert wide["flux_infinity"] == close_to(judge["flux_infinity"], 2e-12)


@both_integrators
@pytest.mark.parametrize("r0", [3.05, 3.5])
def test_errors_cover_the_truth_near_the_light_ring(integrator, r0):
    judge = near_the_light_ring()[r0]
    orbit = sums(r0, integrator=integrator, lmax=40)[r0]
    assert "warning" in orbit or error_of(orbit, "delta_u") < 1e-6 * abs(orbit["delta_u"])
    for name in "delta_u", "flux_infinity", "flux_horizon":
        assert abs(orbit[name] - judge[name]) <= error_of(orbit, name) + error_of(judge, name)
        assert error_of(judge, name) < error_of(orbit, name)


@pytest.mark.parametrize("options", [{}, {"integrator": "spectral"}, {"scheme": "no-string"}],
                         ids=str)
@pytest.mark.parametrize("accuracy", [1e-4, 1e-9])
def test_accuracy_chooses_an_lmax_for_each_orbit(accuracy, options):
    orbits = sums([4, 10, 1e6], accuracy=accuracy, **options).orbits
    for orbit in orbits:
        assert "warning" not in orbit
        assert orbit["delta_u"] == close_to(REFERENCE["delta_u"][orbit["r0"]], accuracy)
        assert error_of(orbit, "delta_u") <= accuracy * abs(orbit["delta_u"])
        assert len(orbit["l_modes"]["cck"]) == orbit["lmax"] + 1
    assert orbits[2]["lmax"] <= orbits[1]["lmax"] < orbits[0]["lmax"] < 200


@pytest.mark.parametrize("r0, options", [(4, {"accuracy": 1e-10, "lmax": 20}),
                                         (10, {"accuracy": 1e-15})], ids=["capped", "rounding"])
def test_an_accuracy_out_of_reach_is_reported_with_what_was_reached(r0, options):
    run = sums(r0, integrator="spectral", **options)
    assert_honest(run)
    orbit = run[r0]
    assert "could not reach" in orbit["warning"]
    assert f"{error_of(orbit, 'delta_u') / abs(orbit['delta_u']):.1e}" in orbit["warning"]
    assert orbit["lmax"] <= options.get("lmax", 200)
