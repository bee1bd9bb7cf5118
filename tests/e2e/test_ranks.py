"""An archive is the same, byte for byte, on any number of ranks; and every rank works."""
import pytest
from conftest import only_in_ci
from sweeps import assert_resumes, contents, event_counts, fault, files, in_ci, run, unbroken


@pytest.mark.parametrize("radii, options", [
    ("10", ("--lmax", 12, "--integrator", "cvode")),  # its puncture is spread and sliced
    ("6:45:1", ()),
    ("6,10,100", ("--accuracy", "1e-9", "--lmax", 40)),  # orbits are planned again
    ("7", ("--spin", "-0.3,0,0.9")),
    *in_ci(("6", ("--spin", 0.9, "--lmax", 8, "--integrator", "cvode")),
           ("8,20", ("--spin", 0.5, "--accuracy", "1e-6", "--lmax", 30)),
           ("7,9,30", ("--order", 4, "--weyl", "effective-source", "--window", "smooth")),
           ("6:45:3", ("--scheme", "no-string", "--fields", "none"))),
])
def test_one_two_and_five_ranks_write_the_same_bytes(ghz, radii, options):
    expected = unbroken(ghz, radii, *options)
    for ranks in (2, 5):
        run(ghz, radii, *options, "--overwrite", ranks=ranks)
        assert contents(ghz) == expected
        assert files(ghz) == ["ghz.h5"]


@only_in_ci
def test_a_master_that_only_directs_writes_the_same_bytes(ghz):
    """So many ranks also share one journal's file, which fewer must then be able to read."""
    run(ghz, "6:45:2", "--writers", 17, ranks=17)
    assert contents(ghz) == unbroken(ghz, "6:45:2")
    run(ghz, "6:45:2", "--overwrite", ranks=17, env=fault("draft is full"), status=1)
    assert len(list(ghz.directory.glob("*.checkpoint/journal-*"))) == 1
    assert_resumes(ghz, "6:45:2", 0, ranks=3)


@pytest.mark.parametrize("more", [("--writers", 2, "--stripes", 4, "--stripe-size", 1048576),
                                  *in_ci((("--writers", 1),))])
def test_hints_change_no_byte(ghz, more):
    run(ghz, "6:45:1", *more, ranks=3)
    assert contents(ghz) == unbroken(ghz, "6:45:1")


def test_an_archive_of_many_rounds_is_the_same(ghz):
    run(ghz, "8:12:1", "--lmax", 40, ranks=2)
    assert len(contents(ghz)) > 2 * 2 * (4 << 20)
    assert contents(ghz) == unbroken(ghz, "8:12:1", "--lmax", 40)


def test_both_ranks_share_every_stage_of_one_orbit(ghz):
    counts = event_counts(ghz, "10", "--lmax", 20, ranks=2)
    for event in ("Quadrature", "Teukolsky", "Hertz", "Corrector", "Journal", "Archive"):
        assert len(counts[event]) == 2 and min(counts[event]) > 0, event
    assert sum(counts["Quadrature"]) == 2  # its panels, each once
    assert sum(counts["MatQRFactor"]) > 0  # the tail fit's least squares are PETSc's


@pytest.mark.parametrize("name", ["ufs:a b.h5", *in_ci("it's \"é\" %s.h5", "x" * 200)])
def test_any_name_will_do_for_mpi_io(ghz, name):
    run(ghz, "8,9", output=name, ranks=2)
    assert files(ghz) == [name]
    assert contents(ghz, name) == unbroken(ghz, "8,9")
