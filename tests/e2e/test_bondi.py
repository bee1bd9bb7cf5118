"""The gauge that is flat at infinity."""
import numpy as np
import pytest

from physics import COMPONENTS, close_to
from samples import in_process, modes_of
from tensor_calculus import (coupled_curvature, curvature, harmonic_size, lie_derivative,
                             with_harmonics)

TOTAL = [f"total_{ab}" for ab in COMPONENTS]
both_holes = pytest.mark.parametrize("spin", [0, 0.9])


def values(orbit, names, r, **how):
    """[name, derivative, mode, radius]"""
    return np.array([[f.value, f.d1, f.d2] for f in orbit.sample(names, r, **how).values()])


@both_holes
def test_every_component_falls_as_one_over_r(spin):
    r = np.array([1e11, 1e13, 1e20])
    h = values(in_process(10, spin=spin, lmax=12), TOTAL, r, gauge="bondi")
    limit = h[:, 0, :, -1:] * r[-1]
    for k, factor in enumerate([1, -1, 2]):
        assert abs(h[:, k] * r**(k + 1) - factor * limit).max() < 1e-8 * abs(limit).max()


@pytest.mark.parametrize("spin", [0, 0.9, -0.9])
def test_h_mm_carries_the_flux(spin):
    orbit, r = in_process(10, spin=spin, lmax=16), 1e11
    h = orbit.sample("residual_mm", [r], gauge="bondi")
    flux = 2 * ((h.m * orbit.omega * r * abs(h.value[:, 0]))**2).sum() / (16 * np.pi)
    assert flux == close_to(orbit.value("flux_infinity"), 1e-10)


def test_the_two_gauges_differ_by_the_lie_derivative_of_their_vectors():
    orbit, radii = in_process(10, lmax=12, window="smooth"), [9, 10.5, 11.3, 11.9, 12.5, 40, 300]
    legs = [f"gauge_{leg}" for leg in "lnmb"]
    old, new = (modes_of(orbit, ["total_", *legs], radii, gauge=gauge)
                for gauge in ("shadowless", "bondi"))
    change = with_harmonics(old, (old["total_"] - new["total_"])[:, 0])
    lie = lie_derivative(old, {name[-1]: new[name] - old[name] for name in legs})
    size = abs(old["total_"][:, 0]).max(axis=0) + sum(abs(new[name][0]) for name in legs) / old.r
    old.assert_small(change - lie, size * harmonic_size(old), 1e-10)
    assert abs(change).max() > 1e-2


def test_it_solves_the_einstein_equation():
    modes = modes_of(in_process(10, lmax=12, window="smooth"), ["total_"],
                     [11.3, 11.9, 12.5, 31, 33, 70, 1e3], gauge="bondi")
    total, rate = modes["total_"], (modes.ell + 1) / modes.r + modes.w
    size = np.max([abs(total[:, n]) * rate**(2 - n) for n in range(3)], axis=(0, 1))
    modes.assert_small(curvature(modes, total)[0], size * harmonic_size(modes), 1e-8)


@pytest.mark.parametrize("m", [1, 2])
def test_it_does_so_with_spin(m):
    modes = modes_of(in_process(10, spin=0.9, lmax=12, window="smooth"),
                     ["total_", "psi0_retarded"], [11.3, 12.5, 31, 33, 70, 300], gauge="bondi")
    total, rate = modes["total_"], 3 / modes.r + m * modes.omega
    size = abs(total[:, 0, modes.m[:, 0] == m]).max(axis=(0, 1)) * rate**2
    assert np.all(abs(coupled_curvature(modes, total, m, modes["psi0_retarded"][0])) < 1e-11 * size)


@both_holes
def test_it_is_smooth_with_the_smooth_window_and_leaves_the_particle_alone(spin):
    orbit = in_process(10, spin=spin, lmax=12, window="smooth")
    r = [5, 10, 10.9, 12, np.nextafter(12, 13)]
    old, new = (values(orbit, TOTAL, r, gauge=gauge) for gauge in ("shadowless", "bondi"))
    assert np.array_equal(new[..., :3], old[..., :3])
    assert abs(new[..., 3] - new[..., 4]).max() < 1e-8 * abs(new[..., 4]).max()


def test_a_part_of_the_reconstruction_is_refused():
    with pytest.raises(ValueError, match="hat_nn has no Bondi gauge"):
        in_process(10, lmax=12).sample("hat_nn", [20], gauge="bondi")
