"""Modes as fields on Schwarzschild spacetime, and their curvature by the textbook formulae.

The coordinates are (u, r, theta, phi). Nothing here knows a spin coefficient or the form that an
operator takes on a mode, so it can judge the code that does. Each mode is looked at on the ray
u = phi = 0, theta = THETA. Arrays are [mode, radius, indices...], and a jet is [f, f', f''].
"""
import functools

import numpy as np

from physics import COMPONENTS

THETA = 1.45  # near the equator, where no harmonic is exponentially small
SPIN = {"l": 0, "n": 0, "m": 1, "b": -1}


@functools.cache
def _angular_momentum(ell):
    m = np.arange(-ell, ell)
    raising = np.diag(np.sqrt((ell - m) * (ell + m + 1.0)), -1)
    return np.linalg.eigh((raising - raising.T) / 2j)


def harmonics(s, ell, theta, derivative=0):
    """sY_lm(theta, 0) for m = -l..l, from the rotation matrix exp(-i theta J_y)."""
    if abs(s) > ell:
        return np.zeros(2 * ell + 1)
    values, vectors = _angular_momentum(int(ell))
    turned = (-1j * values)**derivative * np.exp(-1j * theta * values) * vectors[ell - s].conj()
    return (-1)**s * np.sqrt((2 * ell + 1) / (4 * np.pi)) * (vectors @ turned).real


def harmonic_of_each(modes, s, theta=THETA, derivative=0):
    """[mode, 1]"""
    return np.concatenate([harmonics(s, ell, theta, derivative)[ell:]
                           for ell in range(modes.ell.max() + 1)])[:, None]


def harmonic_jet(modes, s):
    return [harmonic_of_each(modes, s, THETA, n) for n in range(3)]


def harmonic_size(modes):
    return np.max([abs(harmonic_of_each(modes, s)) for s in range(-2, 3)], axis=0)


def leibniz(a, b):
    return [a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + 2 * a[1] * b[1] + a[0] * b[2]]


def tetrad(r):
    zero, polar = 0 * r, 1 / (np.sqrt(2) * r)
    legs = {"l": [zero, 1 + zero, zero, zero], "n": [1 + zero, (2 - r) / (2 * r), zero, zero],
            "m": [zero, zero, polar, 1j * polar / np.sin(THETA)]}
    legs["b"] = np.conj(legs["m"])
    return {name: np.transpose(leg) for name, leg in legs.items()}


def velocity_squared(r0):
    """What each component is multiplied by in h_uu, for the orbit r0."""
    u = {"l": (r0 - 2) / (2 * r0), "n": 1, "m": -1j / np.sqrt(2 * r0), "b": 1j / np.sqrt(2 * r0)}
    return {a + b: (1 if a == b else 2) * u[a] * u[b] * r0 / (r0 - 3) for a, b in COMPONENTS}


def dual_basis(r):
    """(leg, coordinate, jet in r, jet in theta) for each entry of -n_a, -l_a, b_a and m_a."""
    one, sine = [1, 0, 0], [np.sin(THETA), np.cos(THETA), -np.sin(THETA)]
    across = np.array([r, 1 + 0 * r, 0 * r]) / np.sqrt(2)
    return [("l", 0, [(r - 2) / (2 * r), r**-2, -2 * r**-3], one), ("l", 1, one, one),
            ("n", 0, one, one), ("m", 2, across, one), ("m", 3, -1j * across, sine),
            ("b", 2, across, one), ("b", 3, 1j * across, sine)]


def component(a, b):
    return COMPONENTS.index(a + b if a + b in COMPONENTS else b + a)


