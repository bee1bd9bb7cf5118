"""psi0 and the Hertz potentials, against the paper's formulae (arXiv:2403.12634)."""
import math

import numpy as np
import pytest

from physics import both_integrators, close_to, power_law, run, tortoise
from tensor_calculus import SPIN, harmonic_of_each, harmonics, velocity_squared

ACROSS_THE_TUBE = [7.99, 8, 8.013, 8.61, 9.37, 9.993, 10, 10.007, 10.71, 11.43, 11.989, 12, 12.01]


@both_integrators
def test_the_effective_source_gives_the_psi0_and_the_amplitudes_of_subtraction(integrator):
    archives = [run(10, integrator=integrator),
                run(10, integrator=integrator, weyl="effective-source")]
    modes, other = (archive.sample(["psi0_residual"], ACROSS_THE_TUBE) for archive in archives)
    psi0 = modes["psi0_residual"][0]
    modes.assert_small(other["psi0_residual"][0] - psi0, abs(psi0).max(axis=1, keepdims=True), 1e-8)
    for name in "hertz_inside", "hertz_outside", "z_infinity", "z_horizon":
        wanted, got = (archive.dataset(f"modes/{name}")[:, None] for archive in archives)
        modes.assert_small(got - wanted, wanted, 1e-8)
        assert np.any(got != wanted), "it must not use the point particle's amplitudes"


def test_the_effective_source_fails_where_rounding_would_swamp_it(ghz):
    done = ghz("run", "--r0=10", "--lmax=36", "--rmin=2.01", "--rmax=12", "--integrator=spectral",
               "--weyl=effective-source", "--json", status=1)
    assert "use subtraction" in done.stderr and "huu_ghz" not in done.stdout.split("left_out")[0]


@both_integrators
def test_the_hertz_potentials_have_the_papers_amplitudes(integrator):
    """conj(Phi) = 2 A C times a solution of spin -2, where psi0 is C times one of spin +2.

    The ratio of the two solutions tends to Delta^4 at the horizon and to r^8 at infinity. The paper
    misprints p, which is ((l - 1) l (l + 1) (l + 2))^2 + 144 w^2.
    """
    r = np.array([2 + 2.0**-46, 1e16])
    modes = run(10, integrator=integrator).sample(["hertz", "psi0_retarded"], r)
    ell, w = modes.ell.astype(float), np.where(modes.m > 0, modes.w, 1)
    a_minus = 1 / ((8 * w + 4j) * (64 * w * w + 4) * 8 * w)
    a_plus = 16 * w**4 / (((ell - 1) * ell * (ell + 1) * (ell + 2))**2 + 144 * w * w)
    ratio = 2 * np.hstack([a_minus * (r[0] * (r[0] - 2))**4, a_plus * r[1]**8])
    wanted = ratio * modes["psi0_retarded"][0]
    modes.assert_small((modes["hertz"][0] - wanted) * (modes.m > 0), wanted, 1e-9)
    assert np.all(wanted[modes.ell[:, 0] >= 2][modes.m[modes.ell >= 2] > 0] != 0)


def hypergeometric(a, b, c, z):
    total, term = 0, 1.0
    for n in range(2000):
        total += term
        term *= z * (a + n) * (b + n) / ((c + n) * (n + 1))
    return total


def static_solution(s, ell, r, r0):
    """The paper's appendix C. For s = +2 inside r0 its form is a limit, which is taken here."""
    x = r / 2 - 1
    if r > r0:
        return (2.0**(-s - ell - 1) * x**-s * (r / 2)**(-ell - 1)
                * hypergeometric(ell + 1, ell + 1 - s, 2 * ell + 2, 2 / r))
    if s < 0:
        return 16 * x * x * hypergeometric(-ell, ell + 1, 3, -x)
    return hypergeometric(2 - ell, ell + 3, 3, -x)


@both_integrators
def test_static_modes_have_the_papers_closed_forms(integrator):
    radii = [2.001, 5, 7.9, 12.1, 30, 1e4]
    modes = run(10, integrator=integrator).sample(["hertz", "psi0_retarded"], radii)
    hertz, psi0 = (modes[name][0, modes.m[:, 0] == 0] for name in ("hertz", "psi0_retarded"))
    for ell in range(2, 41):
        plus, minus = (np.array([static_solution(s, ell, r, 10) for r in radii]) for s in (2, -2))
        c = np.repeat((psi0[ell] / plus)[[0, -1]], 3)
        assert np.all(c != 0)
        assert psi0[ell] == close_to(c * plus, 1e-12), ell
        assert hertz[ell] == close_to(2 * c * minus / math.perm(ell + 2, 4), 1e-11), ell


def bls_modes(modes, field):
    """The combinations that psi0 needs, for l >= 2, and exp(-i w r*), from t to u slicing."""
    h = {i: modes[f"{field}_{i}"] for i in range(1, 11)}
    ell = np.maximum(modes.ell, 2.0)
    return (h[1] + h[2], h[4] + h[5] - 1j * (h[8] + h[9]), h[7] - 1j * h[10],
            np.sqrt(ell * (ell + 1)), np.sqrt((ell - 1) * (ell + 2)),
            np.exp(-1j * modes.w * tortoise(modes.r)) * (modes.ell >= 2))


@pytest.mark.parametrize("field, psi0", [("puncture", "psi0_puncture"), ("total", "psi0_retarded"),
                                         ("residual", "psi0_residual")])
