"""The modules ghz_archive, ghz_fields and ghz_figures, the plotting tool and `make paper`."""
import shutil
import subprocess
import sys

import h5py
import numpy as np
import pytest
from matplotlib.image import imread

from conftest import ENVIRONMENT, PROGRAM, ROOT, Ghz, only_in_ci
from ghz import plot_command
from ghz_archive import Archive, ArchiveError
from ghz_fields import equatorial_harmonics, read_samples, sample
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


@pytest.fixture(scope="module")
def spinning(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("spinning"))
    ghz("run", "--spin", "0,0.9", "--r0", 10, "--lmax", LMAX, "--integrator", "spectral")
    return ghz


def tool(name, *arguments, cwd):
    return subprocess.run([sys.executable, ROOT / "tools" / name, "--ghz", PROGRAM, *arguments],
                          cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True)


@pytest.fixture
def plot(monkeypatch, capsys):
    """ghz-plot in this process, which saves starting Matplotlib. Gives its status and stderr."""
    def run(arguments, cwd):
        monkeypatch.chdir(cwd)
        monkeypatch.setattr("sys.argv", ["ghz-plot", *arguments.split()])
        try:
            return plot_command.main() or 0, capsys.readouterr().err
        except SystemExit as end:
            return end.code, capsys.readouterr().err
    return run


def shows_data(path):
    red, _, blue, _ = imread(path).T
    return (abs(red - blue) > 0.3).mean() > 1e-4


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
        file.attrs["format_version"] = 99
    with pytest.raises(ArchiveError, match="has format 99"):
        Archive(path)


def test_the_reader_says_why_an_orbit_failed(ghz):
    ghz("run", "--r0", "3.0000001,8", "--lmax", LMAX, status=1)
    with Archive(ghz.directory / "ghz.h5") as archive:
        table = archive.table()
        assert list(table["lmax"]) == [-1, LMAX] and np.isnan(table["huu_ghz"][0])
        assert archive.orbit(8).value("huu_ghz") == table["huu_ghz"][1]
        with pytest.raises(ArchiveError, match="failed: .*light ring"):
            archive.orbit(3.0000001)


def test_radii_come_back_sorted_and_failures_are_archive_errors(orbit):
    h = sample(orbit, ["residual_nn"], [20, 3, 20])["residual_nn"]
    assert list(h.r) == [3, 20] and h.d2.shape == (len(orbit["modes/z_horizon"]), 2)
    for mistake in (lambda: sample(orbit, ["hurts"], 5), lambda: h.mode(LMAX + 1, 0)):
        with pytest.raises(ArchiveError):
            mistake()


def test_barack_lousto_sago_modes_take_their_sign_from_m(made, orbit, tmp_path):
    names = [f"residual_{index}" for index in range(1, 11)]
    asked = ["sample", "ghz.h5", "--r0", 10, "--r", 9, "--field"]
    made(*asked, ",".join(names), "--output", tmp_path / "modes.h5")
    printed = complex(*made.json(*asked, "residual_8", "--l", 3, "--m", -2)["value"][0])
    assert printed == pytest.approx(1.374 + 0.370j, abs=1e-3)
    for fields in (sample(orbit, names, 9), read_samples(tmp_path / "modes.h5")):
        assert fields["residual_8"].mode(3, -2) == printed
        for field in fields.values():  # the modes of a real field, in either parity
            assert field.mode(3, -2) == field.mode(3, 2).conj()
            assert field.mode(2, -1) == -field.mode(2, 1).conj()


def test_a_spinning_orbit_s_modes_are_found(spinning):
    shown, = spinning.json("show", "ghz.h5", "--spin", 0.9, "--modes")["orbits"]
    with Archive(spinning.directory / "ghz.h5") as archive:
        orbit = archive.orbit(10, spin=0.9)
    for mode in shown["modes"]:
        assert orbit.mode("modes/z_horizon", mode["l"], mode["m"]) == complex(*mode["z_horizon"])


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
    ("psi0 ghz.h5 --r0 10 --output ghz.h5", "must end in"), ("psi4 ghz.h5", "psi0"),
    ("mode plain.h5", "needs --field"), ("psi0 plain.h5 --gauge bondi", "takes no --gauge"),
    ("slice plain.h5 --field hurts", "no field"), ("psi0 ghz.h5 --r0 10 --spin 0.5", "spin = 0.0"),
    ("mode plain.h5 --field hertz --range 9 3", "smaller first")])
def test_the_tool_refuses_in_one_line(made, plot, arguments, words):
    status, said = plot(arguments, made.directory)
    assert status == 2 and words in said and said.count("\n") == 1
    assert sorted(path.name for path in made.directory.iterdir()) == ["ghz.h5", "plain.h5"]


@pytest.mark.parametrize("figure", [
    "mode --field total_nn --gauge bondi --range 3 1e4 --log",
    *(pytest.param(name, marks=only_in_ci) for name in ["slice --field psi4_retarded", *FIGURES])])
def test_the_tool_draws_a_spinning_orbit(spinning, plot, tmp_path, figure):
    arguments = f"{figure} ghz.h5 --output {tmp_path}/figure.png"
    assert "spin = 0.0, 0.9" in plot(arguments, spinning.directory)[1]
    assert plot(f"{arguments} --spin 0.9", spinning.directory) == (0, "")
    assert shows_data(tmp_path / "figure.png")


def test_the_paper_has_its_table_and_every_figure(tmp_path):
    done = tool("paper.py", "--lmax", "10", "--output", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert {path.name for path in tmp_path.iterdir()} == {
        "table.md", *(f"{name}.png" for name in FIGURES)}
    for name in FIGURES:
        assert shows_data(tmp_path / f"{name}.png"), name
    rows = np.loadtxt(tmp_path / "table.md", delimiter="|", skiprows=2, usecols=(1, 2, 4))
    # The table of arXiv:2403.12634, as far as lmax = 10 reaches.
    published = {8: -0.2809995, 9: -0.2439048, 10: -0.2160628, 12: -0.1765575, 50: -0.0404192}
    assert rows == pytest.approx(np.array([[r0, h, h] for r0, h in published.items()]), rel=1e-3)
