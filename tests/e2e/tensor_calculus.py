"""Modes as fields on a black hole's spacetime, and their curvature by the textbook formulae.

The coordinates are (u, r, theta, phi*). Nothing here knows a spin coefficient or the form that an
operator takes on a mode, so it can judge the code that does. Without spin, each mode is looked at
on the ray u = phi = 0, theta = THETA. Arrays are [mode, radius, indices...], and a jet is
[f, f', f''].
"""
import functools
import itertools
import math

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


ORDERS = (0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)


class Jet:
    """A function of r and theta; d[i, j] is its derivative i times by r and j times by theta."""
    __array_ufunc__ = None

    def __init__(self, d):
        self.d = {order: d.get(order, 0) for order in ORDERS}

    @staticmethod
    def separable(radial, angular):
        return Jet({(i, j): radial[i] * angular[j] for i, j in ORDERS})

    def __add__(self, other):
        other = other if isinstance(other, Jet) else Jet({(0, 0): other})
        return Jet({order: self.d[order] + other.d[order] for order in ORDERS})

    def __mul__(self, other):
        if not isinstance(other, Jet):
            return Jet({order: self.d[order] * other for order in ORDERS})
        return Jet({(i, j): sum(math.comb(i, p) * math.comb(j, q) * self.d[p, q]
                                * other.d[i - p, j - q] for p, q in ORDERS if p <= i and q <= j)
                    for i, j in ORDERS})

    __radd__, __rmul__ = __add__, __mul__

    def inverse(self):
        """Exact, since the cube of a jet whose value is zero vanishes."""
        small = 1 + self * (-1 / self.d[0, 0])
        return (1 + small + small * small) * (1 / self.d[0, 0])

    def partial(self, by, w, m):
        """By each of the coordinates `by`, of this times exp(i m phi* - i w u)."""
        return self.d[by.count(1), by.count(2)] * (-1j * w)**by.count(0) * (1j * m)**by.count(3)


def dual_basis(r, theta=THETA, a=0):
    """[leg][coordinate]: the one-forms -n_a, -l_a, b_a and m_a of Kinnersley's tetrad."""
    one, s, c = [1, 0, 0], np.sin(theta), np.cos(theta)
    radius, unit = Jet.separable([r, 1, 0], one), Jet.separable(one, one)
    sine, cosine = Jet.separable(one, [s, c, -s]), Jet.separable(one, [c, -s, -c])
    wide, sigma = radius * radius + a * a, radius * radius + a * a * cosine * cosine
    tilt, lapse = -a * sine * sine, (wide + -2 * radius) * sigma.inverse() * 0.5
    forms = {"l": {0: lapse, 1: unit, 3: lapse * tilt}, "n": {0: unit, 3: tilt}}
    for leg, i in ("m", 1j), ("b", -1j):
        factor = (radius + -i * a * cosine).inverse() * 0.5**0.5
        forms[leg] = {0: i * a * sine * factor, 2: sigma * factor, 3: -i * wide * sine * factor}
    return forms


def tetrad(r, theta=THETA, a=0):
    """[leg] is [radius, coordinate]."""
    basis = dual_basis(r, theta, a)
    forms = np.array([[0 * r + (basis[leg][i].d[0, 0] if i in basis[leg] else 0) for i in range(4)]
                      for leg in SPIN])
    return dict(zip(SPIN, np.moveaxis(np.linalg.inv(np.moveaxis(forms, (0, 1), (-2, -1))), -1, 0)))


def velocity_squared(r0):
    """What each component is multiplied by in h_uu, for the orbit r0."""
    u = {"l": (r0 - 2) / (2 * r0), "n": 1, "m": -1j / np.sqrt(2 * r0), "b": 1j / np.sqrt(2 * r0)}
    return {a + b: (1 if a == b else 2) * u[a] * u[b] * r0 / (r0 - 3) for a, b in COMPONENTS}


def component(a, b):
    return COMPONENTS.index(a + b if a + b in COMPONENTS else b + a)


def in_coordinates(basis, h, w=0, m=0):
    """h_ab, d_c h_ab and d_d d_c h_ab, from the Jet of each tetrad component."""
    jets = {}
    for a, b in itertools.combinations_with_replacement(range(4), 2):
        legs = [(x, y) for x in basis if a in basis[x] for y in basis if b in basis[y]]
        jets[a, b] = jets[b, a] = sum(h[component(x, y)] * (basis[x][a] * basis[y][b])
                                      for x, y in legs)
    shape = np.shape(jets[0, 0].d[0, 0])
    return [np.stack([np.broadcast_to(jets[index[-2:]].partial(index[:-2], w, m), shape)
                      for index in itertools.product(range(4), repeat=2 + n)], axis=-1)
            .reshape(*shape, *[4] * (2 + n)) for n in range(3)]


