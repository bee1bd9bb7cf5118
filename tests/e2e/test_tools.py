"""The Python reader, the plotting tool and `make paper`."""
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from matplotlib.image import imread

from conftest import ENVIRONMENT, PROGRAM, ROOT, Ghz
from ghz_archive import Archive, ArchiveError
from ghz_fields import equatorial_harmonics, sample
from ghz_figures import FIGURES, Request

LMAX = 8


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("tools"))
    ghz("run", "--r0", "6.3,10", "--lmax", LMAX, "--integrator", "spectral")
    ghz("run", "--r0", 10, "--lmax", LMAX, "--scheme", "no-string", "--output", "plain.h5")
    return ghz


@pytest.fixture(scope="module")
def orbit(made):
    with Archive(made.directory / "ghz.h5") as archive:
        return archive.orbit(10)


def tool(name, *arguments, cwd):
    return subprocess.run([sys.executable, ROOT / "tools" / name, "--ghz", PROGRAM, *arguments],
                          cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True)


def lines_of(axes):
    return {line.get_label(): line.get_xydata().T for line in axes.lines}


@pytest.mark.parametrize("name", ["ghz.h5", "plain.h5"])
def test_the_reader_gives_what_the_program_prints(made, name):
    printed = made.json("show", name, "--modes")
    with Archive(made.directory / name) as archive:
        table = archive.table()
        assert archive.parameters["lmax"] == str(LMAX)
        for i, shown in enumerate(printed["orbits"]):
            orbit = archive.orbit(shown["r0"])
            assert {key: column[i] for key, column in table.items()}.items() <= shown.items()
            assert orbit.value("huu_cck") == shown["huu_cck"]
            assert list(orbit["l_modes/cck"]) == shown["l_modes"]["cck"]
            for mode in shown["modes"]:
                index = mode["l"], mode["m"]
                assert orbit.mode("modes/z_horizon", *index) == complex(*mode["z_horizon"])
                assert orbit.mode("modes/flux_infinity", *index) == mode["flux_infinity"]


@pytest.mark.parametrize("dataset", ["orbits/huu_ghz", "l_modes/cck", "modes/z_infinity",
                                     "fields/hertz", "fields/corrector_nn"])
def test_the_reader_notices_damage(made, tmp_path, dataset):
    path = shutil.copy(made.directory / "ghz.h5", tmp_path)
    with h5py.File(path, "r+") as file:
        file[dataset][-1] += 1e-9
    with Archive(path) as archive:
        assert archive.orbit(6.3).lmax == LMAX
        with pytest.raises(ArchiveError, match="r0 = 10.0 fails its checksum"):
            archive.table() if dataset.startswith("orbits") else archive.orbit(10)


