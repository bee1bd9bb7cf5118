#!/usr/bin/env python3
"""The speed of ghz, from whole runs with their start-up and their archive.

  peer     orbits a processor second near r0 = 10, against another code if --peer names one
  fields   the cost of --fields all against --fields none
  ranks    two ranks against one, on a sweep and on one orbit
  growth   time and peak memory against lmax
  stages   each stage's share of the time, from PETSc's events

The peer is run as COMMAND LMAX R0..., and must print each orbit's h_uu on a line of its own.
The runs of a comparison take turns, and each keeps its best time. docs/performance.md has results.
"""
import argparse
import csv
import dataclasses
import math
import pathlib
import resource
import shlex
import subprocess
import sys
import tempfile

from scaling import ROOT, Bench, print_heading, print_row

LMAX = 40
# h_uu = 2 Delta U / u^t at r0 = 10, with Delta U from Dolan et al. 2015, Phys. Rev. D 91, 023009.
REDSHIFT = 2 * -0.12912227439204946 * math.sqrt(1 - 3 / 10)
TOLERANCE = 1e-10
NO_FIELDS = ["--fields", "none"]


@dataclasses.dataclass(frozen=True)
class Method:
    label: str
    options: list[str]
    orbits: int  # a sweep of a few seconds


SPECTRAL = ["--integrator", "spectral"]
METHODS = [Method("no-string, spectral", ["--scheme", "no-string", *SPECTRAL], 1000),
           Method("GHZ, spectral", SPECTRAL, 200),
           Method("GHZ, CVODE", ["--integrator", "cvode"], 40)]
WHOLE_SCHEME = METHODS[1:]
PEER_ORBITS = 4


def radii(orbits: int, size: float) -> list[str]:
    """Evenly spread from about 9.5 to 10.5, with 10 in the middle."""
    count = math.ceil(orbits * size)
    return [f"{10 + (i - count // 2) / count:.6f}" for i in range(count)]


def sweep(method: Method, size: float) -> list[str]:
    return ["--r0", ",".join(radii(method.orbits, size)), *method.options]


def processor_seconds_and_output(command: list[str]) -> tuple[float, list[str]]:
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    try:
        output = subprocess.check_output(command, stdin=subprocess.DEVNULL, text=True)
    except OSError as error:
        sys.exit(f"cannot run {command[0]}: {error.strerror}")
    except subprocess.CalledProcessError as error:
        sys.exit(f"exit {error.returncode}: {command[0]}")
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, output.splitlines()


def time_ghz(bench: Bench, method: Method, size: float) -> tuple[float, list[float]]:
    """Processor seconds, and each orbit's redshift."""
    with tempfile.TemporaryDirectory(dir=bench.directory) as scratch:
        seconds, lines = processor_seconds_and_output(
            [str(bench.program), "run", *sweep(method, size), "--lmax", str(LMAX), *NO_FIELDS,
             "--csv", "--quiet", "--output", f"{scratch}/sweep.h5"])
    return seconds, [float(row.get("huu_ghz") or row["huu_cck"]) for row in csv.DictReader(lines)]


def time_peer(command: list[str], size: float) -> tuple[float, list[float]]:
    r0 = radii(PEER_ORBITS, size)
    seconds, lines = processor_seconds_and_output([*command, str(LMAX), *r0])
    try:
        return seconds, [float(line) for line, _ in zip(lines, r0, strict=True)]
    except ValueError:
        sys.exit("the peer must print one number for each orbit, and nothing else")


