"""The fields of ghz_archive's orbits, for scripts that use this module. `ghz.Orbit` does more.

    fields = sample(orbit, ["residual_nn"], np.linspace(3, 30, 100))
    fields["residual_nn"].mode(2, -2)
"""
import math
import pathlib
import sys
from typing import Optional, Sequence

import numpy as np
import numpy.typing as npt

from ghz_archive import ArchiveError, Array, Orbit, Path  # first, since it finds the package
from ghz import Field, harmonics, library, read_samples

__all__ = ["ArchiveError", "Field", "equatorial_harmonics", "find_program", "read_samples",
           "sample"]


def equatorial_harmonics(s: int, l: int) -> Array:  # noqa: E741
    """Goldberg's sY_lm(pi/2, 0) for m = 0..l."""
    return harmonics(s, l, math.pi / 2)[-l - 1:]


def find_program() -> str:
    """The ghz beside the running script, or that of this source tree, or else the one on PATH."""
    places = [pathlib.Path(sys.argv[0]).absolute().with_name("ghz"),
              pathlib.Path(__file__).resolve().parents[1] / "build/bin/ghz"]
    return next((str(place) for place in places if place.is_file()), "ghz")


def use_program(program: Optional[Path]) -> None:
    """If the package has no library of its own, it takes the one that goes with this program."""
    if program and str(program) not in library.PROGRAMS:
        library.PROGRAMS.append(str(program))


def sample(orbit: Orbit, names: Sequence[str], r: npt.ArrayLike,
           program: Optional[Path] = None) -> dict[str, Field]:
    """Every mode of the named fields at the radii r, which come back sorted, without repeats."""
    use_program(program)
    return orbit.assembled.sample(list(names), np.unique(np.asarray(r, float)), progress=False)
