"""Fields at extreme radii, at negative m, at high l, and summed at points."""
import re

import numpy as np
import pytest

from exact_modes import mp, spheroidal
from ghz import field_info, field_names
from physics import COMPONENTS, close_to, completion, run, tortoise
from samples import in_process
from tensor_calculus import (SPIN, curvature, harmonic_of_each, harmonic_size, harmonics,
                             velocity_squared)


def assert_solves_teukolskys_equation(y, s, ell, w, r):
    terms = np.array([r * (r - 2) * y[2], 2 * (s + 1) * (r - 1) * y[1], 2j * w * r * r * y[1],
                      2j * w * (2 * s + 1) * r * y[0], -(ell - s) * (ell + s + 1) * y[0]])
    underflow = 1e-290
    assert np.all(abs(terms.sum(axis=0)) <= 1e-11 * abs(terms).max(axis=0) + underflow)


@pytest.mark.parametrize("r0", [3.1, 10, 1e6])
def test_fields_solve_their_equations_from_the_horizon_to_far_away(r0):
    radii = [2 + 1e-10, 2.0000001, 2.4, 0.7 * r0, 1.3 * r0, 1e4, 1e9]
    modes = run(r0, lmax=12).sample(["psi0_retarded", "hertz", "total_"], radii)
    for field, s in ("psi0_retarded", 2), ("hertz", -2):
        assert_solves_teukolskys_equation(modes[field], s, modes.ell, modes.w, modes.r)
    assert np.all(modes["psi0_retarded"][0, modes.ell[:, 0] >= 2] != 0)
    total = modes["total_"]
    rate = (modes.ell + 1) / modes.r + modes.w
    size = np.max([abs(total[:, n]) * rate**(2 - n) for n in range(3)], axis=(0, 1))
    modes.assert_small(curvature(modes, total)[0], size * harmonic_size(modes), 1e-8)


def test_the_sampled_metric_has_the_stored_amplitudes_at_both_ends():
    """They follow Teukolsky, whose psi4 is -C_nbnb in this signature. The limits are not quite
    reached, so this tests the sign and the phase."""
    archive, r = run(10, lmax=4), np.array([2 + 1e-4, 1e6])
    modes = archive.sample(["total_"], r)
    psi4 = -curvature(modes, modes["total_"])[2]
    z = np.transpose([archive.dataset(f"modes/z_{end}") for end in ("horizon", "infinity")])
    ingoing = (r[0] * (r[0] - 2))**2 * np.exp(-2j * modes.w * tortoise(r[0]))
    wanted = z * np.where(r < 10, ingoing, r**3) * harmonic_of_each(modes, -2)
    modes.assert_small((r**4 * psi4 - wanted) * (modes.m > 0) * (modes.ell >= 2), wanted, 2e-3)


def test_l_200_overflows_nowhere():
    archive = run(10, scheme="no-string", integrator="spectral", lmax=200)
    radii = np.array([2.001, 6, 9.9, 10.1, 20, 1e4])
    for ell, m in (30, 1), (100, 100), (200, 0), (200, 1), (200, 200):
        y = archive.mode("psi0_retarded", ell, m, radii)
        assert_solves_teukolskys_equation(y, 2, ell, m * 10**-1.5, radii)
        assert np.all(abs(y[0, 2:4]) > 1e-4)


@pytest.mark.parametrize("field", ["psi0_residual", "hertz", "puncture_lb", "source_nm",
                                   "residual_nn", "residual_bb"])
def test_negative_m_is_the_conjugate(field):
    archive = run(10, lmax=12)
    for ell, m in (3, 1), (4, 2):
        positive, negative = (archive.mode(field, ell, k, [5, 9, 11, 20]) for k in (m, -m))
        assert positive.any()
        assert np.array_equal(negative, (-1)**ell * positive.conj())


