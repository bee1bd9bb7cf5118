"""pip, in a fresh venv outside the checkout, with no network."""
import shutil
import subprocess
import sys

import pytest

from conftest import BUILD, ENVIRONMENT, ROOT, only_in_ci

OWN = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "BUILD", "GHZ_BUILD", "WERROR", "PYTHONPATH")
FRESH = {**{name: value for name, value in ENVIRONMENT.items() if name not in OWN},
         "PIP_NO_INDEX": "1", "PIP_NO_CACHE_DIR": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
FIXTURE = ROOT / "tests/fixtures/format-1.h5"
USE = f"""
import ghz, sys
assert ghz.library.load()._name.startswith(sys.prefix)
assert abs(ghz.compute(10, lmax=12).value("huu_ghz") + 0.21606289) < 1e-6  # Dolan et al. 2015
assert next(iter(ghz.open({str(FIXTURE)!r}))).sample("hertz", 9).mode(2, 2) != 0"""
needs_git = pytest.mark.skipif(not ((ROOT / ".git").exists() and shutil.which("git")),
                               reason="needs git, and a checkout")


@pytest.fixture
def call(tmp_path):
    """Runs a program of a new venv, which sees the system's NumPy and pip."""
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "--without-pip",
                    tmp_path / "my venv"], check=True)

    def run(program, *arguments, succeeds=True, cwd=tmp_path, **env):
        done = subprocess.run([tmp_path / "my venv/bin" / program, *arguments], cwd=cwd, text=True,
                              env={**FRESH, **env}, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout
    return run


def test_a_wheel_installs_and_works(call, tmp_path):
    """It takes the tests' own library, whatever flags that was made with."""
    call("python", "-m", "pip", "wheel", "--no-build-isolation", "--no-deps", ROOT,
         GHZ_BUILD=str(BUILD), MAKEFLAGS="--just-print")
    wheel, = tmp_path.glob("ghz-*-py3-none-linux*.whl")
    call("python", "-m", "pip", "install", "--no-compile", wheel)
    call("python", "-c", USE)


@pytest.mark.parametrize("env, words", [
    ({"LAPACK_LIBS": "-labsent"}, "LAPACK"),
    pytest.param({"CC": "absent"}, "compiler", marks=only_in_ci),
    pytest.param({"PATH": ""}, "GNU make", marks=only_in_ci)])
def test_what_is_missing_is_named(call, env, words):
    said = call("python", "-m", "pip", "install", "--no-build-isolation", ROOT, succeeds=False,
                **env)
    assert words in said and "Traceback" not in said and "PETSc" not in said


@only_in_ci
@pytest.mark.parametrize("source", ["sdist", pytest.param("git", marks=needs_git)])
def test_the_source_installs_without_pkg_config(call, tmp_path, source):
    """Without pkg-config there is no MPI, PETSc or HDF5 to be found."""
    if source == "sdist":
        call("python", "-c", f"import wheel_backend; wheel_backend.build_sdist({str(tmp_path)!r})",
             cwd=ROOT / "tools")
    place, = tmp_path.glob("*.tar.gz") if source == "sdist" else [f"git+{ROOT.as_uri()}"]
    isolation = ["--no-build-isolation"] * (sys.version_info < (3, 11))  # which needs tomli
    call("python", "-m", "pip", "install", *isolation, place, PKG_CONFIG="absent", OPT="-O0")
    call("python", "-c", USE)
    assert "slice" in call("ghz-plot", "--help")
