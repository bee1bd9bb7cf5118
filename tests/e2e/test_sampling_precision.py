"""Sampled modes against a solution in 130 digits, from the horizon to the largest radius."""
import numpy as np
import pytest

from conftest import only_in_ci
from exact_modes import with_spin, without_spin
from samples import in_process


def radii_for(orbit, ell, m):
    """Both ends, and either side of each place where the sampler changes its method."""
    kappa, w = (1 - orbit.spin**2)**0.5, max(m, 1) * orbit.omega
    near = [1 + kappa + x for x in (1e-12, 1e-8, 1e-5, 0.01 * kappa, 0.4 * kappa, 0.6 * kappa)]
    far = [k / w for k in (1.9, 2.1, 10, 29, 31, 45, ell**2 / 12, ell**2 / 8, 1e3)]
    outside = [r for r in [31, 33, *far, 1e12, 1e20] if r > 1.3 * orbit.r0]
    return np.array(sorted({*near, 0.9 * orbit.r0, 1.3 * orbit.r0, *outside}))


def worst_error(got, wanted, r):
    """Relative to each derivative's own size, or to that of a lower one over a power of r."""
    size = np.array([np.max([abs(wanted[j]) * r**(j - k) for j in range(k + 1)], axis=0)
                     for k in range(3)])
    if wanted.ndim > 2:  # with spin, the largest mode of that m
        size = size.max(axis=1, keepdims=True)
    return (abs(got - wanted) / (size + 1e-280)).max()


def slow(*arguments):
    return pytest.param(*arguments, marks=only_in_ci)


@pytest.mark.parametrize("r0, ell, m", [
    (10, 2, 0), (10, 2, 2), (10, 3, 0), (10, 12, 1), (3.2, 2, 1), (1e8, 2, 1), slow(10, 40, 0),
    slow(10, 40, 1), slow(10, 40, 40), slow(3.2, 40, 39), slow(1e4, 20, 20), slow(1e8, 2, 0),
    slow(1e8, 3, 3), slow(10, 100, 7)])
def test_modes_keep_their_digits_at_every_radius(r0, ell, m):
    orbit = in_process(r0, lmax=max(12, ell))
    r = radii_for(orbit, ell, m)
    for name, wanted in without_spin(orbit, ell, m, r.tolist()).items():
        bondi = name.startswith("bondi")
        at = r > 1.2 * r0 if bondi else r > 0
        got = orbit.sample_mode(name.replace("bondi", "total"), ell, m, r[at],
                                gauge="bondi" if bondi else None)
        assert worst_error(np.array(got[1:4]), wanted[:, at], r[at]) < 2e-11, name


@pytest.mark.parametrize("spin, r0, m", [slow(0.9, 6, 2), slow(-0.999, 10, 1), (0.999, 3, 0)])
def test_so_do_those_of_a_spinning_hole(spin, r0, m):
    """The lowest two l, which the exact solution's last l is too far away to spoil."""
    orbit = in_process(r0, spin=spin, scheme="no-string", lmax=12)
    r = radii_for(orbit, 2, m)
    r = r[abs(np.log(r / r0)) > 0.5]
    exact = with_spin(orbit, m, r.tolist())
    for name, field in orbit.sample(list(exact), r).items():
        got = [[field.mode(ell, m, part) for ell in (2, 3)] for part in ("value", "d1", "d2")]
        assert worst_error(np.array(got), exact[name][:, :2], r) < 1e-10, name


def test_a_static_quadrupole_has_a_constant_psi0():
    got = in_process(10, lmax=12).sample_mode("psi0_retarded", 2, 0, [2 + 1e-10, 2.00001, 3])
    assert got.value == pytest.approx(5.775987884121e-3, rel=1e-12)
    assert abs(got.d1).max() + abs(got.d2).max() < 1e-15