@pytest.mark.parametrize("index, ell", [(1, 3), (1, 4), (8, 3), (10, 4)])
def test_a_bls_mode_at_negative_m_is_that_of_a_real_field(index, ell):
    m = 2 - (ell + (index > 7)) % 2
    positive, negative = (run(10, lmax=12).mode(f"total_{index}", ell, k, [9]) for k in (m, -m))
    assert positive.any()
    assert np.array_equal(negative, (-1)**m * positive.conj())


@pytest.mark.parametrize("ab", ["nn", "nm", "nb", "mm", "bb"])
def test_a_point_gets_the_sum_of_the_modes_even_on_the_axis(ab):
    archive, s = run(10, lmax=12), SPIN[ab[0]] + SPIN[ab[1]]
    points = [(3, 11, 0.8, 2), (-40, 5, 0, 1), (7, 9, np.pi, -1), (0, 30, np.pi / 2, 0)]
    modes = archive.sample([f"residual_{ab}"], [point[1] for point in points])
    wanted = np.zeros(len(points), complex)
    for i, (t, r, theta, phi) in enumerate(points):
        for ell in range(13):
            own = modes[f"residual_{ab}"][0, modes.ell[:, 0] == ell, i]
            turn = np.exp(1j * np.arange(-ell, ell + 1) * (phi - 10**-1.5 * (t - tortoise(r))))
            wanted[i] += np.concatenate([(-1)**ell * own[:0:-1].conj(), own]) @ (
                turn * harmonics(s, ell, theta))
    got, _ = archive.at_points(f"residual_{ab}", points)
    assert got == pytest.approx(wanted, abs=1e-13 * abs(wanted).max())


def test_the_field_at_the_particle_is_real_and_has_the_redshift():
    archive, r0, t = run(10, lmax=12), 10, 17
    h = {ab: archive.at_points(f"residual_{ab}", [(t, r0, np.pi / 2, t * r0**-1.5)])[0][0]
         for ab in COMPONENTS}
    uu = sum(weight * h[ab] for ab, weight in velocity_squared(r0).items())
    assert uu == close_to(sum(archive[r0]["l_modes"]["ghz"]) + completion(r0), 1e-10)
    assert h["nb"] == close_to(h["nm"].conjugate(), 1e-13)


def test_a_far_orbit_has_the_tidal_field_of_newton():
    """psi0 = 2 m^i m^j d_i d_j (-1 / distance), with corrections of the order of the speed."""
    r0 = 1e8
    points = np.array([(0, 0.3 * r0, 1, 0.5), (0, 3 * r0, 2.5, -2), (0, 0.2 * r0, 0, 0)])
    got, _ = run(r0, scheme="no-string", lmax=24).at_points("psi0_retarded", points)
    _, r, theta, phi = points.T
    distance = np.sqrt(r * r + r0 * r0 - 2 * r * r0 * np.sin(theta) * np.cos(phi))
    across = r0 * (np.cos(theta) * np.cos(phi) - 1j * np.sin(phi)) / np.sqrt(2)
    assert got == close_to(-6 * across**2 / distance**5, 1e-3)


@pytest.mark.parametrize("field", ["residual_nn", "total_mm", "psi0_retarded"])
def test_the_truncation_covers_what_higher_modes_add(field):
    directions = [(1, 1), (np.pi / 2, 1e-3)]
    points = [(0, r, *direction) for r in (4, 7.5, 9, 10, 11, 20) for direction in directions]
    few, truncation = run(10, lmax=12).at_points(field, points)
    many, _ = run(10, integrator="cvode").at_points(field, points)
    assert np.all(abs(many - few) <= truncation)
    assert truncation[0] < 0.1 * abs(few[0])


def test_psi4_is_that_of_the_sampled_metric():
    modes = run(10, lmax=12).sample(["total_", "psi4_retarded"], [2.5, 7, 9, 11, 20, 300])
    wanted, got = modes["psi4_retarded"][0], -curvature(modes, modes["total_"])[2]
    modes.assert_small(got * (modes.ell >= 2) - wanted * harmonic_of_each(modes, -2),
                       wanted * harmonic_size(modes), 1e-6)


