"""Vacuum fields by brute force, in so many digits that no cancellation matters.

Only the potential's amplitude at r0 comes from ghz. A function of r is the list of its derivatives.
"""
import math

import mpmath
import numpy as np

from tensor_calculus import harmonics

mp = mpmath.mp.clone()
mp.dps = 130
WALK_DIGITS = 36  # a walk ends where w r is moderate, and little cancels


def derivatives(terms, x, count):
    """Of the sum of c x^q, from the pairs (c x^q, q)."""
    sums = []
    for k in range(count):
        sums.append(mp.fsum(term for term, _ in terms) / x**k)
        terms = [(term * (q - k), q) for term, q in terms]
    return sums


def product(f, g):
    return [sum(math.comb(n, k) * f[k] * g[n - k] for k in range(n + 1))
            for n in range(min(len(f), len(g)))]


def power(x, n, count=3):
    return [math.prod(range(n, n - k, -1)) * x**(n - k) for k in range(count)]


def combination(*pairs):
    return [sum(c * f[k] for c, f in pairs) for k in range(3)]


class Potential:
    """Delta R'' + [2 i K - 2 (r - 1)] R' - [6 i w r + lambda] R = 0, for conj(Phi)."""

    def __init__(self, spin, r0, ell, m, eigenvalue):
        self.a, self.r0, self.ell, self.m, self.eigenvalue = mp.mpf(spin), r0, ell, m, eigenvalue
        self.w = m / (mp.mpf(r0)**1.5 + self.a)
        self.kappa = mp.sqrt(1 - self.a**2)

    def about(self, c):
        """The operator takes (r - c)^q to the sum of image(q)[j] (r - c)^(q + 1 - j)."""
        iw, delta = 1j * self.w, c * c - 2 * c + self.a**2
        p1 = 2 * iw * (c * c + self.a**2) - 2j * self.a * self.m - 2 * (c - 1), 4 * iw * c - 2
        p0 = -6 * iw * c - self.eigenvalue
        return lambda q: (iw * (2 * q - 6), q * (q - 1 + p1[1]) + p0,
                          q * ((q - 1) * (2 * c - 2) + p1[0]), q * (q - 1) * delta)

    def series(self, c, x, q, lead, way, start, digits):
        """The terms at r = c + x, from the first ones; the image number `lead` gives the next."""
        image = self.about(c)
        terms = [(t * x**(q + way * n), q + way * n) for n, t in enumerate(start)]
        images, largest = [image(q) for _, q in terms], max(abs(t) for t, _ in terms)
        step, small = x**way, mp.mpf(10)**-digits * largest
        while len(terms) < 9 or max(abs(t.real) + abs(t.imag) for t, _ in terms[-2:]) > small:
            q = terms[-1][1] + way
            total = 0
            for i in range(min(len(terms), lead if way > 0 else 3 - lead), 0, -1):
                total = (total + images[-i][lead - way * i] * terms[-i][0]) * step
            images.append(image(q))
            terms.append((-total / images[-1][lead], q))
            assert len(terms) < 5000
        return terms

    def walk(self, c, start, radii):
        """Derivatives 0..6 at each radius in turn."""
        found = {}
        with mp.workdps(WALK_DIGITS + 8):
            for r in radii:
                while c != r:
                    delta = c * c - 2 * c + self.a**2
                    k = abs((c * c + self.a**2) * self.w - self.a * self.m)
                    reach = min((c - 1 - self.kappa) / 3,
                                8 / (2 * k / delta + mp.sqrt(abs(self.eigenvalue) / delta)))
                    end = mp.mpf(r) if abs(r - c) <= reach else c + mp.sign(r - c) * reach
                    terms = self.series(c, end - c, 0, 3, 1, start[:2], WALK_DIGITS)
                    start, c = derivatives(terms, end - c, 7 if end == r else 2), end
                found[r] = start
        return found

    def inside(self, radii):
        horizon = 1 + self.kappa
        q = 2 - 1j * (2 * horizon * self.w - self.a * self.m) / self.kappa

        def near(x):
            return derivatives(self.series(horizon, x, q, 2, 1, [1], 100 if x < 1e-3 else 40), x, 7)
        edge = self.kappa / 2
        found = {r: near(r - horizon) for r in radii if r - horizon <= edge}
        return found | self.walk(horizon + edge, near(edge), sorted(set(radii) - set(found)))

    def terms_at_infinity(self, r):
        digits = min(120, int(0.7 * self.w * r), int(r)) if self.m else 40
        return self.series(0, mp.mpf(r), 3 if self.m else 1 - self.ell, int(not self.m), -1, [1],
                           digits)

    def outside(self, radii):
        edge = 20 + (45 + self.eigenvalue / 30) / self.w if self.m else mp.mpf(8)
        found = {r: derivatives(self.terms_at_infinity(r), mp.mpf(r), 7)
                 for r in [edge, *radii] if r >= edge}
        return found | self.walk(edge, found[edge], sorted(set(radii) - set(found))[::-1])

    def with_amplitudes(self, inside, outside, radii):
        """Also sets `constant`, the limit of h_mm without spin."""
        r0 = self.r0
        inner = self.inside([r0, *(r for r in radii if r <= r0)])
        outer = self.outside([r0, *(r for r in radii if r > r0)])
        scales = inside / inner[r0][0], outside / outer[r0][0]
        self.constant = scales[1] * 1j * (self.eigenvalue + 0j) / self.w if self.m else 0
        return [[scales[r > r0] * d for d in (outer if r > r0 else inner)[r]] for r in radii]


