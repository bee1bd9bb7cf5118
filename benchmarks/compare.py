#!/usr/bin/env python3
"""Compares ghz with a table of orbits, and draws the differences.

The table is text with a row for each orbit. Its heading, which may be its last comment line, names
the columns `r0` and, unless the spin is 0, `a` or `spin`; then any of ghz's values, with `huu` for
the redshift. A column such as `huu_error` gives the table's own absolute error.

    compare.py TABLE --plot huu.png -- --scheme no-string --integrator spectral --lmax 70
    compare.py TABLE --archive grid.h5
"""
import argparse
import json
import pathlib
import shlex
import subprocess
import sys
import tempfile

import numpy as np
from numpy.typing import NDArray

from scaling import ROOT, print_heading, print_row

Columns = dict[str, NDArray[np.float64]]


def read_table(path: pathlib.Path) -> Columns:
    heading: list[str] = []
    rows = []
    for line in path.read_text(encoding="utf-8-sig").splitlines():
        words = line.lstrip("# ").replace(",", " ").split()
        if words and not line.startswith("#") and not words[0][0].isalpha():
            rows.append([float(word) for word in words])
        elif words and not rows:
            heading = words
    if "r0" not in heading or {len(row) for row in rows} != {len(heading)}:
        sys.exit(f"{path} needs a heading with r0, and a number under each name in every row")
    table = dict(zip(heading, np.transpose(rows)))
    table.setdefault("spin", table.get("a", 0 * table["r0"]))
    return table


def compute(table: Columns, launch: list[str], options: list[str], archive: pathlib.Path) -> None:
    orbits = archive.with_suffix(".txt")
    np.savetxt(orbits, np.transpose([table["spin"], table["r0"]]), header="spin r0")
    subprocess.run([*launch, "run", "--r0-file", str(orbits), "--fields", "none", "--output",
                    str(archive), *options], stdout=subprocess.DEVNULL, check=False)


def results_for(table: Columns, program: str, archive: pathlib.Path) -> Columns:
    """In the table's order; NaN for an orbit that the archive lacks, or that failed."""
    shown = subprocess.run([program, "show", str(archive), "--json"], capture_output=True,
                           text=True, check=False)
    if not shown.stdout:
        sys.exit(shown.stderr.strip())
    orbits = json.loads(shown.stdout)["orbits"]
    places = np.array([(orbit["spin"], orbit["r0"]) for orbit in orbits])
    found = []
    for place in zip(table["spin"], table["r0"]):
        close = np.flatnonzero(np.isclose(places, place, rtol=1e-12, atol=1e-15).all(axis=1))
        found.append(orbits[close[0]] if close.size else {})
    names = {name for orbit in found for name, value in orbit.items() if isinstance(value, float)}
    ours = {name: np.array([orbit.get(name) for orbit in found], float) for name in names}
    for suffix in "", "_error":
        if "huu_cck" in ours:
            ours["huu" + suffix] = ours.get("huu_ghz" + suffix, ours["huu_cck" + suffix])
    return ours


def shared_values(table: Columns, ours: Columns) -> list[str]:
    return [name for name in table if name + "_error" in ours]


def print_summary(table: Columns, ours: Columns) -> None:
    print_heading("Value", "Orbits", "Relative difference: median", "largest",
                  "Error of ghz: median", "largest", "Of the table: median", "largest",
                  "Beyond both errors")
    for name in shared_values(table, ours):
        known = np.isfinite(ours[name]) & (table[name] != 0)
        theirs = table.get(name + "_error", 0 * table[name])[known]
        apart, own = abs(ours[name] - table[name])[known], ours[name + "_error"][known]
        cells = [f"{np.quantile(x / abs(table[name][known]), share):.0e}"
                 for x in (apart, own, theirs) for share in (0.5, 1.0)]
        print_row(name, str(known.sum()), *cells, str((apart > own + theirs).sum()))


def draw(table: Columns, ours: Columns, name: str, path: pathlib.Path) -> None:
    from matplotlib.colors import LogNorm
    from matplotlib.figure import Figure
    panels: Columns = {"Difference": ours[name] - table[name], "ghz's error": ours[name + "_error"]}
    if name + "_error" in table:
        panels["The table's error"] = table[name + "_error"]
    panels = {title: abs(values / table[name]) for title, values in panels.items()}
    positive = np.concatenate([values[values > 0] for values in panels.values()])
    scale = LogNorm(np.quantile(positive, 0.02), positive.max())
    figure = Figure(figsize=(3.3 * len(panels) + 1, 3.3), layout="constrained")
    axes = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axis, (title, values) in zip(axes, panels.items()):
        dots = axis.scatter(table["r0"], 1 - table["spin"], c=np.maximum(values, scale.vmin), s=12,
                            norm=scale, linewidths=0)
        axis.set(xscale="log", yscale="log", xlabel="$r_0$", title=title)
    axes[0].set_ylabel("$1 - a$")
    axes[0].invert_yaxis()
    figure.colorbar(dots, ax=axes, label=f"relative, in {name}")
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", type=pathlib.Path)
    parser.add_argument("options", nargs="*", help="of ghz run, after --")
    parser.add_argument("--archive", type=pathlib.Path, help="compare this; compute nothing")
    parser.add_argument("--launcher", default="", help="such as 'mpirun -np 8'")
    parser.add_argument("--program", default=str(ROOT / "build/bin/ghz"))
    parser.add_argument("--plot", type=pathlib.Path, help="a picture of the first value")
    arguments = parser.parse_intermixed_args()
    table = read_table(arguments.table)
    with tempfile.TemporaryDirectory() as folder:
        archive = arguments.archive or pathlib.Path(folder, "orbits.h5")
        if not arguments.archive:
            compute(table, [*shlex.split(arguments.launcher), arguments.program], arguments.options,
                    archive)
        ours = results_for(table, arguments.program, archive)
    if not shared_values(table, ours):
        sys.exit("ghz has computed none of the table's values")
    print_summary(table, ours)
    if arguments.plot:
        draw(table, ours, shared_values(table, ours)[0], arguments.plot)


if __name__ == "__main__":
    main()