@pytest.mark.parametrize("spin", [0, 0.9])
@pytest.mark.parametrize("m", [1, 2])
def test_psi4_has_the_stored_amplitudes_at_both_ends(spin, m):
    """It is (r - i a cos)^4 psi4 that has spheroidal modes."""
    orbit, kappa = in_process(10, spin=spin, lmax=24), np.sqrt(1 - spin**2)
    r, w = np.array([1 + kappa + 2.0**-36, 1e14]), m * orbit.omega
    x, projector, spheroidal_harmonic, _ = spheroidal(spin * w, m, orbit.lmax)
    psi4 = orbit.sample("psi4_retarded", r)
    spherical = np.array([psi4.mode(ell, m) for ell in range(2, 25)])
    weighted = spherical.T @ projector[-2][:23] * (r[:, None] - 1j * spin * x)**4
    got = weighted @ spheroidal_harmonic[-2][:3].T
    gap = float(mp.mpf(r[0]) - 1 - mp.sqrt(1 - mp.mpf(spin)**2))
    outer, inner = np.log(gap / 2), np.log(gap / 2 + kappa)
    star = r[0] + ((1 + kappa) * outer - (1 - kappa) * inner) / kappa
    k, sharp = w - m * spin / (2 + 2 * kappa), spin * (outer - inner) / (2 * kappa)
    shapes = (gap * (gap + 2 * kappa))**2 * np.exp(1j * (m * sharp - (w + k) * star)), r[1]**3
    for end, shape, own in zip(("horizon", "infinity"), shapes, got):
        wanted = np.array([orbit.amplitude(f"z_{end}", ell, m) for ell in (2, 3, 4)])
        assert own / shape == pytest.approx(wanted, abs=1e-9 * abs(wanted).max())


@pytest.mark.parametrize("spin", [0, 0.9])
def test_a_value_does_not_depend_on_what_else_is_sampled(spin):
    orbit = in_process(10, spin=spin, lmax=12, window="smooth")
    r = np.random.default_rng(1).permutation(np.geomspace(2.001, 3000, 300))
    many = orbit.sample(["hertz", "total_nm", "total_bb"], r, lmax=5)["total_bb"]
    for part in slice(0, 1), slice(7, 60):
        assert np.array_equal(orbit.sample_mode("total_bb", 4, -3, r[part]).d2,
                              many.mode(4, -3, "d2")[part])


@pytest.mark.parametrize("gauge", ["shadowless", "bondi"])
def test_every_field_goes_over_into_that_without_spin(gauge):
    without, slight = (in_process(10, spin=spin, lmax=6, window="smooth") for spin in (0, 1e-11))
    stems = {}
    for name in field_names():
        info = field_info(name)
        if info.has_modes and info.has_points and info.is_linear and (
                info.has_gauge or gauge != "bondi"):
            stems.setdefault(re.sub("_[lnmb]+$", "", name), []).append(name)
    r = np.array([2.001, 5, 8.5, 9.7, 10.3, 11.4, 13, 100, 1e9])
    for names in stems.values():
        wanted, got = (np.array([[field.value, r * field.d1]
                                 for field in orbit.sample(names, r, gauge=gauge).values()])
                       for orbit in (without, slight))
        assert wanted.any()
        assert np.all(abs(got - wanted) <= 1e-7 * abs(wanted).max(axis=(0, 1, 2))), names[0]


@pytest.mark.parametrize("spin, field, r, message", [
    (0, "hertz", 2, "r > 2, the horizon"), (0, "hertz", 1.1e20, "r <= 1e"),
    (0.9, "hertz", 1.4, "r > 1.43588"), (0.9, "total_3", 5, "for spin 0 only")])
def test_what_has_no_answer_is_refused(spin, field, r, message):
    with pytest.raises(ValueError, match=message):
        in_process(10, spin=spin, lmax=12).sample(field, [r])
