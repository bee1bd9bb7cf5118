#!/usr/bin/env python3
"""Draws a figure from ghz archives. Units are G = c = M = 1, with the mass ratio scaled out."""
import argparse
import os
import pathlib
import sys
import tempfile
from typing import NoReturn

try:
    from ghz_archive import Archive, ArchiveError
    from ghz_figures import COMPARISONS, FIGURES, Request, draw
except ModuleNotFoundError as missing:
    sys.exit(f"ghz-plot: {missing}; it needs NumPy, h5py and Matplotlib")

FORMATS = (".png", ".pdf", ".svg")


def fail(message: str, status: int = 2) -> NoReturn:
    print(f"ghz-plot: {message}", file=sys.stderr)
    sys.exit(status)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        fail(f"{message}; see --help")


def read_arguments() -> argparse.Namespace:
    parser = Parser(prog="ghz-plot", description=__doc__, allow_abbrev=False,
                    formatter_class=argparse.RawDescriptionHelpFormatter,
                    epilog="figures:\n" + "\n".join(f"  {name:17}{drawing.__doc__}"
                                                    for name, drawing in FIGURES.items()))
    parser.add_argument("figure", choices=FIGURES, metavar="FIGURE")
    parser.add_argument("archives", nargs="+", metavar="ARCHIVE")
    parser.add_argument("--r0", type=float, help="the orbit, if the archive holds several")
    parser.add_argument("--l", type=int, default=2, help="for a figure of one mode (default 2)")
    parser.add_argument("--m", type=int, default=2, help="likewise (default 2)")
    parser.add_argument("--output", type=pathlib.Path, metavar="FILE",
                        help="PNG, PDF or SVG; replaced if it exists (default FIGURE.png)")
    parser.add_argument("--ghz", metavar="PROGRAM", help="the ghz that samples the fields")
    arguments = parser.parse_intermixed_args()
    arguments.output = arguments.output or pathlib.Path(f"{arguments.figure}.png")
    if arguments.output.suffix.lower() not in FORMATS:
        fail(f"--output must end in one of {' '.join(FORMATS)}")
    if len(arguments.archives) > 1 and FIGURES[arguments.figure] not in COMPARISONS:
        fail(f"{arguments.figure} is drawn from one archive")
    return arguments


def main() -> None:
    arguments = read_arguments()
    output = arguments.output
    try:
        orbits = []
        for path in arguments.archives:
            with Archive(path) as archive:
                orbits.append(archive.orbit(arguments.r0))
        request = Request(orbits, (arguments.l, arguments.m), arguments.ghz)
        with tempfile.TemporaryDirectory(dir=output.parent) as scratch:
            draft = pathlib.Path(scratch, output.name)
            draw(arguments.figure, request, draft)
            os.replace(draft, output)
    except ArchiveError as error:
        fail(str(error))
    except OSError as error:
        fail(f"cannot write {output}: {error.strerror}", 1)
    print(output)


if __name__ == "__main__":
    main()
