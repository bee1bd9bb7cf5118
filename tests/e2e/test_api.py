"""The library from a user's program: the scenes of client.c, and the two examples."""
import shlex
import subprocess
import sys

import numpy as np
import pytest

from conftest import BUILD, ENVIRONMENT, ROOT, Ghz, only_in_ci
from ghz_archive import Archive

RELEASE = "0a5a75c"  # version 1.0.0


def build(source, directory, *first):
    """Compiles as the Makefile does, and links the shared library."""
    info = subprocess.check_output(["make", "--silent", "info"], cwd=ROOT, text=True)
    flags = {name: words for name, *words in map(shlex.split, info.splitlines())}
    subprocess.run([flags["compile"][0], *first, *flags["compile"][1:], "-pthread", "-c", source,
                    "-o", directory / "client.o"], cwd=ROOT, check=True)
    subprocess.run([flags["link"][0], "-pthread", directory / "client.o", BUILD / "lib/libghz.so",
                    f"-Wl,-rpath,{BUILD}/lib", *flags["link"][1:], "-o", directory / "client"],
                   check=True)
    return directory / "client"


def output_of(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return build(ROOT / "tests/e2e/client.c", tmp_path_factory.mktemp("client"))


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("expected"))
    ghz("run", "--r0", "8,10,12", "--lmax", 8)
    with Archive(ghz.directory / "ghz.h5") as archive:
        return [archive.orbit(r0) for r0 in archive.radii]


@pytest.mark.parametrize("scene, ranks, archives", [
    ("without_mpi", 0, ["a.h5"]), ("on_two_communicators", 3, ["a.h5", "b.h5"]),
    ("within_petsc", 2, ["a.h5", "b.h5"]), ("on_threads", 0, []), ("one_mode", 0, []),
    ("with_spins", 0, []), ("with_a_sampler", 0, []), ("through_arrays", 0, []),
    ("with_bad_arguments", 0, [])])
def test_a_client(client, expected, tmp_path, scene, ranks, archives):
    launcher = ["mpirun", "-np", str(ranks)] if ranks else []
    assert output_of(*launcher, client, scene, cwd=tmp_path) == ""
    assert sorted(path.name for path in tmp_path.iterdir()) == archives
    for name in archives:
        with Archive(tmp_path / name) as archive:
            for orbit in expected:
                got = archive.orbit(orbit.r0)
                for dataset in ("l_modes/ghz", "modes/z_infinity", "fields/hertz"):
                    assert np.array_equal(got[dataset], orbit[dataset])


@pytest.mark.parametrize("headers", ["its own", pytest.param("today's", marks=only_in_ci)])
def test_a_program_written_for_the_first_release_still_runs(tmp_path, headers):
    """Its client is compiled with either headers, and linked to today's library."""
    files = subprocess.run(f"git archive {RELEASE} include tests/e2e/client.c", shell=True,
                           cwd=ROOT, capture_output=True)
    if files.returncode:
        pytest.skip("needs git, and the history")
    subprocess.run(["tar", "-x", "-C", tmp_path], input=files.stdout, check=True)
    root = tmp_path if headers == "its own" else ROOT
    client = build(tmp_path / "tests/e2e/client.c", tmp_path, f"-I{root}/include")
    for scene in ("one_mode", "with_bad_arguments", "without_mpi"):
        assert output_of(client, scene, cwd=tmp_path) == ""


def test_the_examples_agree_with_each_other_and_with_the_manual(ghz, tmp_path):
    in_c = output_of(build(ROOT / "docs/examples/orbit.c", tmp_path), cwd=tmp_path)
    script = ROOT / "docs/examples/read.py"
    for line in script.read_text().splitlines():
        if line.startswith("    ghz "):
            ghz(*line.split()[1:])
    in_python = output_of(sys.executable, script, cwd=tmp_path)
    assert "h_uu = -0.2160628910" in in_c  # Dolan et al. 2015, Phys. Rev. D 91, 023009
    assert "r0 = 10: h_uu = -0.2160628910" in in_python

    def modes(text):
        return [complex("".join(line.split()[-2:]).replace("i", "j"))
                for line in text.splitlines() if line.lstrip().startswith("h^R_nn, l")]
    assert len(modes(in_c)) == 3
    assert modes(in_python) == pytest.approx(modes(in_c), abs=2e-10)
    assert modes((ROOT / "docs/api.md").read_text()) == pytest.approx(modes(in_c), abs=2e-10)
