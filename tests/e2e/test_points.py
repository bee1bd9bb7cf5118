"""Fields at points: the puncture itself, and Boyer-Lindquist components."""
import numpy as np
import pytest

from physics import COMPONENTS, close_to
from samples import in_process
from tensor_calculus import SPIN, component, dual_basis, harmonics

both_holes = pytest.mark.parametrize("spin", [0, 0.9])


def lag(orbit, r):
    """Omega r* - r#"""
    kappa = np.sqrt(1 - orbit.spin**2)
    outer, inner = (np.log((r - 1 - sign * kappa) / 2) for sign in (1, -1))
    star = r + ((1 + kappa) * outer - (1 - kappa) * inner) / kappa
    return orbit.omega * star - orbit.spin * (outer - inner) / (2 * kappa)


@pytest.mark.parametrize("spin, window, r", [(0, "smooth", 6.5), (0.9, "box", 6)])
def test_the_puncture_at_a_point_is_the_sum_of_its_modes_where_that_converges(spin, window, r):
    orbit = in_process(10, spin=spin, lmax=32, rmin=5.5, rmax=11, window=window)
    names = [f"puncture_{ab}" for ab in COMPONENTS]
    t, theta, phi = np.array([[3, -50, 0, 0], [1, np.pi, np.pi / 2, np.pi / 2], [2, 1, 0, np.pi]])
    indices = [(ell, m) for ell in range(33) for m in range(-ell, ell + 1)]
    turns = np.exp(1j * np.outer(phi - orbit.omega * t + lag(orbit, r), np.array(indices)[:, 1]))
    y = {s: np.array([np.concatenate([harmonics(s, ell, angle) for ell in range(33)])
                      for angle in theta]) for s in range(-2, 3)}
    for name, field in orbit.sample(names, [r]).items():
        wanted = (y[field.spin_weight] * turns) @ [field.mode(*mode)[0] for mode in indices]
        assert orbit.sample_points(name, t, r, theta, phi) == pytest.approx(wanted, abs=2e-6)


@both_holes
def test_the_total_field_converges_on_the_particles_sphere(spin):
    orbit = in_process(10, spin=spin, lmax=40)
    r, theta, phi = np.array([10, 10, 10, 11.9]), [1, 1.5, np.pi / 2, 1], [2, 0.1, 1e-6, 2]
    best, last = orbit.metric(0, r, theta, phi, truncation=True)
    for lmax in 20, 29, 30:
        h, truncation = orbit.metric(0, r, theta, phi, truncation=True, lmax=lmax)
        assert np.all(abs(h - best) <= truncation)
    assert np.all(last[:, 0, 0] < 1e-2 * abs(best[:, 0, 0]))
    assert spin or orbit.sample_points("total_nn", 0, 10, 1, 2) == close_to(0.0980124, 2e-5)


def test_the_particle_itself_is_refused():
    orbit = in_process(10, lmax=12)
    for t in 0, 1e4:
        with pytest.raises(ValueError, match="is the particle"):
            orbit.sample_points("total_nn", t, 10, np.pi / 2, orbit.omega * t)


@both_holes
def test_boyer_lindquist_components_are_those_of_the_tetrad(spin):
    """du = dt - (r^2 + a^2) dr / Delta, and dphi* = dphi - a dr / Delta."""
    orbit = in_process(10, spin=spin, lmax=12)
    for t, r, theta, phi in (3, 2.1, 0.4, 1), (0, 9, 2, -1), (-7, 50, 1.2, 4):
        h = [orbit.sample_points(f"total_{ab}", t, r, theta, phi) for ab in COMPONENTS]
        jacobian = np.eye(4)
        jacobian[[0, 3], 1] = -np.array([r * r + spin**2, spin]) / (r * r - 2 * r + spin**2)
        forms = {leg: sum(entry.d[0, 0] * jacobian[i] for i, entry in form.items())
                 for leg, form in dual_basis(r, theta, spin).items()}
        wanted = sum(h[component(a, b)] * np.outer(forms[a], forms[b]) for a in SPIN for b in SPIN)
        got = orbit.metric(t, r, theta, phi)
        assert got == pytest.approx(wanted.real, abs=1e-13 * abs(wanted).max())
        assert orbit.sample_points("total_rphi", t, r, theta, phi) == got[1, 3]


@both_holes
def test_near_the_particle_the_field_is_that_of_a_point_mass(spin):
    """h^a_a = 4 / distance, and north of the particle the distance is r0 times the angle."""
    orbit, angle = in_process(10, spin=spin, lmax=12), 1e-7
    ln, mb = (orbit.sample_points(f"total_{ab}", 0, 10, np.pi / 2 - angle, 0)
              for ab in ("ln", "mb"))
    assert 2 * (mb - ln) == close_to(4 / (10 * angle), 1e-5)


def test_a_far_point_keeps_its_phase():
    """At r0 = 4 the field turns with Omega = 1/8, exactly."""
    orbit, r, shift = in_process(4, lmax=12), 2.0**42, 12 * 2.0**40
    here = orbit.sample_points("psi4_retarded", 0, r, 1, 0.5)
    later = orbit.sample_points("psi4_retarded", shift, r, 1, 0.5 + shift / 8)
    assert later == close_to(here, 1e-12)


@pytest.mark.parametrize("field, message", [("total_tt", "has no modes"), ("gauge_t", "no field")])
def test_modes_that_do_not_exist_are_refused(field, message):
    with pytest.raises(ValueError, match=message):
        in_process(10, lmax=12).sample(field, [20])