def in_coordinates(r, radial, angular, w=0, m=0):
    """h_ab, d_c h_ab and d_d d_c h_ab, from each tetrad component's jets in r and in theta."""
    shape = np.broadcast_shapes(np.shape(w), r.shape)
    table = np.zeros((3, 3, 4, 4, *shape), complex)  # [d/dr, d/dtheta, a, b]
    for leg_a, a, r_a, theta_a in dual_basis(r):
        for leg_b, b, r_b, theta_b in dual_basis(r):
            by_r = leibniz(radial[component(leg_a, leg_b)], leibniz(r_a, r_b))
            by_theta = leibniz(angular[SPIN[leg_a] + SPIN[leg_b]], leibniz(theta_a, theta_b))
            for i, j in (0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (2, 0):
                table[i, j, a, b] += by_r[i] * by_theta[j]

    def partial(*by):
        return table[by.count(1), by.count(2)] * (-1j * w)**by.count(0) * (1j * m)**by.count(3)

    derivatives = (partial(), np.array([partial(c) for c in range(4)]),
                   np.array([[partial(c, d) for c in range(4)] for d in range(4)]))
    return [np.moveaxis(x, range(2 + n), range(-2 - n, 0)) for n, x in enumerate(derivatives)]


def background(r):
    """g_ab = -2 l_(a n_b) + 2 m_(a b_b)"""
    radial = [[{"ln": -1, "mb": 1}.get(ab, 0), 0, 0] for ab in COMPONENTS]
    return [x.real for x in in_coordinates(r, radial, {s: [1, 0, 0] for s in range(-2, 3)})]


def contract(indices, *tensors):
    """np.einsum, with the modes and radii understood."""
    inputs, output = indices.split("->")
    return np.einsum(",".join("..." + x for x in inputs.split(",")) + "->..." + output, *tensors,
                     optimize=True)


def christoffel(dg):
    """Gamma_abc, of the first kind."""
    return (contract("bac->abc", dg) + contract("cab->abc", dg) - dg) / 2


def antisymmetrised(x):
    return x - contract("abdc->abcd", x)


def second_derivatives(ddg):
    """R_abcd is this, plus g^ef (Gamma_ebc Gamma_fad - Gamma_ebd Gamma_fac)."""
    return antisymmetrised(contract("bcad->abcd", ddg) + contract("adbc->abcd", ddg)) / 2


def on_the_tetrad(r, tensor):
    legs = tetrad(r)
    return np.array([contract("ab,ab->", tensor, contract("a,b->ab", legs[a], legs[b]))
                     for a, b in COMPONENTS])


def with_harmonics(modes, values):
    """Each tetrad component times its harmonic, as `curvature` gives them."""
    return np.array([value * harmonic_of_each(modes, SPIN[a] + SPIN[b])
                     for (a, b), value in zip(COMPONENTS, values)])


def linearised_curvature(r, h, dh, ddh):
    """The ten E_AB, then psi0 = C_lmlm and psi4 = C_nbnb."""
    g, dg, ddg = background(r)
    inverse = np.linalg.inv(g)
    gamma = contract("ae,ebc->abc", inverse, christoffel(dg))
    riemann = second_derivatives(ddg) + antisymmetrised(
        contract("ebc,ead->abcd", gamma, christoffel(dg)))

    varied = christoffel(dh) - contract("ef,fad->ead", h, gamma) / 2
    cross = contract("ebc,ead->abcd", gamma, varied)
    change = second_derivatives(ddh) + antisymmetrised(cross + contract("badc->abcd", cross))
    raised = inverse @ h @ inverse
    ricci = contract("ac,abcd->bd", inverse, change) - contract("ac,abcd->bd", raised, riemann)
    einstein = ricci - g * contract("ab,ab->", inverse, ricci)[..., None, None] / 2
    planes = [contract("a,b->ab", tetrad(r)[a], tetrad(r)[b]) for a, b in ("lm", "nb")]
    weyl = [contract("abcd,abcd->", change, contract("ab,cd->abcd", x, x)) for x in planes]
    return np.array([*on_the_tetrad(r, einstein), *weyl])


def curvature(modes, jets):
    """The ten E_AB, psi0 and psi4, each times its harmonic. `jets` is like modes["total_"]."""
    angular = {s: harmonic_jet(modes, s) for s in range(-2, 3)}
    derivatives = in_coordinates(modes.r, jets, angular, modes.w, modes.m)
    # The curvature is linear in these, so it is found once for each and not for every mode.
    units = np.split(np.eye(16 + 64 + 256), [16, 16 + 64], axis=1)
    matrix = linearised_curvature(
        modes.r, *(x.reshape(-1, 1, *[4] * (2 + n)) for n, x in enumerate(units)))
    flat = np.concatenate([x.reshape(*x.shape[:2], -1) for x in derivatives], axis=-1)
    result = np.einsum("ckr,mrk->cmr", matrix, flat)
    return result[:10], result[10], result[11]


def lie_derivative(modes, jets):
    """The ten components of L_xi g, each times its harmonic, from the jets of each leg of xi."""
    xi = np.zeros((len(modes.ell), len(modes.r), 4), complex)
    dxi = np.zeros((*xi.shape, 4), complex)
    for leg, a, r_a, theta_a in dual_basis(modes.r):
        by_r = leibniz(jets[leg], r_a)
        by_theta = leibniz(harmonic_jet(modes, SPIN[leg]), theta_a)
        value = by_r[0] * by_theta[0]
        xi[..., a] += value
        dxi[..., a] += np.stack([-1j * modes.w * value, by_r[1] * by_theta[0],
                                 by_r[0] * by_theta[1], 1j * modes.m * value], axis=-1)
    g, dg, _ = background(modes.r)
    gamma = contract("ae,ebc->abc", np.linalg.inv(g), christoffel(dg))
    nabla = dxi - contract("cab,c->ab", gamma, xi)
    return on_the_tetrad(modes.r, nabla + contract("ba->ab", nabla))
