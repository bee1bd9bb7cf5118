"""Files of radii, through the program. tests/unit/test_input_files.c has many more kinds."""
import os
import subprocess

import pytest

from conftest import BUILD, Ghz

QUICK = ["--lmax", 4, "--scheme", "no-string", "--integrator", "spectral"]
SAMPLE = ["--field", "psi0_retarded", "--l", 2, "--m", 2]
RADII = [7, 10.25, 30]
FILES = {
    "repeats.txt": b"30\n7\n10.25\n7",
    "excel.csv": "Läufe\r\nName;r0\r\nnah;7\r\nmittel;10,25\r\nfern;30\r\n".encode("cp1252"),
    "excel unicode.txt": "id\tr₀\r\n4\t7\r\n5\t10.25\r\n6\t30\r\n".encode("utf-16"),
    "notepad.txt": "7\r\n10.25\r\n30".encode("utf-8-sig"),
    "savetxt.dat": b"# lmax r0\n4.0e+01 7.0e+00\n4.0e+01 1.025e+01\n4.0e+01 3.0e+01\n",
    "fort.10": b"   0.7000D+01   0.1025D+02   0.3000D+02\n",
    "list.m": b"(* radii *)\n{7, 41/4, 3.*^1}\n",
}


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    ghz = Ghz(tmp_path_factory.mktemp("inputs"))
    ghz("run", "--r0", 10, *QUICK)
    return ghz.directory / "ghz.h5"


def radii(ghz, *arguments, **more):
    return [orbit["r0"] for orbit in ghz.json("run", *QUICK, *arguments, **more)["orbits"]]


@pytest.mark.parametrize("name", FILES)
def test_both_options_read_the_same_radii(ghz, archive, name):
    (ghz.directory / name).write_bytes(FILES[name])
    assert radii(ghz, "--r0-file", name) == RADII
    assert ghz.json("sample", archive, *SAMPLE, "--r-file", name)["r"] == RADII


def test_every_rank_gets_what_rank_zero_reads_from_standard_input(ghz):
    assert radii(ghz, "--r0-file", "-", input="7\n10.25\n30\n", ranks=2) == RADII


@pytest.mark.parametrize("text, cause", [
    (b"7\n10,25\n", "line 2: '10,25' is ambiguous"),
    (b"a b\n7 40\n8 50\n", "line 2: 2 columns"),
    (b"\x89HDF\r\n\x1a\n\0\0", "line 2: a control character"),
    (b"7\n" * 100001, "line 100001: more than 100000"),
    (b"7\n" * 1000001, "more than 1000000 lines"),
    (b"r0\n" + b"7, " * 1500000, "line 2: longer than 4 MiB"),
], ids=["comma", "columns", "binary", "long", "longer", "wide"])
def test_a_refusal_names_the_file_the_line_and_the_cause(ghz, archive, text, cause):
    (ghz.directory / "my radii").write_bytes(text)
    assert f"my radii: {cause}" in ghz.refuses("run", "--r0-file", "my radii")
    assert f"my radii: {cause}" in ghz.refuses("sample", archive, *SAMPLE, "--r-file", "my radii")


def test_what_is_not_a_file_is_refused(ghz):
    assert "absent: No such file" in ghz.refuses("run", "--r0-file", "absent")
    assert "Is a directory" in ghz.refuses("run", "--r0-file", ".")


@pytest.mark.skipif(not os.path.exists("/usr/share/i18n/locales/de_DE"), reason="no locale sources")
def test_a_locale_with_a_decimal_comma_changes_nothing(ghz):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", ghz.directory / "de_DE"],
                   check=True)
    german = {"LOCPATH": str(ghz.directory), "LC_ALL": "de_DE"}
    assert radii(ghz, "--r0", "7,10.25,30", env=german) == RADII
    library = subprocess.check_output(BUILD / "tests" / "test_input_numbers", env=german, text=True,
                                      stderr=subprocess.STDOUT)
    assert "the decimal mark is ','" in library
