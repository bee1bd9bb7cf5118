#!/usr/bin/env python3
"""Runs the product's farm under SimGrid SMPI, on step costs and sizes traced from real orbits.

Needs `make benchmarks`, and SimGrid's smpicc and smpirun (Debian: libsimgrid-dev).
"""
import argparse
import pathlib
import subprocess
import sys
import tempfile

from scaling import ROOT, counts, plot, positive, print_heading, print_row

# One rank on each node of a switched network.
PLATFORM = """<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
<cluster id="c" prefix="n" suffix="" radical="0-{last}" speed="1Gf" bw="10GBps" lat="2us"/>
</platform>
"""

SETTINGS = {
    # Time passes only in the traced steps and in these overheads, so a trace always gives the same
    # result. Receiving stands also for the schedule's own work on the message.
    "smpi/simulate-computation": "no",
    "smpi/os": "0:1e-6:0",
    "smpi/ois": "0:1e-6:0",
    "smpi/or": "0:3e-6:0",
    "smpi/iprobe": "5e-7",
    "smpi/wtime": "1e-5",  # each turn of a waiting loop
    "smpi/grow-injected-times": "no",
    "smpi/async-small-thresh": "4096",  # the eager limit
    "smpi/allreduce": "rdb",
    "smpi/reduce": "binomial",
    "smpi/bcast": "binomial_tree",
    "smpi/barrier": "ompi_recursivedoubling",
    "smpi/privatization": "no",  # there are no globals
    "contexts/stack-size": "256",
}


def run(*command: object) -> str:
    words = [str(word) for word in command]
    try:
        return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout
    except OSError as error:
        sys.exit(f"cannot run {words[0]}: {error.strerror}; see --help for what is needed")
    except subprocess.CalledProcessError as error:
        sys.exit(f"exit {error.returncode}: {words[0]}")


def build_replay(directory: pathlib.Path) -> pathlib.Path:
    sources = [ROOT / "benchmarks/simulate/replay.c", *sorted((ROOT / "src/farm").glob("*.c")),
               *sorted((ROOT / "src/base").glob("*.c"))]
    # smpicc puts headers of its own first, which would draw warnings.
    run("smpicc", "-O2", "-w", f"-I{ROOT}/src", f"-I{ROOT}/include", *sources, "-lm",
        "-o", directory / "replay")
    return directory / "replay"


def simulate(replay: pathlib.Path, trace: pathlib.Path, orbits: int, ranks: int,
             *cold: pathlib.Path) -> tuple[float, float]:
    """The seconds on one rank, and on `ranks`."""
    platform = trace.with_suffix(".xml")
    platform.write_text(PLATFORM.format(last=ranks - 1))
    settings = [f"--cfg={name}:{value}" for name, value in SETTINGS.items()]
    alone, together = run("smpirun", "-np", ranks, "-platform", platform, *settings,
                          "--log=root.thresh:error", replay, trace, orbits, *cold).split()
    return float(alone), float(together)


def trace_cold_start(tracer: pathlib.Path, directory: pathlib.Path, lmax: int,
                     r0: float) -> pathlib.Path:
    """What a process's first orbit costs extra varies much, so take the median of five."""
    traces = [directory / f"cold-{i}" for i in range(5)]
    return sorted(traces, key=lambda trace: float(run(tracer, trace, lmax, r0)))[2]


def report(replay: pathlib.Path, trace: pathlib.Path, cold: pathlib.Path, orbits: int,
           ranks: list[int]) -> list[float]:
    """Prints a table, and returns the speed-ups."""
    speedups = []
    print_heading("Ranks", "Simulated seconds", "Speed-up", "Efficiency", "Efficiency, warm")
    for count in ranks:
        alone, together = simulate(replay, trace, orbits, count, cold)
        warm_alone, warm = simulate(replay, trace, orbits, count)
        speedups.append(alone / together)
        print_row(count, f"{together:.3g}", f"{speedups[-1]:.1f}", f"{speedups[-1] / count:.1%}",
                  f"{warm_alone / warm / count:.1%}")
    print(f"\nOne rank takes {alone:.3g} s.\n")
    return speedups


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--build", type=pathlib.Path, default=ROOT / "build", help="make's BUILD")
    parser.add_argument("--orbits", type=positive, default=1000, help="of the sweep, r0 = 6 to 56")
    parser.add_argument("--traced", type=positive, default=100, help="how many of them to compute")
    parser.add_argument("--lmax", type=positive, default=40, help="of the sweep")
    parser.add_argument("--ranks", type=counts, default="16,64,256,1024,4096", help="for the sweep")
    parser.add_argument("--single-lmax", type=positive, default=100,
                        help="of the one orbit, r0 = 10")
    parser.add_argument("--single-ranks", type=counts, default="2,4,8,16,32,64,128,256",
                        help="for the one orbit")
    parser.add_argument("--plot", type=pathlib.Path, default="simulated.png", help="to write")
    arguments = parser.parse_args()
    traced = min(arguments.traced, arguments.orbits)
    cases = [(f"{arguments.orbits} orbits", arguments.lmax, arguments.orbits, arguments.ranks,
              [6 + 50 * (i + 0.5) / traced for i in range(traced)]),
             ("One orbit", arguments.single_lmax, 1, arguments.single_ranks, [10.0])]
    tracer = arguments.build.resolve() / "benchmarks/trace_tasks"
    curves = {}
    with tempfile.TemporaryDirectory() as name:
        replay = build_replay(pathlib.Path(name))
        trace = replay.with_name("trace")
        for work, lmax, orbits, ranks, radii in cases:
            run(tracer, trace, lmax, *radii)
            cold = trace_cold_start(tracer, trace.parent, lmax, radii[len(radii) // 2])
            label = f"{work}, lmax = {lmax}"
            print(label)
            speedups = report(replay, trace, cold, orbits, ranks)
            curves[label] = dict(zip([1, *ranks], [1.0, *speedups]))
    plot(curves, arguments.plot, "Simulated")


if __name__ == "__main__":
    main()
