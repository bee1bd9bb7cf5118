"""The figures of ghz-plot from ghz_archive's orbits, for scripts that use this module."""
import dataclasses
import functools
import pathlib
from typing import Any, Callable, Optional, Sequence

from matplotlib.figure import Figure

from ghz_archive import Array, Orbit, Path  # first, since it finds the package
from ghz import figures
from ghz_fields import Field, sample, use_program


@dataclasses.dataclass(frozen=True)
class Request:
    """Only the figures in COMPARISONS look beyond the first orbit."""

    orbits: Sequence[Orbit]
    mode: tuple[int, int] = (2, 2)
    program: Optional[Path] = None

    @property
    def orbit(self) -> Orbit:
        return self.orbits[0]

    def sample(self, names: Sequence[str], r: Any) -> dict[str, Field]:
        return sample(self.orbit, names, r, self.program)

    def assembled(self) -> figures.Request:
        use_program(self.program)
        return figures.Request([orbit.assembled for orbit in self.orbits], self.mode)


Drawing = Callable[[Request], Figure]


def adapted(drawing: figures.Drawing) -> Drawing:
    return functools.wraps(drawing)(lambda request: drawing(request.assembled()))


FIGURES = {name: adapted(drawing) for name, drawing in figures.FIGURES.items()}
COMPARISONS = [FIGURES[name] for name in FIGURES if figures.FIGURES[name] in figures.COMPARISONS]


def string_norms(orbit: Orbit, program: Optional[Path] = None) -> Array:
    return figures.string_norms(Request([orbit], program=program).assembled().orbit)


def draw(name: str, request: Request, output: pathlib.Path) -> None:
    figures.draw(name, request.assembled(), output)


def __getattr__(name: str) -> Any:
    """Each figure's function, and the style."""
    return FIGURES.get(name.replace("_", "-")) or getattr(figures, name)