def test_the_reader_refuses_a_newer_format_and_a_truncated_file(made, tmp_path):
    path = tmp_path / "ghz.h5"
    path.write_bytes((made.directory / "ghz.h5").read_bytes()[:50000])
    with pytest.raises(ArchiveError, match="not a whole HDF5 file"):
        Archive(path)
    with h5py.File(shutil.copy(made.directory / "ghz.h5", path), "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(ArchiveError, match="has format 2"):
        Archive(path)


def test_the_reader_says_why_an_orbit_failed(ghz):
    ghz("run", "--r0", "3.0000001,8", "--lmax", LMAX, status=1)
    with Archive(ghz.directory / "ghz.h5") as archive:
        table = archive.table()
        assert list(table["lmax"]) == [-1, LMAX] and np.isnan(table["huu_ghz"][0])
        assert archive.orbit(8).value("huu_ghz") == table["huu_ghz"][1]
        with pytest.raises(ArchiveError, match="failed: .*light ring"):
            archive.orbit(3.0000001)


def test_the_manual_s_python_runs(made, orbit, monkeypatch):
    monkeypatch.chdir(made.directory)
    monkeypatch.setattr("ghz_fields.find_program", lambda: PROGRAM)
    names = {}
    exec((ROOT / "docs/api.md").read_text().split("```")[1].removeprefix("python"), names)
    assert names["table"]["huu_ghz"][1] == orbit.value("huu_ghz")
    assert names["h"].d2.shape == (len(orbit["modes/z_horizon"]), 100)


@pytest.mark.parametrize("spin", [0, 2, -2])
def test_the_harmonics_obey_the_addition_theorem(spin):
    for degree in (2, 3, 40, 200):
        y = equatorial_harmonics(spin, degree)
        assert 2 * y @ y - y[0] ** 2 == pytest.approx((2 * degree + 1) / (4 * np.pi), rel=1e-13)


@pytest.mark.parametrize("name, spin", [("residual_nn", 0), ("psi0_retarded", 2)])
def test_sampled_modes_and_their_sums_are_the_program_s(made, orbit, name, spin):
    r, phi = [5, 11, 20], np.array([0, 0.7])
    field = sample(orbit, [name], r, PROGRAM)[name]
    asked = ["sample", "ghz.h5", "--r0", 10, "--field", name]
    mode = made.json(*asked, "--l", 3, "--m", -1, "--r", "5,11,20")
    assert list(field.mode(3, -1)) == [complex(*pair) for pair in mode["value"]]
    points = made.json(*asked, *(f"--point=0,{x},pi/2,{y}" for x in r for y in phi))
    sums = np.reshape([complex(*pair) for pair in points["value"]], (3, 2))
    assert field.equator(spin, phi) == pytest.approx(sums, rel=1e-11, abs=1e-16)
    assert field.l_modes(spin).sum(axis=0) == pytest.approx(sums[:, 0], rel=1e-11, abs=1e-16)
    assert field.norms()[3] == pytest.approx(sum(abs(field.mode(3, m)) ** 2 for m in range(-3, 4)))


def test_a_jump_is_a_gap_in_the_curve(orbit):
    real_part = FIGURES["psi0"](Request([orbit], (3, 1), PROGRAM)).axes[0]
    r, psi0 = lines_of(real_part)[r"$\psi_0^{\mathrm{ret}}$"]
    gaps = np.flatnonzero(np.isnan(psi0))
    assert r[gaps - 1] == pytest.approx([8, 10, 12])
    assert psi0[[gaps[1] - 1, gaps[1] + 1]] == pytest.approx(
        [orbit.mode(f"modes/psi0_{side}", 3, 1).real for side in ("inside", "outside")])


def test_the_plain_sum_is_drawn_with_its_completion(orbit):
    (_, errors), = lines_of(FIGURES["convergence"](Request([orbit])).axes[1]).values()
    plain = orbit["l_modes/ghz"].sum() + 2 * (1 - 3 / 10) ** -1.5 * (10 - 4) / 10**2
    assert errors[-1] == pytest.approx(abs(plain / orbit.value("huu_ghz") - 1), rel=1e-6)


def test_the_tool_draws_from_any_directory(made, tmp_path):
    archive = shutil.copy(made.directory / "plain.h5", tmp_path / "-it's here.h5")
    done = tool("ghz_plot.py", "cck-fields", "--m", "-1", "--output", "a b.pdf", archive,
                cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "a b.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("arguments, words", [
    ("psi0 ghz.h5", "holds r0 = 6.3, 10.0"), ("psi0 absent.h5", "No such file"),
    ("psi0 plain.h5", "needs --scheme ghz"), ("psi0 ghz.h5 --r0 10 --l 9", f"l <= {LMAX}"),
    ("psi0 ghz.h5 --r0 10 --output ghz.h5", "must end in"), ("psi4 ghz.h5", "psi0")])
def test_the_tool_refuses_in_one_line(made, arguments, words):
    done = tool("ghz_plot.py", *arguments.split(), cwd=made.directory)
    assert done.returncode == 2 and words in done.stderr and done.stderr.count("\n") == 1
    assert sorted(path.name for path in made.directory.iterdir()) == ["ghz.h5", "plain.h5"]


def test_the_paper_has_its_table_and_every_figure(tmp_path):
    done = tool("paper.py", "--lmax", "10", "--output", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert {path.name for path in tmp_path.iterdir()} == {
        "table.md", *(f"{name}.png" for name in FIGURES)}
    for name in FIGURES:
        red, _, blue, _ = imread(tmp_path / f"{name}.png").T
        assert (abs(red - blue) > 0.3).mean() > 1e-4, f"{name} shows no data"
    rows = np.loadtxt(tmp_path / "table.md", delimiter="|", skiprows=2, usecols=(1, 2, 4))
    # The table of arXiv:2403.12634, as far as lmax = 10 reaches.
    published = {8: -0.2809995, 9: -0.2439048, 10: -0.2160628, 12: -0.1765575, 50: -0.0404192}
    assert rows == pytest.approx(np.array([[r0, h, h] for r0, h in published.items()]), rel=1e-3)