def study_peer(bench: Bench, arguments: argparse.Namespace) -> None:
    runs: dict[str, list[tuple[float, list[float]]]] = {}
    for _ in range(bench.repeats):
        if arguments.peer:
            runs.setdefault("peer", []).append(time_peer(arguments.peer, arguments.size))
        for method in METHODS:
            runs.setdefault(method.label, []).append(time_ghz(bench, method, arguments.size))
    best = {label: min(results) for label, results in runs.items()}
    rate = {label: len(huu) / seconds for label, (seconds, huu) in best.items()}
    error = {label: abs(huu[len(huu) // 2] / REDSHIFT - 1) for label, (_, huu) in best.items()}
    print_heading("Run", "Orbits", "Orbits a processor second", "Error of h_uu",
                  *["Times the peer"] * ("peer" in rate))
    for label, (_, huu) in best.items():
        ratio = [f"{rate[label] / rate['peer']:.1f}"] if "peer" in rate else []
        print_row(label, len(huu), f"{rate[label]:.3g}", f"{error[label]:.0e}", *ratio)
    wrong = [label for label in best if not error[label] <= TOLERANCE]
    if wrong:
        sys.exit(f"the redshift is not within {TOLERANCE}: {'; '.join(wrong)}")


def study_fields(bench: Bench, arguments: argparse.Namespace) -> None:
    print_heading("Run", "Processor seconds, none", "all", "Ratio", "Ratio of elapsed times")
    for method in WHOLE_SCHEME:
        none, every = bench.compare([(0, [*sweep(method, arguments.size), "--fields", fields])
                                     for fields in ("none", "all")])
        print_row(method.label, *(f"{figure:.2f}" for figure in (
            none.processor_seconds, every.processor_seconds,
            every.processor_seconds / none.processor_seconds, every.seconds / none.seconds)))


def study_ranks(bench: Bench, arguments: argparse.Namespace) -> None:
    """Start-up is the time of a run that has almost nothing to compute."""
    print_heading("Work", "Run", "Seconds, one rank", "two", "Speed-up", "Without start-up")
    trivial = ["--r0", "10", "--lmax", "2"]
    cases = [("sweep", method, sweep(method, 2 * arguments.size)) for method in METHODS]
    cases += [("one orbit, lmax = 80", method, ["--r0", "10", "--lmax", "80", *method.options])
              for method in WHOLE_SCHEME]
    for work, method, options in cases:
        one, two, start_one, start_two = (cost.seconds for cost in bench.compare(
            [(ranks, [*run, *NO_FIELDS]) for run in (options, trivial) for ranks in (1, 2)]))
        net = (one - start_one) / (two - start_two) if two > start_two else math.nan
        print_row(work, method.label, *(f"{figure:.2f}" for figure in (one, two, one / two, net)))


def study_growth(bench: Bench, arguments: argparse.Namespace) -> None:
    """The exponent is that of the step from the row above."""
    print_heading("Run", "lmax", "Processor seconds", "Exponent", "Peak MB")
    lmaxes = arguments.lmax
    for method in WHOLE_SCHEME:
        costs = bench.compare([(0, ["--r0", "10", "--lmax", str(lmax), *method.options])
                               for lmax in lmaxes])
        exponents = [f"{math.log(after.processor_seconds / before.processor_seconds, b / a):.1f}"
                     for a, b, before, after in zip(lmaxes, lmaxes[1:], costs, costs[1:])]
        for lmax, cost, exponent in zip(lmaxes, costs, ["", *exponents]):
            print_row(method.label, lmax, f"{cost.processor_seconds:.2f}", exponent,
                      f"{cost.megabytes:.0f}")


def event_seconds(bench: Bench, options: list[str]) -> dict[str, float]:
    """The whole run, as "summary", and the events of ghz. PETSc's own lie within those."""
    with tempfile.NamedTemporaryFile("r") as log:
        bench.once(0, [*options, "-log_view", f":{log.name}:ascii_csv"])
        return {row["Event Name"]: float(row["Time"]) for row in csv.DictReader(log)
                if int(row["Count"]) > 0
                and not row["Event Name"].startswith(("Petsc", "Build", "Mat", "Vec"))}


def study_stages(bench: Bench, arguments: argparse.Namespace) -> None:
    rounds = [[event_seconds(bench, [*sweep(method, arguments.size), *NO_FIELDS])
               for method in METHODS] for _ in range(bench.repeats)]
    logs = [min((runs[i] for runs in rounds), key=lambda log: log["summary"])
            for i in range(len(METHODS))]
    wholes = [log.pop("summary") for log in logs]
    for log, whole in zip(logs, wholes):
        log["Other"] = whole - sum(log.values())
    print_heading("Stage", *(method.label for method in METHODS))
    for stage in logs[-1]:
        print_row(stage, *(f"{log[stage] / whole:.1%}" if stage in log else ""
                           for log, whole in zip(logs, wholes)))
    print_row("Milliseconds an orbit", *(
        f"{1e3 * whole / len(radii(method.orbits, arguments.size)):.3g}"
        for method, whole in zip(METHODS, wholes)))


def main() -> None:
    studies = {"peer": study_peer, "fields": study_fields, "ranks": study_ranks,
               "growth": study_growth, "stages": study_stages}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", nargs="?", choices=studies, help="all of them if left out")
    parser.add_argument("--peer", type=shlex.split, metavar="COMMAND")
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build/bin/ghz")
    parser.add_argument("--launcher", default="mpirun -np", help="a rank count is put after it")
    parser.add_argument("--size", type=float, default=1, help="scales the length of every sweep")
    parser.add_argument("--lmax", type=lambda text: sorted(set(map(int, text.split(",")))),
                        default="20,40,80,140,200", help="for the growth")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--directory", type=pathlib.Path, default=".", help="for the archives")
    arguments = parser.parse_args()
    if not (arguments.size > 0 and arguments.repeats > 0):
        parser.error("--size and --repeats must be positive")
    bench = Bench(arguments.program, arguments.launcher, arguments.directory, arguments.repeats)
    for name in [arguments.study] if arguments.study else studies:
        studies[name](bench, arguments)


if __name__ == "__main__":
    main()
