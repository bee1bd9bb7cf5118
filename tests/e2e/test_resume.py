"""A sweep that is stopped or killed resumes to the unbroken run's bytes, and repeats nothing."""
import contextlib
import os
import random
import shlex
import signal
import subprocess
import time

import h5py
import pytest
from conftest import ENVIRONMENT, OPEN_MPI
from sweeps import (PROMPT, SMALL, assert_resumes, committed, contents, event_counts, fault, files,
                    flip_bit, in_ci, rank_ids, run, stop_after, unbroken, wait_until)

RADII, ORBITS = "6:15:1", 10
LONG_RADII, LONG_ORBITS = "6:25.5:0.5", 40


def start_long_sweep(ghz, ranks):
    process = ghz.start("run", "--r0", LONG_RADII, *SMALL, ranks=ranks, env=PROMPT)
    wait_until((ghz.directory / "ghz.h5.checkpoint").exists, process)
    return process


def kill_a_rank(ghz, chance):
    """Moments are drawn by the sweep's progress, so that they spread over it on any machine."""
    process = start_long_sweep(ghz, ranks=2)
    victim = chance.choice(rank_ids(process))
    orbits = min(chance.randrange(LONG_ORBITS * 3 // 2), LONG_ORBITS)
    wait_until(lambda: committed(ghz) >= orbits, process)
    time.sleep(chance.uniform(0, 0.002 if orbits < LONG_ORBITS else 0.06))  # or in the archive
    with contextlib.suppress(ProcessLookupError):
        os.kill(victim, signal.SIGKILL)
    process.communicate(timeout=60)
    return process.returncode != 0


@pytest.mark.parametrize("times", [5, *in_ci(20)])
def test_killed_at_random_moments(ghz, times):
    archive, chance, kept = ghz.directory / "ghz.h5", random.Random(times), []
    expected = unbroken(ghz, LONG_RADII)
    while len(kept) < times:
        if kill_a_rank(ghz, chance):
            assert not archive.exists() or contents(ghz) == expected
            kept.append(LONG_ORBITS if archive.exists() else committed(ghz))
            assert_resumes(ghz, LONG_RADII, LONG_ORBITS - kept[-1],
                           ranks=chance.choice([None, None, None, 2, 3]))
        archive.unlink()
    assert len(set(kept)) > times / 4  # orbits were kept as they finished


@pytest.mark.parametrize("kind, after, redone", [
    ("killed at sync", 0, ORBITS),  # of the manifest
    ("killed at commit", 4, ORBITS - 4),
    ("killed at sync", 1, 0),  # of the archive
    ("killed at removal", 3, 0),
    *in_ci(*(("killed at removal", after, 0) for after in (2, 4, 5, 6))),
])
def test_killed_at_each_delicate_step(ghz, kind, after, redone):
    run(ghz, RADII, env=fault(kind, after), status=-signal.SIGKILL)
    assert_resumes(ghz, RADII, redone)


def test_resumes_at_once_after_mpirun_is_killed(ghz):
    process = start_long_sweep(ghz, ranks=2)
    process.kill()  # its ranks linger
    run(ghz, LONG_RADII, "--resume")
    process.communicate(timeout=60)
    assert contents(ghz) == unbroken(ghz, LONG_RADII)


@pytest.mark.parametrize("ranks, number, to_worker", [
    (None, signal.SIGTERM, False), (2, signal.SIGUSR1, False), (3, signal.SIGTERM, True)])
def test_a_signal_stops_it_and_the_printed_command_finishes_it(ghz, ranks, number, to_worker):
    slow = ("--integrator", "cvode", "--lmax", 10)
    process = ghz.start("run", "--r0", "6:45:1", *SMALL, *slow, ranks=ranks, env=PROMPT)
    wait_until(lambda: committed(ghz) > 0, process)
    os.kill(rank_ids(process)[-1] if to_worker else process.pid, number)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 75 or (to_worker and not OPEN_MPI)  # Hydra reports 0
    assert files(ghz) == ["ghz.h5.checkpoint"]
    assert f"{committed(ghz)} of 40 orbits" in errors
    command = next(line for line in errors.splitlines() if line.startswith("  "))
    subprocess.run(shlex.split(command), cwd=ghz.directory, env=ENVIRONMENT, check=True,
                   capture_output=True, timeout=60)
    assert contents(ghz) == unbroken(ghz, "6:45:1", *slow)


def test_max_time_stops_it(ghz):
    run(ghz, RADII, "--max-time", "0.001", ranks=2, status=75)
    assert "ghz.h5" not in files(ghz)
    assert_resumes(ghz, RADII, ORBITS)


def test_with_nothing_to_resume_it_starts_and_with_nothing_to_add_it_rests(ghz):
    assert_resumes(ghz, RADII, ORBITS)
    before = (ghz.directory / "ghz.h5").stat()
    assert_resumes(ghz, RADII, 0, "7,8", ranks=2)
    assert (ghz.directory / "ghz.h5").stat().st_ino == before.st_ino


def test_radii_are_added_to_a_finished_archive(ghz):
    run(ghz, "6:15:2")
    old = contents(ghz)
    stop_after(ghz, 2, "7:15:2", "--resume")
    assert contents(ghz) == old
    assert_resumes(ghz, RADII, 3, "6,7,9,11,13,15", ranks=3)


def test_spins_are_added_and_resumed(ghz):
    run(ghz, "7,9")
    stop_after(ghz, 1, "7,9", "--spin", "-0.5,0.9", "--resume")
    counts = event_counts(ghz, "7,9", "--spin", "0.9,-0,-0.5", "--resume", ranks=2)
    assert sum(counts["TailFit"]) == 3
    assert contents(ghz) == unbroken(ghz, "7,9", "--spin", "-0.5,0,0.9")


def test_what_a_user_added_is_kept(ghz):
    run(ghz, "8")
    with h5py.File(ghz.directory / "ghz.h5", "r+", libver="latest") as file:
        file.attrs["author"] = "É"
        file["orbits/r0"].attrs["units"] = ["M", "km"]
        file["parameters"].attrs["queue"] = 3
        file["orbits/mine"] = [1.5]
        file["shortcut"] = h5py.SoftLink("/orbits/r0")
        file.create_dataset("work/big", data=range(99999), compression="gzip", maxshape=(None,))
        file["work"].attrs["description"] = "mine"
        file["work/big"].attrs.update({f"note {i}": "text" for i in range(20)})
        file["work/loop"] = file["work"]
    run(ghz, "9", "--resume", ranks=2)
    ghz("merge", "twice.h5", "ghz.h5", "ghz.h5")
    for name in ("ghz.h5", "twice.h5"):
        with h5py.File(ghz.directory / name) as file:
            assert file.attrs["author"] == "É" and file["parameters"].attrs["queue"] == 3
            assert list(file["orbits/r0"].attrs["units"]) == ["M", "km"]
            assert list(file["orbits/mine"]) == [1.5] and list(file["shortcut"]) == [8, 9]
            assert file["work/big"][-1] == 99998 and file["work"].attrs["description"] == "mine"
            assert list(file["work/loop/big"].attrs.values()) == ["text"] * 20
            assert ("work.2" in file) == ("author.2" in file.attrs) == (name == "twice.h5")
    assert len(ghz.json("show", "twice.h5")["orbits"]) == 2


@pytest.mark.parametrize("is_finished", [False, True])
def test_changed_parameters_are_refused_by_name(ghz, is_finished):
    run(ghz, RADII) if is_finished else stop_after(ghz, 3, RADII)
    message = ghz.refuses("run", "--r0", RADII, *SMALL, "--resume", "--lmax", 7, "--half-width", 1,
                          ranks=2, env=PROMPT)
    assert "--lmax 6, not 7" in message and "--half-width unset, not 1" in message
    assert "--order" not in message
    assert_resumes(ghz, RADII, 0 if is_finished else ORBITS - 3)


def test_a_checkpoint_is_refused_unless_resumed_or_overwritten(ghz):
    stop_after(ghz, 3, RADII)
    assert "--resume" in ghz.refuses("run", "--r0", RADII, *SMALL)
    assert "unfinished" in ghz.refuses("show", "ghz.h5")
    assert committed(ghz) == 3
    run(ghz, "20", "--overwrite", "--order", 1)
    assert contents(ghz) == unbroken(ghz, "20", "--order", 1)


def test_a_stopped_overwrite_spares_the_old_archive_and_then_replaces_it(ghz):
    run(ghz, "20", "--order", 1)
    old = contents(ghz)
    stop_after(ghz, 3, RADII, "--overwrite")
    assert contents(ghz) == old
    assert_resumes(ghz, RADII, ORBITS - 3)


@pytest.mark.parametrize("name, damage, lost", [
    ("journal-1-0", lambda path: flip_bit(path, 100), 1),
    ("journal-1-0", os.unlink, 4),
    ("commits", lambda path: os.truncate(path, path.stat().st_size - 7), 1),
    *in_ci(("journal-1-0", lambda path: os.truncate(path, path.stat().st_size - 1), 1),
           ("journal-1-0", lambda path: path.write_bytes(bytes(path.stat().st_size)), 4),
           ("commits", lambda path: flip_bit(path, 3), 1)),
])
def test_what_a_dead_node_lost_is_computed_again(ghz, name, damage, lost):
    stop_after(ghz, 4, RADII)
    damage(ghz.directory / "ghz.h5.checkpoint" / name)
    stop_after(ghz, 1, RADII, "--resume")
    assert_resumes(ghz, RADII, ORBITS - 5 + lost)
