"""The modes of a field on a grid of radii."""
import dataclasses
import math
from ctypes import byref
from typing import NamedTuple, Optional

import numpy as np

from . import library
from .errors import InputError
from .library import Array, call


class FieldInfo(NamedTuple):
    """What the library knows of a field's name."""

    spin_weight: int
    sign_by_m: bool  # the mode (l, -m) is (-1)^m conj of (l, m), and not (-1)^l conj
    has_modes: bool
    has_points: bool
    has_gauge: bool
    is_linear: bool


def field_names() -> list[str]:
    """The name of every field that can be sampled."""
    return library.names("field")


def field_info(name: str) -> FieldInfo:
    """A field's spin weight, its rule for m < 0, and the ways in which it can be sampled."""
    info = library.FieldInfo()
    call("field_describe", library.text(name, "a field's name"), byref(info))
    return FieldInfo(info.spin_weight, *(bool(getattr(info, key)) for key in FieldInfo._fields[1:]))


def harmonics(s: int, lmax: int, theta: float) -> Array:
    """Goldberg's sY_lm(theta, 0) for the modes m >= 0, in ascending l and then m."""
    top = min(max(library.whole(lmax, "lmax"), 0), library.LMAX_MOST)
    y = np.zeros((top + 1) * (top + 2) // 2)
    call("spherical_harmonics", library.whole(s, "s"), lmax, library.real(theta, "theta"), y)
    return y


def row_of(l: int, m: int, ls: Array, ms: Array) -> int:  # noqa: E741
    """The row of the mode (l, |m|)."""
    found = np.flatnonzero((ls == library.whole(l, "l")) & (ms == abs(library.whole(m, "m"))))
    if not len(found):
        raise InputError(f"there is no mode l = {l}, m = {m}: the modes have {ls.min()} <= l <= "
                         f"{ls.max()} and |m| <= l")
    return int(found[0])


class Mode(NamedTuple):
    """One mode and its radial derivatives at each radius; `truncation` is as in a Field."""

    r: Array
    value: Array
    d1: Array
    d2: Array
    truncation: Array


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Field:
    """value[i, j] is the mode (l[i], m[i]) at r[j], for m >= 0; d1 and d2 are its radial
    derivatives. truncation[j] estimates the largest error that the orbit's finite lmax leaves in a
    mode at r[j], and is 0 for a linear field."""

    r0: float
    r: Array
    l: Array  # noqa: E741
    m: Array
    value: Array
    d1: Array
    d2: Array
    name: str = ""
    spin: float = 0.0  # the black hole's
    truncation: Optional[Array] = None

    def __repr__(self) -> str:
        return (f"<ghz.Field {self.name} of spin = {self.spin:g}, r0 = {self.r0:.9g}: "
                f"l <= {self.l[-1]}, at {len(self.r)} radii from {self.r.min():.9g} to "
                f"{self.r.max():.9g}>")

    @property
    def spin_weight(self) -> int:
        return field_info(self.name).spin_weight

    def mode(self, l: int, m: int, part: str = "value") -> Array:  # noqa: E741
        """The "value", "d1" or "d2" at each radius, for either sign of m."""
        if part not in ("value", "d1", "d2"):
            raise InputError(f"part must be value, d1 or d2, not {part!r:.60}")
        stored: Array = getattr(self, part)[row_of(l, m, self.l, self.m)]
        if m >= 0:
            return stored.copy()
        power = m if self.name and field_info(self.name).sign_by_m else l
        return np.asarray(-stored.conj() if power % 2 else stored.conj())

    def norms(self) -> Array:
        """[l, j]: the sum over m of |mode|^2, which is that l's part of the squared L2 norm."""
        return sum_by(self.l, np.where(self.m > 0, 2, 1)[:, None] * abs(self.value) ** 2)

    def l_modes(self, spin: Optional[int] = None) -> Array:
        """[l, j]: the sum over m at t = 0, r[j], theta = pi/2 and phi = 0. If the spin weight
        `spin` is given, it must be the field's."""
        return sum_by(self.l, self._on_equator(spin).real)

    def equator(self, spin: Optional[int], phi: Array, weights: Optional[Array] = None) -> Array:
        """[j, k]: the sum of all modes, each times weights[l], at t = 0, r[j] and phi[k]."""
        terms = self._on_equator(spin)
        by_m = sum_by(self.m, terms if weights is None else weights[self.l, None] * terms)
        return np.asarray((by_m.T @ np.exp(1j * np.outer(np.arange(len(by_m)), phi))).real)

    def _on_equator(self, spin: Optional[int]) -> Array:
        """Each mode times its harmonic. The real part of the row m > 0 includes the mode -m."""
        if self.name and not field_info(self.name).has_points:
            raise InputError(f"{self.name} has no value at a point")
        weight = self.spin_weight if self.name or spin is None else spin
        if spin not in (None, weight):
            raise InputError(f"{self.name} has the spin weight {weight}, not {spin}")
        if weight % 2:
            raise InputError("only a field of even spin weight is real on the equator")
        y = harmonics(weight, self.l.max(), math.pi / 2)[self.l * (self.l + 1) // 2 + self.m]
        y[self.m > 0] *= 2
        angles = [call("mode_angle", self.spin, self.r0, 0, r, 0) for r in self.r]
        return np.asarray(y[:, None] * np.exp(1j * np.outer(self.m, angles)) * self.value)


def sum_by(labels: Array, rows: Array) -> Array:
    return np.array([rows[labels == label].sum(axis=0) for label in range(labels.max() + 1)])
