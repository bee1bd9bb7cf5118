"""The library's sampler, on NumPy arrays. Orbit's methods are the way to use it."""
import contextlib
import ctypes
import dataclasses
from typing import Any, Iterator, Optional

import numpy as np

from . import library
from .errors import InputError
from .library import Array, call
from .progress import Progress, Watch


def grid_of(r: object) -> Array:
    grid = library.reals(r, "r")
    if grid.ndim > 1:
        raise InputError(f"r must be a number or a list of them, not of shape {grid.shape}")
    return np.ascontiguousarray(grid)


def points_of(*coordinates: object) -> Array:
    """[..., 4], from t, r, theta and phi."""
    arrays = [library.reals(*pair) for pair in zip(coordinates, ("t", "r", "theta", "phi"))]
    try:
        return np.ascontiguousarray(np.stack(np.broadcast_arrays(*arrays), axis=-1))
    except ValueError:
        shapes = ", ".join(str(array.shape) for array in arrays)
        raise InputError(f"t, r, theta and phi do not broadcast: they are {shapes}") from None


def names_of(given: Any, kind: str) -> list[str]:
    """One name or several, without repeats."""
    names = list(given) if np.iterable(given) and not isinstance(given, (str, bytes)) else [given]
    for name in names:
        library.text(name, f"a {kind}'s name")
    if not names:
        raise InputError(f"the list of {kind}s is empty")
    return list(dict.fromkeys(map(str, names)))


@dataclasses.dataclass(frozen=True)
class Sampler:
    """Each method gives the samples and their truncation, a row for each field."""

    orbit: ctypes.c_void_p
    names: list[str]
    gauge: Optional[str]
    derivative: Optional[str]
    lmax: Optional[int]
    progress: Progress

    @contextlib.contextmanager
    def opened(self) -> Iterator[ctypes.c_void_p]:
        if self.lmax is not None and library.whole(self.lmax, "lmax") < 0:
            raise InputError(f"lmax must not be negative, and is {self.lmax}")
        names = (ctypes.c_char_p * len(self.names))(
            *(library.text(name, "a field's name") for name in self.names))
        with library.options_of({"gauge": self.gauge, "derivative": self.derivative}) as how, \
                library.created("sampler", self.orbit, how, len(names), names,
                                -1 if self.lmax is None else self.lmax) as sampler, \
                Watch(self.progress, "Sampling") as watch:
            call("sampler_watch", sampler, *watch.arguments)
            yield sampler

    def modes(self, r: Array) -> tuple[Array, Array, Array]:
        """Also the rows l and m."""
        with self.opened() as sampler:
            call("sampler_accepts", sampler, len(r), r)
            indices = np.empty((2, call("sampler_indices", sampler, None, None)), np.intc)
            call("sampler_indices", sampler, *indices)
            samples = np.empty((len(self.names), 3, indices.shape[1], len(r)), complex)
            truncation = np.empty((len(self.names), len(r)))
            call("sampler_modes", sampler, len(r), r, samples, truncation)
        return samples, truncation, indices

    def mode(self, l: int, m: int, r: Array) -> tuple[Array, Array]:  # noqa: E741
        samples = np.empty((len(self.names), len(r), 3), complex)
        truncation = np.empty((len(self.names), len(r)))
        with self.opened() as sampler:
            call("sampler_mode", sampler, library.whole(l, "l"), library.whole(m, "m"), len(r), r,
                 samples, truncation)
        return samples, truncation

    def points(self, points: Array) -> tuple[Array, Array]:
        shape = (len(self.names), *points.shape[:-1])
        values, truncation = np.empty(shape, complex), np.empty(shape)
        with self.opened() as sampler:
            call("sampler_points", sampler, points.size // 4, points, values, truncation)
        return values, truncation
