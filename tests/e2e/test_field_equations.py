"""The sampled fields against the Einstein equation, as tensor calculus states it."""
import numpy as np
import pytest

from conftest import only_in_ci
from physics import COMPONENTS, both_integrators, run
from tensor_calculus import (BAND, THETA, coupled_curvature, curvature, harmonic_of_each,
                             harmonic_size, lie_derivative, on_the_tetrad, with_harmonics)

# For r0 = 10 and its default tube, from 8 to 12. None is a node of a panel.
IN_THE_TUBE = [8.013, 8.61, 9.37, 9.993, 10.007, 10.71, 11.43, 11.989]
EVERYWHERE = np.array([2.3, 7.9, *IN_THE_TUBE, 12.1, 40])
AROUND_THE_EDGES = [np.nextafter(8, 0), 8, 12, np.nextafter(12, 13)]

both_windows = pytest.mark.parametrize("window", [{}, {"window": "smooth"}], ids=["box", "smooth"])


def size_of(modes, jets):
    """[mode, radius]: the largest component or derivative, over the length in which it changes."""
    length = modes.r / (modes.ell + 1)
    return np.max([abs(jets[:, n]) * length**n for n in range(3)], axis=(0, 1))


def assert_solves_einsteins_equation(archive, radii):
    """In the tube the measure is the mode's largest value there; outside, its local size."""
    modes = archive.sample(["residual_", "puncture_", "psi0_retarded"], radii)
    orbit, = archive.orbits
    total = modes["residual_"] + modes["puncture_"]
    in_tube = (orbit["rmin"] < modes.r) & (modes.r < orbit["rmax"])
    largest = abs(total[:, 0, :, in_tube]).max(axis=(0, 1))[:, None]
    size = np.where(in_tube, largest, size_of(modes, total))
    scale = size * harmonic_size(modes) * ((modes.ell + 1) / modes.r)**2
    einstein, psi0, _ = curvature(modes, total)
    modes.assert_small(einstein, scale, 1e-8)
    modes.assert_small(psi0 - modes["psi0_retarded"][0] * harmonic_of_each(modes, 2), scale, 1e-8)


@both_integrators
@both_windows
def test_the_whole_field_is_a_vacuum_with_the_retarded_psi0(integrator, window):
    assert_solves_einsteins_equation(run(10, integrator=integrator, **window), EVERYWHERE)


@pytest.mark.parametrize("r0, options", [
    (10, {"order": 0, "weyl": "effective-source"}),
    (10, {"order": 5, "weyl": "effective-source", "window": "smooth", "integrator": "spectral"}),
    (3.5, {"order": 1}), (1e6, {"window": "smooth"})], ids=str)
def test_so_it_is_for_other_orbits_orders_and_routes(r0, options):
    assert_solves_einsteins_equation(run(r0, lmax=12, **options), EVERYWHERE[1:] * r0 / 10)


@both_windows
def test_the_source_and_psi0_are_those_of_the_puncture_and_of_the_residual_field(window):
    fields = ["puncture_", "residual_", "source_", "psi0_puncture", "psi0_residual"]
    modes = run(10, lmax=12, **window).sample(fields, EVERYWHERE)
    largest = np.maximum(size_of(modes, modes["puncture_"]).max(axis=1, keepdims=True),
                         size_of(modes, modes["residual_"]))
    scale = largest * harmonic_size(modes) * ((modes.ell + 1) / modes.r)**2
    source = with_harmonics(modes, modes["source_"][:, 0])
    for name, sign in ("puncture", -1), ("residual", 1):
        einstein, psi0, _ = curvature(modes, modes[f"{name}_"])
        modes.assert_small(einstein - sign * source, scale, 1e-8)
        sampled = modes[f"psi0_{name}"][0] * harmonic_of_each(modes, 2)
        modes.assert_small(psi0 - sampled, scale, 1e-8)
    assert abs(source).max() > 1e-4, "so the curvature is not zero for any field"
    assert not modes["puncture_"][..., [0, 1, -2, -1]].any()
    assert not modes["source_"][..., [0, 1, -2, -1]].any()


def completions(modes):
    """g-dot and L_Xi g on the tetrad, times their harmonics, from their closed forms."""
    r0, r, sine2 = modes.r0, modes.r, np.sin(THETA)**2
    ut = np.sqrt(r0 / (r0 - 3))
    energy, momentum, alpha, beta = ut * (1 - 2 / r0), ut * r0**0.5, -ut / r0, -2 * ut * r0**-2.5
    kerr, linear = np.zeros((2, len(modes.ell), len(r), 4, 4))
    monopole, dipole = 0, 1  # the rows of (l, m) = (0, 0) and (1, 0)
    kerr[monopole, :, 0, 0] = 2 * energy / r
    kerr[dipole, :, 0, 3] = kerr[dipole, :, 3, 0] = -2 * momentum * sine2 / r
    linear[monopole, :, 0, 0] = 2 * alpha * (1 - 2 / r)
    linear[monopole, :, 0, 1] = linear[monopole, :, 1, 0] = alpha
    linear[dipole, :, 0, 3] = linear[dipole, :, 3, 0] = -beta * r * r * sine2
    return on_the_tetrad(r, kerr), on_the_tetrad(r, linear)


