"""An archive as plain arrays, for scripts that use this module. `ghz.open` does more.

    with Archive("ghz.h5") as archive:
        table = archive.table()          # table["r0"], table["huu_ghz"], ...: a row an orbit
        orbit = archive.orbit(10)
    orbit.value("huu_ghz"), orbit["l_modes/ghz"], orbit.mode("modes/z_infinity", 2, -2)
"""
import dataclasses
import functools
import pathlib
import sys
from typing import Optional

import numpy as np

# Once installed, the package is beside this file.
if (SOURCE := pathlib.Path(__file__).resolve().parents[1] / "src/python").is_dir():
    sys.path.insert(0, str(SOURCE))

import ghz  # noqa: E402
from ghz import Error as ArchiveError  # noqa: E402
from ghz.fields import row_of  # noqa: E402
from ghz.library import Array  # noqa: E402
from ghz.reader import FORMAT_VERSION, Path, Reader, open_file, text  # noqa: E402

__all__ = ["FORMAT_VERSION", "Archive", "ArchiveError", "Array", "Orbit", "Path", "for_sign_of_m",
           "mode_row", "open_file", "text"]


def mode_row(l: int, m: int, lmax: int) -> int:  # noqa: E741
    """The row of (l, |m|) among the modes m >= 0, in ascending l and then m."""
    ls, ms = np.tril_indices(lmax + 1)
    return row_of(l, m, ls, ms)


def for_sign_of_m(stored: Array, l: int, m: int) -> Array:  # noqa: E741
    """An archive's mode (l, m), given (l, |m|). A real quantity, such as a flux, is even in m."""
    return np.asarray((-1) ** l * stored.conj() if m < 0 and np.iscomplexobj(stored) else stored)


@dataclasses.dataclass(frozen=True)
class Orbit:
    """One orbit's rows of every dataset."""

    path: Path
    parameters: dict[str, str]
    r0: float
    lmax: int
    datasets: dict[str, Array] = dataclasses.field(repr=False)
    spin: float = 0.0
    shape: tuple[int, ...] = dataclasses.field(default=(), repr=False)

    def __getitem__(self, name: str) -> Array:
        if name in self.datasets:
            return self.datasets[name]
        group = name.partition("/")[0] + "/"
        known = ([key.removeprefix(group) for key in self.datasets if key.startswith(group)]
                 or sorted({key.partition("/")[0] + "/" for key in self.datasets}))
        raise ArchiveError(f"{self.path} has no {name}; it has {' '.join(known)}")

    def value(self, name: str) -> float:
        """A number such as "huu_ghz", "huu_ghz_error" or "rmax"."""
        return float(self[f"orbits/{name}"][0])

    def mode(self, name: str, l: int, m: int) -> complex:  # noqa: E741
        """The mode (l, m), for either sign of m, of a dataset in modes/."""
        if not name.startswith("modes/"):
            raise ArchiveError(f"{name} is not in modes/")
        row = mode_row(l, m, self.lmax)
        if self.spin != 0:
            row = row_of(l, m, self["modes/l"], self["modes/m"])
        number: complex = m if name == "modes/m" else for_sign_of_m(self[name][row], l, m).item()
        return number

    @functools.cached_property
    def assembled(self) -> ghz.Orbit:
        """The same orbit, as the package has it."""
        return ghz.Orbit.from_datasets({**self.parameters, "spin": self.spin}, self.shape,
                                       self.datasets, str(self.path))


class Archive(Reader):
    def orbit(self, r0: Optional[float] = None, spin: Optional[float] = None) -> Orbit:
        """Give as much as is needed to choose the orbit."""
        i = self.find(r0, spin)
        shape = tuple(self.shape(i))
        return Orbit(self.path, self.parameters, float(self.radii[i]), shape[0], self.datasets(i),
                     float(self.spins[i]), shape)
