"""An orbit's fields as NumPy arrays, from `ghz sample --output`, and their sums on the equator.

    fields = sample(orbit, ["residual_nn"], np.linspace(3, 30, 100))
    fields["residual_nn"].mode(2, -2)
"""
import dataclasses
import math
import pathlib
import subprocess
import sys
import tempfile
from typing import Optional, Sequence

import numpy as np
import numpy.typing as npt

from ghz_archive import ArchiveError, Array, Orbit, Path, for_sign_of_m, mode_row, open_file


def equatorial_harmonics(s: int, l: int) -> Array:  # noqa: E741
    """Goldberg's sY_lm(pi/2, 0) for m = 0..l.

    They are a column of Wigner's d(pi/2), which is an eigenvector of J_x. Its recurrence is stable
    from m = l downwards."""
    y = np.zeros(l + 2)
    if l >= abs(s):
        y[l] = (-1) ** l * math.sqrt((2 * l + 1) / (4 * math.pi) * (math.comb(2 * l, l + s) / 4**l))
        for m in range(l, 0, -1):
            y[m - 1] = (-(2 * s * y[m] + math.sqrt((l - m) * (l + m + 1)) * y[m + 1])
                        / math.sqrt((l + m) * (l - m + 1)))
    return y[:-1]


@dataclasses.dataclass(frozen=True)
class Field:
    """value[i, j] is the mode (l[i], m[i]) at r[j]; d1 and d2 are its radial derivatives."""

    r0: float
    r: Array
    l: Array  # noqa: E741
    m: Array
    value: Array
    d1: Array
    d2: Array

    def mode(self, l: int, m: int) -> Array:  # noqa: E741
        """The value at each radius, for either sign of m."""
        return for_sign_of_m(self.value[mode_row(l, m, self.l[-1])], l, m)

    def l_modes(self, spin: int) -> Array:
        """[l, j]: the sum over m at t = 0, r[j], theta = pi/2 and phi = 0."""
        return _sum_by(self.l, self._on_equator(spin).real)

    def equator(self, spin: int, phi: Array, weights: Optional[Array] = None) -> Array:
        """[j, k]: the sum of all modes, each times weights[l], at t = 0, r[j] and phi[k]."""
        terms = self._on_equator(spin)
        by_m = _sum_by(self.m, terms if weights is None else weights[self.l, None] * terms)
        waves = by_m.T @ np.exp(1j * np.outer(np.arange(len(by_m)), phi))
        return np.asarray(waves.real)

    def norms(self) -> Array:
        """[l, j]: the sum over m of |mode|^2, which is that l's part of the squared L2 norm."""
        return _sum_by(self.l, np.where(self.m > 0, 2, 1)[:, None] * abs(self.value) ** 2)

    def _on_equator(self, spin: int) -> Array:
        """Each mode times its harmonic. The real part of the row m > 0 includes the mode -m."""
        if spin % 2:
            raise ValueError("only a field of even spin weight is real on the equator")
        harmonics = np.concatenate([equatorial_harmonics(spin, degree)
                                    for degree in range(self.l[-1] + 1)])
        tortoise = self.r + 2 * np.log(self.r / 2 - 1)
        phases = np.exp(1j * np.outer(self.m, tortoise) / self.r0 ** 1.5)
        return np.asarray((np.where(self.m > 0, 2, 1) * harmonics)[:, None] * phases * self.value)


def _sum_by(labels: Array, rows: Array) -> Array:
    return np.array([rows[labels == label].sum(axis=0) for label in range(labels.max() + 1)])


def read_samples(path: Path) -> dict[str, Field]:
    """The fields in a file that `ghz sample --output` wrote."""
    with open_file(path, "ghz samples") as file:
        axes = [file[name][:] for name in ("r", "l", "m")]
        return {name: Field(float(file.attrs["r0"]), *axes,
                            *(file[name][part][:] for part in ("value", "d1", "d2")))
                for name in file if f"{name}/value" in file}


def find_program() -> str:
    """The ghz beside the running script, or that of this source tree, or else the one on PATH."""
    places = [pathlib.Path(sys.argv[0]).absolute().with_name("ghz"),
              pathlib.Path(__file__).resolve().parents[1] / "build/bin/ghz"]
    return next((str(place) for place in places if place.is_file()), "ghz")


def sample(orbit: Orbit, names: Sequence[str], r: npt.ArrayLike,
           program: Optional[Path] = None) -> dict[str, Field]:
    """Every mode of the named fields at the radii r, which come back sorted, without repeats."""
    program = program or find_program()
    with tempfile.TemporaryDirectory() as scratch:
        command = [str(program), "sample", "--r0", repr(orbit.r0), "--field", ",".join(names),
                   "--r-file", "-", "--output", f"{scratch}/fields.h5", "--", str(orbit.path)]
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace",
                                  input="".join(f"{float(x):.17e}\n" for x in np.ravel(r)))
        except OSError as error:
            raise ArchiveError(f"cannot run {program}: {error.strerror}") from error
        if done.returncode != 0:
            raise ArchiveError(done.stderr.strip().removeprefix("ghz: ")
                               or f"{program} ended with {done.returncode}")
        return read_samples(f"{scratch}/fields.h5")