def spheroidal(c, m, lmax):
    """The Gauss nodes in cos(theta), a function that projects on the spherical harmonics of a spin,
    the spheroidal ones of spins +2 and -2 on the nodes, and their eigenvalues."""
    x, weights = np.polynomial.legendre.leggauss(lmax + 40)
    ells = np.arange(max(m, 2), lmax + 20)
    y = {s: np.array([[harmonics(s, ell, theta)[ell + m] for theta in np.arccos(x)]
                      for ell in ells]) for s in (2, -2)}
    projector = {s: 2 * np.pi * weights * y[s] for s in y}
    values, vectors = np.linalg.eigh(np.diag((ells - 1.0) * (ells + 2))
                                     + projector[2] @ ((4 * c * x - (c * x)**2) * y[2]).T)
    vectors *= np.sign(np.diag(vectors))
    signs = (-1.0)**(ells[:, None] + ells)
    return x, projector, {2: vectors.T @ y[2], -2: (signs * vectors).T @ y[-2]}, (
        values + c * c - 2 * m * c)


def potential_of(orbit, ell, m, eigenvalue, radii):
    mode = Potential(orbit.spin, orbit.r0, ell, m, eigenvalue)
    amplitudes = (orbit.amplitude(f"hertz_{side}", ell, m) for side in ("inside", "outside"))
    return mode, mode.with_amplitudes(*amplitudes, radii)


def psi4_per_potential(mode):
    """Teukolsky and Starobinsky's constant."""
    e, c, m = mode.eigenvalue, mode.a * mode.w, mode.m
    square = (((e + 2)**2 + 4 * c * (m - c)) * (e * e + 36 * c * (m - c))
              + (2 * e + 3) * (96 * c * c - 48 * c * m) - 144 * c * c)
    return -(mp.sqrt(square) + 12j * (-1)**(mode.ell + m) * mode.w) / 8