def test_psi0_follows_from_the_bls_modes(field, psi0):
    names = [f"{field}_{i}" for i in range(1, 11)]
    modes = run(10, lmax=12).sample([psi0, *names], [3, *ACROSS_THE_TUBE, 30])
    scalar, vector, shear, mu1, mu2, to_u = bls_modes(modes, field)
    r, dt = modes.r, -1j * modes.w
    f, df = 1 - 2 / r, 2 / r**2
    wanted = to_u * (
        -mu1 * mu2 * scalar[0] / (4 * r**3 * f * f)
        - (f * f * shear[2] + 2 * f * dt * shear[1] + (dt - df) * dt * shear[0])
        / (4 * r * f * f * mu1 * mu2)
        + mu2 * (f * vector[1] + (dt - df) * vector[0]) / (4 * r * r * f * f * mu1))
    modes.assert_small(modes[psi0][0] - wanted, abs(wanted).max(axis=1, keepdims=True), 1e-9)


def test_all_ten_bls_modes_give_the_tetrad_components():
    """The paper's appendix B."""
    modes = run(10, lmax=12).sample(["total_", *(f"total_{i}" for i in range(1, 11))], [5, 9, 11])
    r, f = modes.r, 1 - 2 / modes.r
    h = {i: modes[f"total_{i}"][0] * np.exp(-1j * modes.w * tortoise(r)) / r for i in range(1, 11)}
    ell = modes.ell.astype(float)
    vector = np.sqrt(np.maximum(2 * ell * (ell + 1), 1))
    shear = np.sqrt(np.maximum((ell - 1) * ell * (ell + 1) * (ell + 2), 1))
    wanted = {"ll": (h[1] + h[2]) / f**2, "ln": h[3] / 2, "nn": (h[1] - h[2]) / 4, "mb": h[6] / 2}
    for leg, sign in ("m", -1), ("b", 1):
        wanted["l" + leg] = (sign * (h[4] + h[5]) + 1j * (h[8] + h[9])) / (2 * f * vector)
        wanted["n" + leg] = (sign * (h[4] - h[5]) + 1j * (h[8] - h[9])) / (4 * vector)
        wanted[leg + leg] = (h[7] + sign * 1j * h[10]) / (2 * shear)
    for ab, value in wanted.items():
        modes.assert_small(modes[f"total_{ab}"][0] - value, abs(modes["total_"][:, 0]).max(axis=0),
                           1e-13)


@pytest.mark.parametrize("edge, r, sign", [("rmin", 8, -1), ("rmax", 12, 1)])
def test_the_stored_deltas_of_psi0_follow_from_the_bls_modes(edge, r, sign):
    """The paper's coefficients are psi0^P's at rmin, in t slicing."""
    archive = run(10, lmax=12)
    modes = archive.sample([f"puncture_{i}" for i in range(1, 11)], [r])
    _, vector, shear, mu1, mu2, to_u = bls_modes(modes, "puncture")
    f, dt = 1 - 2 / r, -1j * modes.w
    delta = (mu2**2 * vector[0] - (f + 2 * r * dt) * shear[0] - f * r * shear[1]) / (
        4 * f * r * r * mu1 * mu2)
    delta_prime = -shear[0] / (4 * r * mu1 * mu2)
    wanted = sign * to_u * np.hstack([delta - dt / f * delta_prime, delta_prime])
    modes.assert_small(archive.dataset(f"deltas/psi0_at_{edge}") - wanted,
                       abs(wanted).max(axis=1, keepdims=True), 1e-9)


def l_modes_at_the_particle(modes, name):
    """The sum over both signs of m, for each l, at the first radius."""
    in_t = (modes[name][0] * np.exp(1j * modes.w * tortoise(modes.r)))[:, 0]
    terms = []
    for ell in range(modes.ell.max() + 1):
        own = in_t[modes.ell[:, 0] == ell]
        terms.append(np.concatenate([(-1)**ell * own[:0:-1].conj(), own])
                     @ harmonics(2, ell, np.pi / 2))
    return np.abs(terms)


@both_integrators
@pytest.mark.parametrize("name, power", [("psi0_retarded", 2), ("psi0_residual", -2)])
def test_psi0s_l_modes_follow_their_power_laws_at_the_particle(integrator, name, power):
    terms = l_modes_at_the_particle(run(10, integrator=integrator).sample([name], [10]), name)
    assert power_law(terms) == pytest.approx(power, abs=0.1)


@both_integrators
def test_a_fast_mode_near_the_light_ring_agrees_from_both_sides(integrator):
    """r0 = 3.1 and l = m = 33 have w = 6."""
    r0 = 3.1
    archive = run(r0, scheme="no-string", integrator=integrator, lmax=33)
    modes = archive.sample(["no_string_"], [r0, np.nextafter(r0, 4)])
    terms = np.array([weight * modes[f"no_string_{a}{b}"][0]
                      * harmonic_of_each(modes, SPIN[a] + SPIN[b], np.pi / 2)
                      for (a, b), weight in velocity_squared(r0).items()])
    uu = terms.sum(axis=0)
    modes.assert_small(uu[:, :1] - uu[:, 1:], abs(terms).max(axis=(0, 2))[:, None], 1e-11)
    assert abs(uu[-1, 0]) > 1e-4