@both_integrators
@both_windows
def test_the_shadow_is_g_dot_plus_a_pure_gauge(integrator, window):
    archive = run(10, integrator=integrator, **window)
    modes = archive.sample(["shadow_", *(f"gauge_{leg}" for leg in "lnmb")], [12.001, 15, 24])
    shadow = with_harmonics(modes, modes["shadow_"][:, 0])
    gauge = lie_derivative(modes, {leg: modes[f"gauge_{leg}"] for leg in "lnmb"})
    at_r0 = abs(archive.sample(["puncture_"], [10])["puncture_"][:, 0]).max(axis=0)
    size = np.maximum(at_r0, abs(modes["shadow_"][:, 0]).max(axis=0))
    modes.assert_small(shadow - gauge - sum(completions(modes)), size * harmonic_size(modes), 1e-9)


def test_the_residual_field_is_the_sum_of_its_parts_in_each_region():
    fields = ["residual_", "hat_", "corrector_", "puncture_", "total_", "no_string_"]
    modes = run(10, lmax=12).sample(fields, EVERYWHERE)
    residual, hat, x, puncture, total, no_string = (
        with_harmonics(modes, modes[name][:, 0]) for name in fields)
    kerr, linear = completions(modes)
    size = np.max(np.abs([residual, hat, puncture]), axis=(0, 1))
    modes.assert_small(residual - hat - x - np.where(modes.r > 12, kerr, -linear), size, 1e-9)
    modes.assert_small(total - residual - puncture, size, 1e-14)
    radiative_vacuum = (abs(modes.r - 10) > 2) & (modes.ell >= 2)
    modes.assert_small((total - no_string) * radiative_vacuum, size, 1e-14)
    along_l = [COMPONENTS.index(ab) for ab in ("ll", "ln", "lm", "lb")]
    assert not hat[along_l].any() and not x[along_l].any(), "the ingoing radiation gauge"


@both_integrators
def test_the_smooth_window_leaves_no_jump_and_no_delta(integrator):
    archive = run(10, integrator=integrator, window="smooth")
    modes = archive.sample(["residual_", "puncture_"], [*AROUND_THE_EDGES, 10])
    residual = modes["residual_"]
    at_r0 = size_of(modes, modes["puncture_"])[:, 4:]
    size = np.maximum(at_r0, size_of(modes, residual)[:, [0, 3]])
    length = np.minimum(1, 10 / (modes.ell + 1))  # the taper's, or the mode's
    for n in range(3):
        jump = residual[:, n, :, 1:4:2] - residual[:, n, :, 0:4:2]
        modes.assert_small(jump * length**n, size, 1e-8)
    for name in "residual_at_rmax psi0_at_rmin psi0_at_rmax source_at_rmin source_at_rmax".split():
        assert not archive.dataset(f"deltas/{name}").any(), name


def test_the_box_leaves_the_delta_of_its_gauge_vector_at_rmax():
    """-2 xi_(a r_b), where r_l = 1 and r_n = -f/2."""
    archive = run(10, lmax=12)
    modes = archive.sample(["gauge_l", "gauge_n", "gauge_m"], [12])
    xi = {leg: modes[f"gauge_{leg}"][0] for leg in "lnm"} | {"b": 0}
    dr = {"l": 1, "n": -(1 - 2 / 12) / 2, "m": 0, "b": 0}
    size = np.max([abs(xi[leg]) for leg in "lnm"], axis=0)
    stored = archive.dataset("deltas/residual_at_rmax")
    for i, (a, b) in enumerate("ll ln nn mb lm nm mm".split()):
        modes.assert_small(stored[:, [i]] + xi[a] * dr[b] + xi[b] * dr[a], size, 1e-13)
    assert abs(stored).max() > 0.1


@pytest.mark.parametrize("integrator, window", [("cvode", {}), ("spectral", {"window": "smooth"})],
                         ids=str)
def test_ghz_check_reports_the_same(integrator, window):
    archive = run(10, integrator=integrator, **window)
    checks = archive.ghz.json("check", archive.path)["orbits"][0]["checks"]
    limits = {"einstein": 1e-8, "shadow": 1e-9, "psi0": 1e-8, "weyl_routes": 1e-8,
              "amplitudes": 1e-8, "redshift": 1e-10, "completion": 1e-9}
    limits |= {"continuity": 1e-8, "flux_balance": 1e-8, "sides": 1e-10, "divergence": 1e-6}
    for name, limit in (limits | ({"edges": 1e-8} if window else {})).items():
        assert checks[name]["verdict"] == "passed", name
        assert 0 < checks[name]["residual"] <= limit and checks[name]["limit"] <= 100 * limit, name


