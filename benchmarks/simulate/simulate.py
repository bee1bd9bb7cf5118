#!/usr/bin/env python3
"""Runs the product's farm under SimGrid SMPI, on step costs and sizes traced from real orbits.

Needs `make benchmarks`, and SimGrid's smpicc and smpirun (Debian: libsimgrid-dev).
"""
import argparse
import pathlib
import subprocess
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]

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
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def build_replay(directory: pathlib.Path) -> pathlib.Path:
    sources = [ROOT / "benchmarks/simulate/replay.c", *sorted((ROOT / "src/farm").glob("*.c")),
               ROOT / "src/support/buffer.c", ROOT / "src/support/error.c"]
    run("smpicc", "-O2", f"-I{ROOT}/src", f"-I{ROOT}/include", *sources, "-lm",
        "-o", directory / "replay")
    return directory / "replay"


def simulate(replay: pathlib.Path, trace: pathlib.Path, orbits: int,
             ranks: int) -> tuple[float, float]:
    """The seconds on one rank, and on `ranks`."""
    platform = trace.with_suffix(".xml")
    platform.write_text(PLATFORM.format(last=ranks - 1))
    settings = [f"--cfg={name}:{value}" for name, value in SETTINGS.items()]
    alone, together = run("smpirun", "-np", ranks, "-platform", platform, *settings,
                          "--log=root.thresh:error", replay, trace, orbits).split()
    return float(alone), float(together)


def report(replay: pathlib.Path, trace: pathlib.Path, orbits: int, ranks: list[int]) -> None:
    print("| Ranks | Simulated seconds | Speed-up | Efficiency |\n|---|---|---|---|")
    for count in ranks:
        alone, together = simulate(replay, trace, orbits, count)
        print(f"| {count} | {together:.4g} | {alone / together:.1f} "
              f"| {alone / together / count:.1%} |", flush=True)
    print(f"\nOne rank takes {alone:.4g} s.\n")


def whole_numbers(text: str) -> list[int]:
    return [int(word) for word in text.split(",")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--build", type=pathlib.Path, default=ROOT / "build", help="make's BUILD")
    parser.add_argument("--orbits", type=int, default=1000, help="of the sweep, r0 = 6 to 56")
    parser.add_argument("--traced", type=int, default=100, help="how many of them to compute")
    parser.add_argument("--lmax", type=int, default=40, help="of the sweep")
    parser.add_argument("--ranks", type=whole_numbers, default="16,64,256,1024,4096",
                        help="for the sweep")
    parser.add_argument("--single-lmax", type=int, default=100, help="of the one orbit, r0 = 10")
    parser.add_argument("--single-ranks", type=whole_numbers, default="2,4,8,16,32,64,128,256",
                        help="for the one orbit")
    arguments = parser.parse_args()
    tracer = arguments.build.resolve() / "benchmarks/trace_tasks"
    with tempfile.TemporaryDirectory() as name:
        replay = build_replay(pathlib.Path(name))
        trace = replay.with_name("trace")
        radii = [6 + 50 * (i + 0.5) / arguments.traced for i in range(arguments.traced)]
        run(tracer, trace, arguments.lmax, *radii)
        print(f"A sweep of {arguments.orbits} orbits at lmax = {arguments.lmax}\n")
        report(replay, trace, arguments.orbits, arguments.ranks)
        run(tracer, trace, arguments.single_lmax, 10)
        print(f"One orbit at lmax = {arguments.single_lmax}\n")
        report(replay, trace, 1, arguments.single_ranks)


if __name__ == "__main__":
    main()
