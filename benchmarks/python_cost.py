#!/usr/bin/env python3
"""An orbit's CPU time in Python as a multiple of that in C, and what two threads gain.
Run `make all benchmarks` first."""
import argparse
import concurrent.futures
import os
import pathlib
import subprocess
import sys
import time
import timeit
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "src/python"))
import ghz  # noqa: E402

TIMER = ROOT / os.environ.get("GHZ_BUILD", "build") / "benchmarks/time_orbit"
METHODS = [("no-string", "spectral"), ("ghz", "spectral"), ("ghz", "cvode")]
CASES = [{"spin": spin, "scheme": scheme, "integrator": integrator}
         for spin in (0, 0.9) for scheme, integrator in METHODS]


def ratio(options: dict[str, Any], rounds: int) -> float:
    """C and Python take turns, and the best time of each counts."""
    def compute() -> None:
        ghz.compute(10, quiet=True, **options)
    repeats = max(2, int(0.2 / timeit.timeit(compute, timer=time.process_time, number=1)))
    command = [str(TIMER), str(repeats), "10", *(str(word) for pair in options.items()
                                                 for word in pair)]
    times = [(float(subprocess.check_output(command)),
              min(timeit.repeat(compute, timer=time.process_time, repeat=repeats, number=1)))
             for _ in range(rounds)]
    return min(python for _, python in times) / min(c for c, _ in times)


def wall_time(threads: int, lmax: int) -> float:
    with concurrent.futures.ThreadPoolExecutor(threads) as pool:
        return timeit.timeit(
            lambda: list(pool.map(lambda r0: ghz.compute(r0, lmax=lmax), range(10, 18))), number=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lmax", type=int, default=40)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    print("| Options, at r0 = 10 | Python / C |\n|---|---|")
    for case in CASES:
        words = ", ".join(f"{name} {value}" for name, value in case.items())
        print(f"| {words} | {ratio({**case, 'lmax': arguments.lmax}, arguments.rounds):.3f} |",
              flush=True)
    one, two = (min(wall_time(threads, arguments.lmax) for _ in range(2)) for threads in (1, 2))
    print(f"\nTwo threads are {one / two:.2f} times as fast as one.")


if __name__ == "__main__":
    main()