def test_ghz_check_and_tensor_calculus_both_see_a_poor_integration():
    """It is what was asked for, so it is no failure; but nor does it pass."""
    archive = run(10, lmax=6, rtol=1e-6)
    checks = archive.ghz.json("check", archive.path)["orbits"][0]["checks"]
    for name in "einstein", "shadow", "redshift":
        assert checks[name]["verdict"] == "inconclusive" and "--rtol" in checks[name]["reason"]
    with pytest.raises(AssertionError, match="at l = "):
        assert_solves_einsteins_equation(archive, EVERYWHERE)


# ---- A spinning hole ----

def in_every_region(orbit):
    """From near the horizon to the wave zone, with both tapers and both sides of the particle."""
    r0, rmin, rmax, horizon = orbit["r0"], orbit["rmin"], orbit["rmax"], horizon_of(orbit["spin"])
    return [*(horizon + np.array([0.1, 0.97]) * (rmin - horizon)),
            *(r0 + np.array([0.99, 0.7, 0.003]) * (rmin - r0)),
            *(r0 + np.array([0.003, 0.3, 0.7, 0.99]) * (rmax - r0)), 1.01 * rmax, 6 * r0]


def horizon_of(spin):
    return 1 + np.sqrt(1 - spin**2)


def einstein_residual_in_kerr(archive, gauge, orders, spoil=lambda total: total):
    """The largest of E_AB and psi0(h) - psi0, over the size of h and its derivatives. That is the
    size of the mode or of a neighbour, at that radius or at the particle."""
    radii = in_every_region(archive.orbits[0])
    modes = archive.sample(["residual_"], radii, "--gauge", gauge)
    others = archive.sample(["puncture_", "psi0_retarded"], radii)
    total = modes["residual_"] + others["puncture_"]
    sizes = size_of(modes, total)
    sizes = np.maximum(sizes, abs(total[:, 0, :, 4]).max(axis=0)[:, None])
    worst = 0
    for m in orders:
        found = coupled_curvature(modes, spoil(total), m, others["psi0_retarded"][0])
        rows = modes.m[:, 0] == m
        size = np.maximum(sizes[rows][:-BAND], sizes[rows][1:1 - BAND])
        worst = max(worst, (abs(found) * (modes.r / (modes.ell[rows][:-BAND] + 1))**2 / size).max())
    return worst


@pytest.mark.parametrize("spin, r0, window, gauge, integrator", [
    (0.9, 6, "box", "shadowless", "cvode"), (-0.9, 10, "smooth", "bondi", "cvode"),
    (0.99, 2, "smooth", "shadowless", "spectral"), (0.999, 1.5, "box", "bondi", "spectral")])
def test_the_whole_field_around_a_spinning_hole_is_a_vacuum(spin, r0, window, gauge, integrator):
    archive = run(r0, spin=spin, lmax=13, window=window, integrator=integrator)
    assert einstein_residual_in_kerr(archive, gauge, [0, 1, 4]) < 1e-8


@only_in_ci
@pytest.mark.parametrize("spin, r0, window", [
    (0.9, 6, "smooth"), (-0.9, 10, "box"), (0.99, 2, "box"), (0.999, 1.5, "smooth")])
def test_so_it_is_at_the_defaults_in_both_gauges(spin, r0, window):
    archive = run(r0, spin=spin, window=window)
    for gauge, orders in ("shadowless", [0, 2, 17]), ("bondi", [1, 30]):
        assert einstein_residual_in_kerr(archive, gauge, orders) < 1e-7
    checks = archive.ghz.json("check", archive.path)["orbits"][0]["checks"]
    for name in "einstein shadow psi0 amplitudes redshift completion sides".split():
        assert checks[name]["verdict"] == "passed", name


def test_tensor_calculus_sees_a_wrong_component_around_a_spinning_hole():
    archive = run(6, spin=0.9, lmax=13, window="box", integrator="cvode")
    factors = np.where(np.array(COMPONENTS) == "nn", 1 + 1e-5, 1)[:, None, None, None]
    assert einstein_residual_in_kerr(archive, "shadowless", [2], lambda h: h * factors) > 1e-6


@pytest.mark.parametrize("window, gauge", [("box", "shadowless"), ("smooth", "bondi")])
def test_the_fields_of_a_tiny_spin_are_those_of_none(window, gauge):
    """Every one goes through the Kerr code, and must come out in the same gauge."""
    groups = [(["residual_"], "--gauge", gauge), ([f"gauge_{a}" for a in "lnm"], "--gauge", gauge),
              (["puncture_", "corrector_", "shadow_", "no_string_", "hertz", "psi4_retarded"],)]
    for names, *options in groups:
        tiny, none = (run(10, spin=spin, lmax=8, window=window, integrator="spectral")
                      .sample(names, EVERYWHERE, *options) for spin in (1e-11, 0))
        for name in names:
            wanted, error = (size_of(none, x.reshape(-1, *x.shape[-3:]))
                             for x in (none[name], tiny[name] - none[name]))
            none.assert_small(error, wanted.max(axis=0), 1e-9)
