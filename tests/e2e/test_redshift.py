"""The redshift and its l-modes, against published values and against each other."""
import numpy as np
import pytest

from physics import (REFERENCE, both_integrators, close_to, completion, every_radius,
                     near_the_light_ring, power_law, sums)

HUU = REFERENCE["huu_ghz"]


@both_integrators
def test_ghz_and_cck_give_the_published_redshift_out_to_1e8(integrator):
    for orbit in every_radius(integrator).orbits:
        r0 = orbit["r0"]
        for name in "huu_ghz", "huu_cck", "delta_u":
            assert orbit[name] == close_to(REFERENCE[name][r0], 1e-10 if r0 >= 5 else 1e-8), r0


@both_integrators
def test_the_no_string_scheme_gives_it_too(integrator):
    for orbit in every_radius(integrator, scheme="no-string").orbits:
        r0 = orbit["r0"]
        assert orbit["huu_cck"] == close_to(HUU[r0], 1e-10 if r0 >= 6 else 1e-7), r0


@both_integrators
@pytest.mark.parametrize("options", [{}, {"scheme": "no-string"}], ids=["ghz", "no-string"])
def test_the_no_string_l_modes_are_those_of_high_precision(integrator, options):
    run = every_radius(integrator, **options)
    for ell in 2, 3, 11, 40:
        for r0, wanted in REFERENCE[f"no_string_{ell}"].items():
            assert run[r0]["l_modes"]["no_string"][ell] == close_to(wanted, 1e-10), (r0, ell)
            assert run[r0]["l_modes"]["no_string"][:2] == [0, 0]


@both_integrators
def test_ghz_equals_cck_in_every_l(integrator):
    for orbit in every_radius(integrator).orbits:
        ghz, cck = (np.array(orbit["l_modes"][name]) for name in ("ghz", "cck"))
        assert np.any(ghz != cck), "they are two calculations"
        size = np.maximum(abs(cck), abs(orbit["huu_cck"]))
        assert np.all(abs(ghz - cck) <= 1e-10 * size), orbit["r0"]


@both_integrators
def test_alpha_and_beta_equal_their_closed_forms(integrator):
    for orbit in every_radius(integrator).orbits:
        r0 = orbit["r0"]
        alpha = -1 / np.sqrt(r0 * (r0 - 3))
        assert orbit["alpha"] == close_to(alpha, 1e-9), r0
        assert orbit["beta"] == close_to(2 * alpha * r0**-1.5, 1e-9), r0


@both_integrators
@pytest.mark.parametrize("tube", [(9.5, 10.5), (7, 13), (9.7, 14), (5, 10.4)], ids=str)
def test_other_tubes_give_the_same_redshift(integrator, tube):
    orbit = sums(10, integrator=integrator, rmin=tube[0], rmax=tube[1])[10]
    assert (orbit["rmin"], orbit["rmax"]) == tube
    assert orbit["huu_ghz"] == close_to(HUU[10], 1e-10)


@both_integrators
@pytest.mark.parametrize("options, allowed", [({"window": "smooth"}, 1e-9),
                                              ({"weyl": "effective-source"}, 1e-8)], ids=str)
def test_the_other_window_and_route_give_the_same_redshift(integrator, options, allowed):
    for orbit in sums([6, 10, 50], integrator=integrator, **options).orbits:
        assert orbit["huu_ghz"] == close_to(HUU[orbit["r0"]], allowed)


@pytest.mark.parametrize("order, power", [(0, 2), (1, 4), (2, 4), (3, 6), (4, 6)])
def test_residual_l_modes_fall_faster_with_the_order(order, power):
    terms = sums(10, integrator="spectral", order=order)[10]["l_modes"]["ghz"]
    assert power_law(terms) == pytest.approx(-power, abs=0.1)


def test_order_8_needs_no_tail_fit():
    terms = sums(10, integrator="spectral", order=8)[10]["l_modes"]["ghz"]
    assert len(terms) == 41
    assert sum(terms) + completion(10) == close_to(HUU[10], 1e-10)


@both_integrators
def test_lmax_80_reaches_r0_3_5(integrator):
    """Nothing is published at this radius, so the judge is the other scheme at lmax = 200."""
    judge = near_the_light_ring()[3.5]
    assert judge["huu_cck_error"] < 1e-9 * abs(judge["huu_cck"])
    orbit = sums(3.5, integrator=integrator, lmax=80)[3.5]
    assert orbit["huu_ghz"] == close_to(judge["huu_cck"], 1e-8)
    assert orbit["huu_cck"] == close_to(judge["huu_cck"], 1e-8)


def test_lmax_200_follows_the_published_redshift_towards_the_light_ring():
    """Its accuracy is not stated, so these limits record how well the two agree."""
    for r0, published in REFERENCE["light_ring"].items():
        allowed = 1e-8 if r0 > 3.2 else 1e-7 if r0 > 3.1 else 1e-4
        assert near_the_light_ring()[r0]["delta_u"] == close_to(published, allowed), r0
