#!/usr/bin/env python3
"""Measures whole runs of ghz, start-up and archive included.

  ranks    strong and weak scaling of a sweep, and strong scaling of one orbit, with a plot
  orbits   time and peak memory of 100 orbits against 1000
  fields   the cost of --fields all against --fields none

The runs of a comparison take turns, and each keeps its best time.
"""
import argparse
import dataclasses
import os
import pathlib
import shlex
import subprocess
import sys
import tempfile
import time

ROOT = pathlib.Path(__file__).resolve().parents[1]
SPECTRAL = ["--integrator", "spectral"]


@dataclasses.dataclass
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float  # the peak of the largest process on this node


def sweep(orbits: int) -> list[str]:
    """Radii from 8 to 12, so that every sweep has the same mix of costs."""
    step = 4 / orbits
    return ["--r0", f"{8 + step / 2:.12g}:12:{step:.12g}"]


@dataclasses.dataclass
class Bench:
    program: pathlib.Path
    launcher: str
    directory: pathlib.Path
    repeats: int

    def once(self, ranks: int, options: list[str]) -> Cost:
        """With no ranks, there is no launcher."""
        launcher = [*shlex.split(self.launcher), str(ranks)] if ranks else []
        with tempfile.TemporaryDirectory(dir=self.directory) as scratch:
            command = [*launcher, str(self.program), "run", *options, "--quiet",
                       "--output", f"{scratch}/sweep.h5"]
            start = time.perf_counter()
            child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            sys.exit(f"exit {child.returncode}: {shlex.join(command)}")
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)

    def compare(self, runs: list[tuple[int, list[str]]]) -> list[Cost]:
        rounds = [[self.once(*run) for run in runs] for _ in range(self.repeats)]
        return [Cost(min(cost.seconds for cost in costs),
                     min(cost.processor_seconds for cost in costs),
                     max(cost.megabytes for cost in costs)) for costs in zip(*rounds)]


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def plot(ranks: list[int], speedups: dict[str, list[float]], path: pathlib.Path) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        print("no plot: matplotlib is not installed", file=sys.stderr)
        return
    figure = Figure(figsize=(10, 4), layout="constrained")
    left, right = figure.subplots(1, 2)
    ideal = [count / ranks[0] for count in ranks]
    left.plot(ranks, ideal, "k:", label="ideal")
    right.axhline(100, color="k", linestyle=":")
    for label, speedup in speedups.items():
        left.plot(ranks, speedup, "o-", label=label)
        right.plot(ranks, [100 * got / best for got, best in zip(speedup, ideal)], "o-")
    left.set_yscale("log", base=2)
    left.set_ylabel(f"orbits a second, relative to {ranks[0]} rank{'s' * (ranks[0] > 1)}")
    left.yaxis.set_major_formatter("{x:g}")
    left.legend(fontsize="small")
    right.set(ylabel="efficiency (%)", ylim=(0, 110))
    for axes in (left, right):
        axes.set_xscale("log", base=2)
        axes.set_xticks(ranks, [str(count) for count in ranks])
        axes.set_xlabel("ranks")
    figure.savefig(path, dpi=110)


def study_ranks(bench: Bench, arguments: argparse.Namespace) -> None:
    ranks, each = arguments.ranks, arguments.orbits_per_rank
    most = each * max(ranks)
    cases: dict[str, list[tuple[int, list[str]]]] = {
        f"strong: {most} orbits": [(most, []) for _ in ranks],
        f"weak: {each} orbits a rank": [(each * count, []) for count in ranks],
        f"strong: {20 * most} orbits, spectral, no fields":
            [(20 * most, [*SPECTRAL, "--fields", "none"]) for _ in ranks],
        "strong: one orbit, lmax = 80": [(1, ["--lmax", "80"]) for _ in ranks],
    }
    speedups = {}
    print_heading("Case", "Ranks", "Seconds", "Speed-up", "Efficiency")
    for label, runs in cases.items():
        costs = bench.compare([(count, [*sweep(orbits), *options, *arguments.options])
                               for count, (orbits, options) in zip(ranks, runs)])
        rates = [orbits / cost.seconds for (orbits, _), cost in zip(runs, costs)]
        speedups[label] = [rate / rates[0] for rate in rates]
        for count, cost, speedup in zip(ranks, costs, speedups[label]):
            print_row(label, count, f"{cost.seconds:.2f}", f"{speedup:.2f}",
                      f"{speedup * ranks[0] / count:.0%}")
    plot(ranks, speedups, arguments.plot)


def study_orbits(bench: Bench, arguments: argparse.Namespace) -> None:
    print_heading("Fields", "Orbits", "Seconds", "Peak MB")
    for fields in ("none", "all"):
        counts = (100, 1000)
        costs = bench.compare([(0, [*sweep(count), *SPECTRAL, "--fields", fields,
                                    *arguments.options]) for count in counts])
        for count, cost in zip(counts, costs):
            print_row(fields, count, f"{cost.seconds:.2f}", f"{cost.megabytes:.0f}")


def study_fields(bench: Bench, arguments: argparse.Namespace) -> None:
    print_heading("Integrator", "Orbits", "Processor seconds: none", "all", "Ratio",
                  "Elapsed seconds: none", "all", "Ratio")
    for integrator, count in (("cvode", 10), ("spectral", 100)):
        none, every = bench.compare([(0, [*sweep(count), "--integrator", integrator, "--fields",
                                          fields, *arguments.options])
                                     for fields in ("none", "all")])
        figures = (none.processor_seconds, every.processor_seconds,
                   every.processor_seconds / none.processor_seconds,
                   none.seconds, every.seconds, every.seconds / none.seconds)
        print_row(integrator, count, *(f"{figure:.2f}" for figure in figures))


def main() -> None:
    studies = {"ranks": study_ranks, "orbits": study_orbits, "fields": study_fields}
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", nargs="?", choices=studies, help="all three if left out")
    parser.add_argument("--program", type=pathlib.Path, default=ROOT / "build/bin/ghz")
    parser.add_argument("--launcher", default="mpirun -np", help="a rank count is put after it")
    parser.add_argument("--ranks", type=lambda text: sorted(map(int, text.split(","))),
                        default="1,2", help="such as 1,2,4,8")
    parser.add_argument("--orbits-per-rank", type=int, default=20)
    parser.add_argument("--options", type=shlex.split, default="",
                        help="for every run, such as --options='--lmax 20'")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--directory", type=pathlib.Path, default=".",
                        help="for the archives; every rank must see it")
    parser.add_argument("--plot", type=pathlib.Path, default="scaling.png")
    arguments = parser.parse_args()
    bench = Bench(arguments.program, arguments.launcher, arguments.directory, arguments.repeats)
    for name in [arguments.study] if arguments.study else studies:
        studies[name](bench, arguments)


if __name__ == "__main__":
    main()
