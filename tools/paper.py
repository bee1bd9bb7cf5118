#!/usr/bin/env python3
"""Rebuilds the table and the data figures of Bourg, Leather, Casals, Pound and Wardell 2024
(arXiv:2403.12634), and the figures of the manual."""
import argparse
import pathlib
import subprocess
import sys
import tempfile

from ghz_archive import Archive, Orbit
from ghz_fields import find_program
from ghz_figures import Request, draw

TABLE_RADII = "8,9,10,12,50"


def format_table(archive: Archive) -> str:
    table = archive.table()
    lines = ["| r0 | h_uu by GHZ | error | h_uu by CCK | error | GHZ / CCK - 1 |", "|---" * 6 + "|"]
    for r0, ghz, ghz_error, cck, cck_error in zip(*(table[name] for name in (
            "r0", "huu_ghz", "huu_ghz_error", "huu_cck", "huu_cck_error"))):
        lines.append(f"| {r0:g} | {ghz:.13f} | {ghz_error:.0e} | {cck:.13f} | {cck_error:.0e} | "
                     f"{ghz / cck - 1:.0e} |")
    return "\n".join(lines) + "\n"


def rebuild(program: str, output: pathlib.Path, scratch: pathlib.Path, highest_l: int) -> None:
    def run(radii: str, lmax: int, *options: str) -> Archive:
        path = tempfile.mkdtemp(dir=scratch) + "/ghz.h5"
        subprocess.run([program, "run", "--r0", radii, "--lmax", str(min(lmax, highest_l)),
                        *options, "--quiet", "--output", path],
                       check=True, stdout=subprocess.DEVNULL)
        return Archive(path)

    def spectral(order: int, lmax: int, fields: str = "all", spin: float = 0) -> Orbit:
        with run("10", lmax, "--order", str(order), "--integrator", "spectral",
                 "--fields", fields, "--spin", str(spin)) as archive:
            return archive.orbit()

    def figures(orbits: list[Orbit], *names: str) -> None:
        for name in names:
            draw(name, Request(orbits, program=program), output / f"{name}.png")
            print(output / f"{name}.png", flush=True)

    with run(TABLE_RADII, 40) as archive:
        table = format_table(archive)
        (output / "table.md").write_text(table)
        print(f"{table}\n{output / 'table.md'}")
        figures([archive.orbit(10)], "cck-fields", "ghz-fields", "psi0", "huu-l-modes")
    second_order = spectral(2, 100)
    figures([second_order], "psi0-l-modes", "hertz-l-modes")
    figures([spectral(2, 40, spin=0.9)], "orbital-plane")
    figures([spectral(0, 100), second_order], "softened-string")
    figures([spectral(order, 60, "none") for order in (0, 2, 4, 6, 8)], "convergence")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ghz", default=find_program(), metavar="PROGRAM")
    parser.add_argument("--output", type=pathlib.Path, default="paper", metavar="DIRECTORY")
    parser.add_argument("--lmax", type=int, default=100, help="a lower limit gives a quick draft")
    arguments = parser.parse_args()
    try:
        arguments.output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=arguments.output) as scratch:
            rebuild(arguments.ghz, arguments.output, pathlib.Path(scratch), arguments.lmax)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"paper.py: {error}")


if __name__ == "__main__":
    main()