def background(r, theta=THETA, a=0):
    """g_ab = -2 l_(a n_b) + 2 m_(a b_b)"""
    g = [{"ln": -1, "mb": 1}.get(ab, 0) for ab in COMPONENTS]
    return [x.real for x in in_coordinates(dual_basis(r, theta, a), g)]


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


def on_the_tetrad(r, tensor, theta=THETA, a=0):
    legs = tetrad(r, theta, a)
    return np.array([contract("ab,ab->", tensor, contract("a,b->ab", legs[x], legs[y]))
                     for x, y in COMPONENTS])


def with_harmonics(modes, values):
    """Each tetrad component times its harmonic, as `curvature` gives them."""
    return np.array([value * harmonic_of_each(modes, SPIN[a] + SPIN[b])
                     for (a, b), value in zip(COMPONENTS, values)])


def linearised_curvature(r, h, dh, ddh, theta=THETA, a=0):
    """The ten E_AB, then psi0 = C_lmlm and psi4 = C_nbnb."""
    g, dg, ddg = background(r, theta, a)
    inverse = np.linalg.inv(g)
    gamma = contract("ae,ebc->abc", inverse, christoffel(dg))
    riemann = second_derivatives(ddg) + antisymmetrised(
        contract("ebc,ead->abcd", gamma, christoffel(dg)))
    legs = tetrad(r, theta, a)
    vacuum = on_the_tetrad(r, contract("ac,abcd->bd", inverse, riemann), theta, a)
    assert abs(vacuum * r * r).max() < 1e-9, "the background is a vacuum"

    varied = christoffel(dh) - contract("ef,fad->ead", h, gamma) / 2
    cross = contract("ebc,ead->abcd", gamma, varied)
    change = second_derivatives(ddh) + antisymmetrised(cross + contract("badc->abcd", cross))
    raised = inverse @ h @ inverse
    ricci = contract("ac,abcd->bd", inverse, change) - contract("ac,abcd->bd", raised, riemann)
    einstein = ricci - g * contract("ab,ab->", inverse, ricci)[..., None, None] / 2
    planes = [contract("a,b->ab", legs[x], legs[y]) for x, y in ("lm", "nb")]
    weyl = [contract("abcd,abcd->", change, contract("ab,cd->abcd", x, x)) for x in planes]
    return np.array([*on_the_tetrad(r, einstein, theta, a), *weyl])


def curvature(modes, jets):
    """The ten E_AB, psi0 and psi4, each times its harmonic. `jets` is like modes["total_"]."""
    angular = {s: harmonic_jet(modes, s) for s in range(-2, 3)}
    h = [Jet.separable(jet, angular[SPIN[a] + SPIN[b]]) for (a, b), jet in zip(COMPONENTS, jets)]
    derivatives = in_coordinates(dual_basis(modes.r), h, modes.w, modes.m)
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
    for leg, form in dual_basis(modes.r).items():
        for a, entry in form.items():
            jet = Jet.separable(jets[leg], harmonic_jet(modes, SPIN[leg])) * entry
            xi[..., a] += jet.d[0, 0]
            dxi[..., a] += np.stack([jet.partial([c], modes.w, modes.m) for c in range(4)], -1)
    g, dg, _ = background(modes.r)
    gamma = contract("ae,ebc->abc", np.linalg.inv(g), christoffel(dg))
    nabla = dxi - contract("cab,c->ab", gamma, xi)
    return on_the_tetrad(modes.r, nabla + contract("ba->ab", nabla))


# In Kerr each operator is a polynomial in cos(theta) over (Sigma / r^2)^4. Cleared of that, it
# couples no l that are further apart than this.
BAND = 8


def coupled_curvature(modes, jets, m, psi0):
    """For any spin: the ten E_AB and psi0(h) - `psi0`, all times (Sigma / r^2)^4, in those modes of
    one m that the missing l cannot reach. Returns [component, l - m, radius]."""
    rows, lmax = modes.m[:, 0] == m, modes.ell.max()
    cosine, weights = np.polynomial.legendre.leggauss(lmax + 1)
    theta, r = np.broadcast_arrays(np.arccos(cosine), modes.r[:, None])
    y = {s: np.array([[[harmonics(s, ell, angle, n)[ell + m] for angle in theta[0]]
                       for ell in range(m, lmax + 1)] for n in range(3)]) for s in range(-2, 3)}
    spins = [SPIN[a] + SPIN[b] for a, b in COMPONENTS]
    h = [Jet({(i, j): jet[i][rows].T @ y[s][j] for i, j in ORDERS}) for jet, s in zip(jets, spins)]
    derivatives = in_coordinates(dual_basis(r, theta, modes.spin), h, m * modes.omega, m)
    found = linearised_curvature(r, *derivatives, theta, modes.spin)[:11]
    found[10] -= psi0[rows].T @ y[2][0]
    measure = 2 * np.pi * weights * (1 + (modes.spin * cosine / r)**2)**4
    return np.array([y[s][0, :-BAND] @ (measure * f).T for f, s in zip(found, [*spins, 2])])
