"""ghz sample --output: the same file on any ranks, in flat memory, and no draft left behind."""
import os
import pty
import re
import signal
import subprocess
import time

import h5py
import numpy as np
import pytest

from conftest import CC, Ghz
from sweeps import fault


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("export"))
    ghz("run", "--r0", 10, "--lmax", 12, "--integrator", "spectral")
    return ghz.directory / "ghz.h5"


@pytest.mark.parametrize("fields, radii, more", [
    ("residual_nn,psi4_retarded", "30:3:-0.05,9,9", ["--gauge", "bondi"]),
    ("total_nn", "9,30", ["--derivative", "r0"]),
    ("quadratic_nn,hertz", "20:20.4:0.01,5,9.5,20", [])], ids=["linear", "derived", "quadratic"])
def test_the_file_is_as_printed_on_any_number_of_ranks(ghz, archive, fields, radii, more):
    line = ["sample", archive, "--r", radii, *more, "--field"]
    ghz(*line, fields, "--lmax", 3, "--output", "one.h5")
    ghz(*line, fields, "--lmax", 3, "--output", "ufs:a b.h5", ranks=3)
    assert (ghz.directory / "one.h5").read_bytes() == (ghz.directory / "ufs:a b.h5").read_bytes()
    field = fields.split(",")[0]
    printed = ghz.json(*line, field, "--l", 3, "--m", 2)
    with h5py.File(ghz.directory / "one.h5") as file:
        assert (file["l"][-2], file["m"][-2], list(file["r"])) == (3, 2, printed["r"])
        for part in "value", "d1", "d2":
            assert np.array_equal(file[field][part][-2], np.array(printed[part]) @ [1, 1j])
        assert ("truncation" in file[field]) == ("truncation" in printed) == ("quad" in field)
        assert "quad" not in field or list(file[field]["truncation"]) == printed["truncation"]
        how = {"--gauge": "shadowless", "--derivative": "none", **dict([more] if more else [])}
        assert [file.attrs[name[2:]].decode() for name in how] == list(how.values())
        assert [file.attrs[name] for name in ("r0", "spin")] == [10, 0]


def test_ten_times_the_radii_need_no_more_memory(ghz, archive):
    def peak(radii):
        with ghz.start("sample", archive, "--field", "residual", "--r", radii, "--output", "m.h5",
                       "--overwrite", env={"ASAN_OPTIONS": "quarantine_size_mb=0"}) as process:
            _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        return usage.ru_maxrss
    assert peak("3:27.99:0.01") < 1.1 * peak("3:27.9:0.1")


@pytest.mark.parametrize("ranks, number", [
    (None, signal.SIGTERM), (None, signal.SIGINT), (2, signal.SIGTERM)])
def test_a_signal_leaves_no_draft(ghz, archive, ranks, number):
    """mpirun waits a second before it passes the signal on. Radii that hop about outlast that."""
    with ghz.start("sample", archive, "--field", "quadratic_nn", "--r", "9,11,9.9," * 5000 + "12",
                   "--keep-order", "--output", "m.h5", ranks=ranks) as process:
        while not list(ghz.directory.iterdir()):
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(number)
        process.communicate(timeout=60)
    assert list(ghz.directory.iterdir()) == [] and (ranks or process.returncode == -number)


@pytest.mark.parametrize("line", ["merge m.h5 {}", "sample {} --field hertz --r 5 --output m.h5"])
def test_nor_does_one_at_the_last_moment(ghz, archive, line):
    source = "#include <signal.h>\nint fsync(int file) { return raise(SIGTERM); }"
    library = archive.with_name("late.so")
    subprocess.run([*CC, "-shared", "-fPIC", "-xc", "-", "-o", library], input=source.encode(),
                   check=True)
    ghz(*line.format(archive).split(), env={"LD_PRELOAD": str(library)}, status=-signal.SIGTERM)
    assert list(ghz.directory.iterdir()) == []


@pytest.mark.parametrize("kind, ranks", [
    ("draft is full", None), ("field write fails", 2), ("sync fails", None)])
def test_a_failed_write_ends_every_rank_and_keeps_the_old_file(ghz, archive, kind, ranks):
    (ghz.directory / "m.h5").write_text("mine")
    done = ghz("sample", archive, "--field", "hertz", "--r", "3:1000:1", "--output", "m.h5",
               "--overwrite", ranks=ranks, env=fault(kind), status=1)
    assert done.stderr.count("cannot write m.h5") == 1
    assert [path.read_text() for path in ghz.directory.iterdir()] == ["mine"]


def test_the_ranks_refuse_together(ghz, archive):
    (ghz.directory / "m.h5").write_text("mine")
    line = ["sample", archive, "--field", "hertz", "--r-file", "-", "--output", "m.h5"]
    at_once = {"OMPI_MCA_odls_base_sigkill_timeout": "0"}
    assert "m.h5 exists" in ghz.refuses(*line, input="5\n", ranks=2, env=at_once)
    assert (ghz.directory / "m.h5").read_text() == "mine"


def test_a_terminal_shows_the_progress(ghz, archive):
    terminal, device = pty.openpty()
    with ghz.start("sample", archive, "--field", "hertz", "--r", "3:62.9:0.1", "--output", "m.h5",
                   stderr=device, env={"TERM": "xterm"}) as process:
        assert process.wait(timeout=60) == 0
    assert re.match(rb"\r\[#+\.+\] 33%, .* left", os.read(terminal, 4096))
    os.close(device)
    os.close(terminal)
