"""Reads a ghz archive into NumPy arrays, and verifies the checksums of what it reads.

    with Archive("ghz.h5") as archive:
        table = archive.table()          # table["r0"], table["huu_ghz"], ...: a row an orbit
        orbit = archive.orbit(10)
    orbit.value("huu_ghz"), orbit["l_modes/ghz"], orbit.mode("modes/z_infinity", 2, -2)

docs/archive.md describes the datasets.
"""
import dataclasses
import os
import zlib
from typing import Any, Optional, Union

import h5py
import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]
Path = Union[str, "os.PathLike[str]"]
FORMAT_VERSION = 1


class ArchiveError(Exception):
    """A file cannot be read, or does not hold what was asked for."""


def text(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def open_file(path: Path, kind: str) -> Any:
    """The h5py file, if its format is `kind` in a version that this module knows."""
    try:
        file = h5py.File(path, "r")
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else "it is not a whole HDF5 file"
        raise ArchiveError(f"cannot read {path}: {cause}") from error
    if text(file.attrs.get("format")) != kind:
        fault = f"{path} does not have the format '{kind}'"
    elif file.attrs["format_version"] > FORMAT_VERSION:
        fault = (f"{path} has format {file.attrs['format_version']}, and this module reads up to "
                 f"format {FORMAT_VERSION}: use a newer ghz")
    else:
        return file
    file.close()
    raise ArchiveError(fault)


def mode_row(l: int, m: int, lmax: int) -> int:  # noqa: E741
    """The row of (l, |m|) in an array with a row for each mode m >= 0."""
    if not abs(m) <= l <= lmax:
        raise ArchiveError(f"there is no mode l = {l}, m = {m}: the orbit has |m| <= l <= {lmax}")
    return l * (l + 1) // 2 + abs(m)


def for_sign_of_m(stored: Array, l: int, m: int) -> Array:  # noqa: E741
    """The mode (l, m), given (l, |m|). A real quantity, such as a flux, is even in m."""
    return np.asarray((-1) ** l * stored.conj() if m < 0 and np.iscomplexobj(stored) else stored)


@dataclasses.dataclass(frozen=True)
class Orbit:
    """One orbit's rows of every dataset."""

    path: Path
    parameters: dict[str, str]
    r0: float
    lmax: int
    datasets: dict[str, Array] = dataclasses.field(repr=False)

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
        number: complex = for_sign_of_m(self[name][mode_row(l, m, self.lmax)], l, m).item()
        return number


class Archive:
    """An open archive. `radii` ascend, and `parameters` are the run's options as text."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._file = open_file(path, "ghz archive")
        try:
            self.parameters = {name: text(value)
                               for name, value in self._file["parameters"].attrs.items()}
            self.radii: Array = self._file["orbits/r0"][:]
            self._shapes: Array = self._file["index/shape"][:]
            self._first = {f"index/{name}": rows[:] for name, rows in self._file["index"].items()}
            self._index = {name: text(self._file[name].attrs["index"]) for checksum
                           in ("summary", "multipole") for name in self._covered_by(checksum)}
        except (KeyError, OSError, RuntimeError) as error:
            self.close()
            raise ArchiveError(f"{path} is damaged: {error}") from error

    def close(self) -> None:
        self._file.close()

    def __enter__(self) -> "Archive":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def table(self) -> dict[str, Array]:
        """The datasets of orbits/, and "lmax". An orbit that failed has NaNs, and lmax = -1."""
        whole = {name: self._file[name][:] for name in self._covered_by("summary")}
        for i, checksum in enumerate(self._file["checksums/summary"][:]):
            self._verify(i, checksum, [data[self._rows(name, i)] for name, data in whole.items()])
        return {"lmax": self._shapes[:, 0], **{name.removeprefix("orbits/"): data for name, data
                                               in whole.items() if name.startswith("orbits/")}}

    def orbit(self, r0: Optional[float] = None) -> Orbit:
        """r0 may be left out if the archive holds only one orbit."""
        found = np.arange(len(self.radii)) if r0 is None else np.flatnonzero(self.radii == r0)
        if len(found) != 1:
            listed = [repr(float(r)) for r in self.radii]
            held = ", ".join(listed if len(listed) <= 8 else [*listed[:4], "...", listed[-1]])
            raise ArchiveError(f"choose an orbit: {self.path} holds r0 = {held}")
        i = int(found[0])
        data = {name: self._file[name][self._rows(name, i)] for name in self._index}
        self._verify(i, self._file["checksums/summary"][i],
                     [data[name] for name in self._covered_by("summary")])
        if data["status/failed"][0]:
            raise ArchiveError(f"the orbit r0 = {self.radii[i]} failed: "
                               f"{text(data['status/message'][0])}")
        self._verify_multipoles(i, data)
        return Orbit(self.path, self.parameters, float(self.radii[i]), int(self._shapes[i, 0]),
                     data)

    def _covered_by(self, checksum: str) -> list[str]:
        return text(self._file[f"checksums/{checksum}"].attrs["covers"]).split()

    def _rows(self, name: str, i: int) -> slice:
        return slice(*self._first[self._index[name]][i:i + 2])

    def _verify(self, i: int, checksum: int, parts: list[Array]) -> None:
        if zlib.crc32(b"".join(part.tobytes() for part in parts)) != checksum:
            raise ArchiveError(f"{self.path} is damaged: r0 = {self.radii[i]} fails its checksum")

    def _verify_multipoles(self, i: int, data: dict[str, Array]) -> None:
        lmax, _, terms = self._shapes[i]
        ls = np.arange(lmax + 1)
        rows = {"index/l": np.ones_like(ls), "index/mode": ls + 1, "index/term": (ls + 1) * terms,
                "index/even_term": (ls // 2 + 1) * terms}
        by_l = [np.split(data[name], np.cumsum(rows[self._index[name]])[:-1])
                for name in self._covered_by("multipole")]
        checksums = self._file["checksums/multipole"][slice(*self._first["index/l"][i:i + 2])]
        if len(checksums) != lmax + 1:
            raise ArchiveError(f"{self.path} is damaged: its index disagrees with its shapes")
        for checksum, *parts in zip(checksums, *by_l):
            self._verify(i, checksum, parts)
