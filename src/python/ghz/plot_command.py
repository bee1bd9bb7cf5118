"""Draws a figure from ghz archives. Units are G = c = M = 1, with the mass ratio scaled out."""
import argparse
import os
import pathlib
import sys
import tempfile
import warnings
from typing import Any, NoReturn

from . import library
from .archive import Archive
from .errors import AccuracyWarning, Error
from .orbit import Orbit

FORMATS = (".png", ".pdf", ".svg")
OF_ANY_FIELD = {"mode": "one mode of any --field, against r",
                "slice": "any --field on a plane through the hole"}
# The options that only those figures take.
OWN_OPTIONS = {"mode": {"field", "gauge", "derivative", "range", "log"},
               "slice": {"field", "gauge", "derivative", "plane", "extent", "t", "part"}}


def fail(message: str, status: int = 2) -> NoReturn:
    print(f"ghz-plot: {message}", file=sys.stderr)
    sys.exit(status)


try:
    import matplotlib
    from matplotlib.figure import Figure

    from . import figures, plots
except ModuleNotFoundError as missing:
    fail(f"{missing}; it needs NumPy, h5py and Matplotlib", 1)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        fail(f"{message}; see --help")


def make_parser() -> Parser:
    helps = {**OF_ANY_FIELD, **{name: str(f.__doc__) for name, f in figures.FIGURES.items()}}
    parser = Parser(prog="ghz-plot", description=__doc__, allow_abbrev=False,
                    formatter_class=argparse.RawDescriptionHelpFormatter,
                    epilog="figures:\n" + "\n".join(f"  {name:17}{helps[name]}" for name in helps))
    add = parser.add_argument
    add("figure", choices=helps, metavar="FIGURE")
    add("archives", nargs="+", metavar="ARCHIVE")
    add("--r0", help="the orbit, if the archive holds several: a number, or isco")
    add("--spin", type=float, help="likewise, where r0 is not enough")
    add("--l", type=int, default=2, help="for a figure of one mode (default 2)")
    add("--m", type=int, default=2, help="likewise (default 2)")
    add("--output", type=pathlib.Path, metavar="FILE",
        help="PNG, PDF or SVG; replaced if it exists (default FIGURE.png)")
    add("--ghz", metavar="PROGRAM", help="a ghz beside which to look for libghz-core")
    group = parser.add_argument_group("mode and slice", argument_default=argparse.SUPPRESS)
    add = group.add_argument
    add("--field", metavar="NAME", help="such as residual_nn or, for a slice, total_tt")
    add("--gauge", help="shadowless or bondi")
    add("--derivative", help="r0, for the field's derivative by r0")
    add("--range", type=float, nargs=2, metavar=("FROM", "TO"), help="the radii of a mode")
    add("--log", action="store_true", help="draw a mode's size, on a logarithmic scale")
    add("--plane", choices=plots.PLANES, help="of a slice (default equatorial)")
    add("--extent", type=float, metavar="R", help="how far a slice reaches from the hole")
    add("--t", type=float, help="the time of a slice (default 0)")
    add("--part", choices=plots.PARTS, help="of a complex field on a slice (default real)")
    return parser


def read_arguments() -> argparse.Namespace:
    arguments = make_parser().parse_intermixed_args()
    name = arguments.figure
    arguments.output = arguments.output or pathlib.Path(f"{name}.png")
    if arguments.output.suffix.lower() not in FORMATS:
        fail(f"--output must end in one of {' '.join(FORMATS)}")
    if len(arguments.archives) > 1 and figures.FIGURES.get(name) not in figures.COMPARISONS:
        fail(f"{name} is drawn from one archive")
    for option in sorted(set.union(*OWN_OPTIONS.values()) - OWN_OPTIONS.get(name, set())):
        if option in arguments:
            fail(f"{name} takes no --{option}")
    if name in OF_ANY_FIELD and "field" not in arguments:
        fail(f"{name} needs --field")
    if "range" in arguments and not 0 < arguments.range[0] < arguments.range[1] < float("inf"):
        fail("--range needs two radii, the smaller first")
    return arguments


def figure_of(arguments: argparse.Namespace, orbits: list[Orbit]) -> Any:
    name, mode = arguments.figure, (arguments.l, arguments.m)
    if name not in OF_ANY_FIELD:
        return figures.FIGURES[name](figures.Request(orbits, mode))
    options = {key: value for key, value in vars(arguments).items() if key in OWN_OPTIONS[name]}
    if name == "slice":
        return plots.plot_slice(orbits[0], axes=Figure(figsize=(5.6, 4.6)).gca(), **options).figure
    if "range" in options:
        first, last = options.pop("range")
        edges = [first, *(r for r in plots.jumps_of(orbits[0]) if first < r < last), last]
        options["r"] = plots.radii_between(edges, 200, options["field"])
    return plots.plot_mode(orbits[0], l=mode[0], m=mode[1], axes=Figure(figsize=(6, 4)).gca(),
                           **options).figure


def main() -> None:
    arguments = read_arguments()
    output = arguments.output
    library.PROGRAMS.extend(filter(None, [arguments.ghz]))
    warnings.simplefilter("ignore", AccuracyWarning)  # `ghz run` has given them
    try:
        orbits = []
        for path in arguments.archives:
            with Archive(path) as archive:
                orbits.append(archive.orbit(arguments.r0, arguments.spin))
        with tempfile.TemporaryDirectory(dir=output.parent) as scratch, \
                matplotlib.rc_context(figures.STYLE):
            draft = pathlib.Path(scratch, output.name)
            figure_of(arguments, orbits).savefig(draft)
            os.replace(draft, output)
    except Error as error:
        fail(str(error))
    except ModuleNotFoundError as error:
        fail(str(error), 1)
    except OSError as error:
        fail(f"cannot write {output}: {error.strerror}", 1)
    print(output)
