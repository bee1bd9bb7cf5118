#!/usr/bin/env python3
"""What it costs to get the fields out: every mode of the ten components of the total field at 200
radii, written to HDF5 by one whole run of `ghz sample`, in default orbits of the same spin.

An orbit's cost is what it adds to a sweep near r0 = 10. Times are the best processor times.
"""
import argparse
import pathlib
import tempfile

from scaling import ROOT, positive, print_heading, print_row
from speed import processor_seconds_and_output

FIELDS = ",".join(f"total_{ab}" for ab in "ll ln lm lb nn nm nb mm mb bb".split())
RADII = "2.1:22:0.1"
EXTRA_ORBITS = 3


def seconds(repeats: int, *command: object) -> float:
    words = [*map(str, command), "--overwrite"]
    return min(processor_seconds_and_output(words)[0] for _ in range(repeats))


def study(spin: float, arguments: argparse.Namespace, scratch: str) -> None:
    archive, repeats = f"{scratch}/orbits.h5", arguments.repeats
    run = ["run", "--quiet", "--lmax", arguments.lmax, "--output", archive,
           *(["--spin", spin] if spin else []), "--r0"]
    judge = arguments.baseline if arguments.baseline and not spin else arguments.program
    sweep = ",".join(str(10 + i / 100) for i in range(EXTRA_ORBITS + 1))
    many, one = (seconds(repeats, judge, *run, radii) for radii in (sweep, "10"))
    orbit = (many - one) / EXTRA_ORBITS
    seconds(1, arguments.program, *run, 10)
    for gauge in "shadowless", "bondi":
        taken = seconds(repeats, arguments.program, "sample", archive, "--field", FIELDS, "--r",
                        RADII, "--gauge", gauge, "--output", f"{scratch}/samples.h5")
        print_row(spin, gauge, f"{taken:.2f}", f"{orbit:.2f}", f"{taken / max(orbit, 1e-9):.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build/bin/ghz")
    parser.add_argument("--baseline", type=pathlib.Path,
                        help="another ghz, whose orbit is the measure at spin 0")
    parser.add_argument("--lmax", type=positive, default=40)
    parser.add_argument("--repeats", type=positive, default=3)
    parser.add_argument("--directory", type=pathlib.Path, default=".", help="for the files")
    arguments = parser.parse_args()
    print_heading("Spin", "Gauge", "Sampling (s)", "An orbit (s)", "Orbits")
    with tempfile.TemporaryDirectory(dir=arguments.directory) as scratch:
        for spin in 0, 0.9:
            study(spin, arguments, scratch)


if __name__ == "__main__":
    main()
