"""What every end-to-end test shares: the built program, run in a directory of the test's own."""
import json
import os
import pathlib
import re
import subprocess
import sys

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("GHZ_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "ghz"
MODULES = [str(ROOT / "tools"), str(ROOT / "src" / "python")]
sys.path[:0] = MODULES
# The compiler that made the build, which then comes first in its stamp.
CC = (BUILD / "stamps" / "core").read_text().split(" -std=")[0].split()
OPEN_MPI = bool(re.search("Open MPI|OpenRTE", subprocess.getoutput("mpirun --version")))

# Lets mpirun start as root and with more ranks than cores, quickly, and on this machine only.
ENVIRONMENT = {
    **os.environ,
    "OPENBLAS_NUM_THREADS": "1",
    "HWLOC_COMPONENTS": "-gl,-opencl",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_orte_execute_quiet": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # Open MPI 5's names
    "PRTE_MCA_hwloc_default_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}

only_in_ci = pytest.mark.skipif(not os.environ.get("CI"), reason="slow; set CI=true to run it")


class Ghz:
    """Runs the program in one directory. With `ranks`, it runs under mpirun."""

    def __init__(self, directory):
        self.directory = directory

    def command(self, *arguments, ranks=None):
        launcher = ["mpirun", "-np", str(ranks)] if ranks else []
        return [*launcher, str(PROGRAM), *map(str, arguments)]

    def _settings(self, env):
        return {"cwd": self.directory, "env": {**ENVIRONMENT, **(env or {})},
                "encoding": "utf-8", "errors": "surrogateescape"}

    def __call__(self, *arguments, ranks=None, status=0, env=None, timeout=600, **more):
        """Waits for the program, and checks its exit status unless `status` is None."""
        if "input" not in more:
            more.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(self.command(*arguments, ranks=ranks), capture_output=True,
                              timeout=timeout, **self._settings(env), **more)
        if ranks:  # Open MPI 5 cannot be told to keep its notices to itself
            done.stderr = re.sub(r"(?s)-{70,}\n.*?-{70,}\n\0?", "", done.stderr)
        assert status in (None, done.returncode), f"exit {done.returncode}: {done.stderr}"
        return done

    def start(self, *arguments, ranks=None, env=None, **more):
        """Starts the program and returns its Popen."""
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return subprocess.Popen(self.command(*arguments, ranks=ranks),
                                **{**pipes, **self._settings(env), **more})

    def json(self, *arguments, **more):
        """What the program prints with --json, which must be strict JSON."""
        return json.loads(self(*arguments, "--json", **more).stdout, parse_constant=pytest.fail)

    def refuses(self, *arguments, **more):
        """Checks that the program refuses, in a few lines and once, and returns the message."""
        done = self(*arguments, status=2, **more)
        lines = done.stderr.splitlines()
        assert done.stdout == ""
        assert 1 <= len(lines) <= 4 and len(set(lines)) == len(lines), done.stderr
        return done.stderr


@pytest.fixture
def ghz(tmp_path):
    return Ghz(tmp_path)
