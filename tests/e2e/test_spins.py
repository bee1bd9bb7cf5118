"""How the command line names orbits of spinning holes, and prints them."""
import csv
import io
import re

import h5py
import pytest

from conftest import Ghz

QUICK = ["--lmax", 4, "--scheme", "no-string", "--integrator", "spectral"]
ISCO = {-0.5: 7.554584714512359, 0: 6, 0.9: 2.320883041761887}  # Bardeen, Press and Teukolsky 1972
MODE = ["--field", "psi0_retarded", "--l", 2, "--m", 2, "--r"]


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("spins"))
    return ghz, ghz.json("run", "--spin", "0.9,-0,-0.5", "--r0", "10,isco", *QUICK)["orbits"]


def labels(orbits):
    return [(orbit["spin"], orbit["r0"]) for orbit in orbits]


def test_every_spin_is_run_at_every_radius_in_order(grid):
    _, orbits = grid
    assert labels(orbits) == [(a, pytest.approx(r0, rel=1e-14))
                              for a in ISCO for r0 in (ISCO[a], 10)]
    for orbit in orbits:
        assert orbit["omega"] == pytest.approx(1 / (orbit["r0"] ** 1.5 + orbit["spin"]), rel=1e-15)


def test_a_table_or_an_archive_gives_one_orbit_a_row(grid, ghz):
    source, orbits = grid
    table = "r0;Spin\n10;0,9\nisco;-0,5\n"
    line = ["run", *QUICK, "--overwrite", "--r0-file"]
    assert ghz.json(*line, "-", input=table)["orbits"] == [orbits[0], orbits[5]]
    assert "leave out --spin" in ghz.refuses(*line, "-", "--spin", 0.5, input=table)
    assert ghz.json(*line, "-", "--spin", 0.9, input="10")["orbits"] == orbits[5:]
    assert ghz.json(*line, source.directory / "ghz.h5", ranks=2)["orbits"] == orbits


def test_a_frequency_is_taken_for_each_spin(ghz):
    orbits = ghz.json("run", "--spin", "-0.5,0.9", "--omega", 0.02, *QUICK)["orbits"]
    assert [orbit["omega"] for orbit in orbits] == pytest.approx([0.02] * 2, rel=1e-15)
    assert ghz.json("show", "ghz.h5", "--omega", 0.02)["orbits"] == orbits


@pytest.mark.parametrize("choice, places", [
    ("--spin 0.9", [4, 5]), ("--r0 10", [1, 3, 5]), ("--r0 isco", [0, 2, 4]), ("--r0 6", [2]),
    ("--spin 0.9,-0.5 --r0 isco", [0, 4])])
def test_orbits_are_chosen_by_spin_and_radius(grid, choice, places):
    ghz, orbits = grid
    assert ghz.json("show", "ghz.h5", *choice.split())["orbits"] == [orbits[i] for i in places]


def test_an_orbit_that_is_absent_or_ambiguous_is_refused(grid):
    ghz, _ = grid
    assert "0.7" in ghz.refuses("show", "ghz.h5", "--spin", 0.7)
    assert "r0 = 6" in ghz.refuses("check", "ghz.h5", "--spin", "0,0.9", "--r0", 6)
    assert "r0 = 11" in ghz.refuses("show", "ghz.h5", "--r0", "10,11")
    assert "--spin" in ghz.refuses("sample", "ghz.h5", "--r0", 10, *MODE, 5)


def test_every_layout_names_the_spin(grid):
    ghz, orbits = grid
    line = ["show", "ghz.h5", "--spin", -0.5, "--r0", 10]
    printed = re.search(r"spin +r0 +omega .*\n -0.5 +10 +!? *(\S+)", ghz(*line).stdout)[1]
    assert float(printed) == pytest.approx(orbits[1]["omega"], rel=1e-9)
    row, = csv.DictReader(io.StringIO(ghz(*line, "--csv").stdout))
    assert [float(row[name]) for name in ("spin", "omega")] == [-0.5, orbits[1]["omega"]]
    mode = ghz.json(*line, "--modes")["orbits"][0]["modes"][4]
    assert (mode["l"], mode["m"]) == (2, 2)
    assert mode["lambda"] == pytest.approx(4.21448046751, abs=1e-11)  # from pybhpt
    assert labels(ghz.json("check", *line[1:])["orbits"]) == [(-0.5, 10)]


def test_samples_reach_the_horizon_of_their_spin(grid):
    ghz, _ = grid
    line = ["sample", "ghz.h5", "--spin", 0.9, "--r0", "isco"]
    assert all(ghz.json(*line, *MODE, 1.5)["value"][0])
    assert "1.43588" in ghz.refuses(*line, *MODE[:-1], "--r-file", "-", input="1.4")
    ghz(*line, *MODE[:2], "--r-file", "-", "--output", "modes.h5", input="1.5")
    with h5py.File(ghz.directory / "modes.h5") as file:
        assert file.attrs["spin"] == 0.9 and list(file["r"]) == [1.5]