def without_spin(orbit, ell, m, radii):
    """{field: [derivative, radius]}, for the no-string fields and for h_ab in the Bondi gauge."""
    mode, potentials = potential_of(orbit, ell, m, (ell - 1) * (ell + 2), radii)
    mu1, mu2, even = mp.sqrt(ell * (ell + 1)), mp.sqrt(mode.eigenvalue), (ell + m) % 2 == 0
    root, iw = mp.sqrt(2), 1j * mode.w
    y = -mode.constant / (root * mu2)
    a = -mu1 * y / (root * iw) if even and m else 0
    rows = []
    for r, phi in zip(map(mp.mpf, radii), potentials):
        over, slope = product(phi, power(r, -2)), product(phi[1:], power(r, -1))
        h = {"mm": combination((2, slope), (-1, phi[2:])),
             "nn": combination((-mu1 * mu2 * even, over)),
             "nm": combination((root * mu2, over), (-mu2 / root, slope))}

        def laurent(*pairs):
            return [sum(c * power(r, n, 4)[k] for c, n in pairs) for k in range(4)]
        f, xi_m = laurent((1, 0), (-2, -1)), laurent((y, 1), (mu1 * a / root, 0))
        xi_n = laurent(((mu1 * mu1 - 1) * a / 2, 0), (a, -1), (-iw * a, 1))
        lie = {"mm": combination((-root * mu2, product(xi_m, power(r, -1)))),
               "nm": combination((-iw, xi_m), (-0.5, product(f, xi_m[1:])),
                                 (-mu1 / root, product(xi_n, power(r, -1))),
                                 (0.5, product(product(f, xi_m), power(r, -1)))),
               "nn": combination((-2 * iw, xi_n), (-1, product(f, xi_n[1:])),
                                 (2, product(xi_n, power(r, -2))))}
        lag = mode.w * (r + 2 * mp.log(r / 2 - 1))
        rate = iw / f[0]
        to_t = [mp.expj(lag) * d for d in (1, rate, rate * rate - rate * f[1] / f[0])]
        rows.append({
            "hertz_no_string": phi[:3], "psi0_retarded": combination((0.5, phi[4:])),
            "psi4_retarded": combination((psi4_per_potential(mode), product(phi, power(r, -4)))),
            f"no_string_{7 if even else 10}": combination((
                2 * mu1 * mu2 * (1 if even else 1j), product(product(to_t, [r, 1, 0]), h["mm"]))),
            **{f"no_string_{ab}": h[ab] for ab in h},
            **{f"bondi_{ab}": combination((1, h[ab]), (-1, lie[ab])) for ab in h}})
    return {name: np.array([row[name] for row in rows], complex).T for name in rows[0]}


def with_spin(orbit, m, radii):
    """{field: [derivative, l, radius]}, from all the orbit's spheroidal modes of this m."""
    x, projector, harmonic, eigenvalues = spheroidal(orbit.spin * orbit.omega * m, m, orbit.lmax)
    r, height = np.array(radii)[:, None], 1j * orbit.spin * x
    fields = dict.fromkeys(["hertz_no_string", "psi0_retarded", "psi4_retarded", "no_string_mm"], 0)
    for k, ell in enumerate(range(max(m, 2), orbit.lmax + 1)):
        eigenvalue = eigenvalues[k] if m else (ell - 1) * (ell + 2)
        mode, potentials = potential_of(orbit, ell, m, mp.mpf(float(eigenvalue)), radii)
        phi = np.array(potentials, complex).T[..., None]
        # (r + i a cos) h_mm = 2 Phi' - r Phi'' - i a cos Phi''
        cancelled = np.array([combination((2, d[1:]), (-1, product(d[2:], power(mp.mpf(at), 1))))
                              for at, d in zip(radii, potentials)], complex).T[..., None]
        parts = {"hertz_no_string": phi[:3], "psi0_retarded": phi[4:] / 2,
                 "psi4_retarded": complex(psi4_per_potential(mode))
                 * np.array(product(phi, power(r - height, -4))),
                 "no_string_mm": product(cancelled - height * phi[2:5], power(r + height, -1))}
        for name, part in parts.items():
            s = -2 if name == "psi4_retarded" else 2
            fields[name] += np.einsum("lx,drx->dlr", projector[s], np.array(part) * harmonic[s][k])
    return fields
