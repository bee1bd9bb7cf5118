"""The paper's table I: how smooth each field's modes are at r0 and at the tube's edges."""
import functools

import numpy as np
import pytest
from numpy.polynomial import Chebyshev

from physics import run

ROWS = [ell * (ell + 1) // 2 + m for ell, m in [(2, 2), (2, 1), (3, 1), (3, 2)]]
NODES = 1 - np.cos(np.linspace(0, np.pi, 40))  # distances from r0, out to the tube's edge
FIELDS = ["puncture_nm", "psi0_puncture", "psi0_residual", "hertz", "hat_mm", "corrector_mb",
          "corrector_nm", "corrector_nn", "residual_nn", "residual_nm", "residual_mm"]


def archive(order):
    return run(10, integrator="spectral", lmax=3, order=order)


@functools.cache
def both_sides(order):
    outside = np.maximum(10 + NODES, np.nextafter(10, 11))
    return archive(order).sample(FIELDS, [*(10 - NODES), *outside])


def relative_jumps(order, field, row, count):
    """Of derivatives 0..count-1 at r0. Those past the second come from a fit to it on each side."""
    modes = both_sides(order)
    limits, sizes = [], []
    for r, jets in zip(np.split(modes.r, 2), np.split(modes[field][:, row], 2, axis=1)):
        fit = Chebyshev.fit(r - 10, jets[2], 13)
        derivatives = np.array([*jets, *(fit.deriv(n)(r - 10) for n in range(1, count - 2))])
        limits.append(derivatives[:count, 0])
        sizes.append(abs(derivatives[:count]).max(axis=1))
    return abs(limits[1] - limits[0]) / np.max(sizes, axis=0)


def smoothness(field, order):
    """The highest derivative that is continuous at r0."""
    special = {"puncture_nm": 0, "psi0_puncture": -1, "psi0_residual": order, "hertz": order + 4}
    return special.get(field, order + 2)


@pytest.mark.parametrize("order", [0, 1, 2])
@pytest.mark.parametrize("field", FIELDS)
def test_the_derivatives_that_should_be_continuous_are_and_the_next_one_jumps(field, order):
    modes, smooth = both_sides(order), smoothness(field, order)
    jumps = np.array([relative_jumps(order, field, row, smooth + 2) for row in ROWS
                      if modes[field][0, row].any()])
    # Each derivative costs two digits, and psi0 has had two.
    noise = np.minimum(1e-4, 1e-12 * 100.0**(np.arange(smooth + 1) + 2 * ("psi0" in field)))
    assert len(jumps) >= 2
    assert np.all(jumps[:, :-1] < noise)
    assert np.all(jumps[:, -1] > 1e-2)


@pytest.mark.parametrize("order", [0, 1, 2])
def test_at_the_boxs_edges_the_potential_is_c1_and_the_rest_jump(order):
    """Beyond rmax the transport equations continue into the shadow."""
    fields = ["hertz", "hertz_shadow", "psi0_residual", "puncture_nm", "corrector_nm", "hat_mm"]
    modes = archive(order).sample(fields, [np.nextafter(8, 0), 8, 12, np.nextafter(12, 13)])
    beyond = modes.r > 12

    def jumps(jets):
        before, after = jets[:, ROWS, 0::2], jets[:, ROWS, 1::2]
        return abs(after - before) / np.maximum(abs(after), abs(before))

    hertz = jumps(modes["hertz"] + beyond * modes["hertz_shadow"])
    assert hertz[:2].max() < 1e-12 and hertz[2].min() > 1e-3
    for field in fields[2:]:
        assert jumps(modes[field])[0].min() > 1e-3, field


def test_the_delta_at_the_particle_is_the_same_for_the_puncture_and_the_retarded_field():
    """psi0 = -h_mm'' / 2 + ... makes a delta function of the kink in h^P_mm."""
    modes = archive(2).sample(["puncture_mm"], [10, np.nextafter(10, 11)])
    kink = np.diff(modes["puncture_mm"][1])
    modes.assert_small(archive(2).dataset("deltas/psi0_at_r0")[:, None] + kink / 2, kink, 1e-10)
