"""Fluxes, amplitudes, the spin precession and the tides, against published values."""
import numpy as np
import pytest

from physics import REFERENCE, both_integrators, close_to, every_radius, sums

TIDES = [f"delta_lambda_{name}" for name in ("e1", "e2", "e3", "b")]
ALLOWED = {"spectral": 1e-12, "cvode": 1e-10}
both_schemes = pytest.mark.parametrize("options", [{}, {"scheme": "no-string"}],
                                       ids=["ghz", "no-string"])


def modes_of(run, r0):
    orbit, = run.ghz.json("show", run.path, "--modes", "--r0", r0)["orbits"]
    return {(mode["l"], mode["m"]): mode for mode in orbit["modes"]}


@both_integrators
@both_schemes
def test_the_fluxes_are_the_published_ones_out_to_1e8(integrator, options):
    run = every_radius(integrator, **options)
    for name in "flux_infinity", "flux_horizon":
        for r0, wanted in REFERENCE[name].items():
            assert run[r0][name] == close_to(wanted, ALLOWED[integrator]), (name, r0)


@both_integrators
@both_schemes
@pytest.mark.parametrize("r0", [6, 10, 20])
def test_the_amplitudes_have_the_published_sign_and_phase(integrator, options, r0):
    modes = modes_of(every_radius(integrator, **options), r0)
    published = {tuple(map(int, name.split("_")[1:])): values[r0]
                 for name, values in REFERENCE.items() if name.startswith("z_") and r0 in values}
    assert len(published) >= 4
    for (ell, m), z in published.items():
        flux = abs(z)**2 * r0**3 / (4 * np.pi * m * m)
        for mode, wanted in (modes[ell, m], z), (modes[ell, -m], (-1)**ell * z.conjugate()):
            assert complex(*mode["z_infinity"]) == close_to(wanted, ALLOWED[integrator]), (ell, m)
            assert mode["flux_infinity"] == close_to(flux, ALLOWED[integrator]), (ell, m)


@both_integrators
def test_a_far_orbit_drops_no_mode(integrator):
    """The flux of each l falls by about 1 / r0, until it is too small for a double."""
    run = every_radius(integrator)
    modes = modes_of(run, 1e6)
    for (ell, m), mode in modes.items():
        assert (abs(complex(*mode["z_infinity"])) > 0) == (m != 0), (ell, m)
    flux = np.array([modes[ell, ell]["flux_infinity"] for ell in range(2, 41)])
    assert np.all((1e-6 < flux[1:] / flux[:-1]) & (flux[1:] / flux[:-1] < 2e-6))


def test_the_local_self_force_balances_the_flux():
    orbits = [orbit for orbit in every_radius("spectral").orbits if 6 <= orbit["r0"] <= 20]
    assert len(orbits) == 10
    for orbit in orbits:
        total = orbit["flux_infinity"] + orbit["flux_horizon"]
        assert orbit["flux_local"] == close_to(total, 1e-8), orbit["r0"]
        assert orbit["flux_local"] != total, "they are two calculations"


@pytest.mark.parametrize("name, allowed", [("delta_psi", 1e-8)] + [(name, 1e-7) for name in TIDES])
def test_the_spin_precession_and_the_tides_are_the_published_ones(name, allowed):
    for orbit in sums([7, 10, 20, 50, 100], integrator="spectral", order=4).orbits:
        assert orbit[name] == close_to(REFERENCE[name][orbit["r0"]], allowed), orbit["r0"]


@pytest.mark.parametrize("order, absent", [(0, ["delta_psi", *TIDES]), (1, TIDES), (2, [])])
def test_too_low_an_order_leaves_an_invariant_out_and_says_why(order, absent):
    run = sums(10, integrator="spectral", order=order)
    reasons = run.ghz.json("show", run.path)["left_out"]
    assert [name for name in ["delta_psi", *TIDES] if name not in run[10]] == absent
    assert sorted(reasons) == sorted(absent)
    assert all("order" in reason for reason in reasons.values())
