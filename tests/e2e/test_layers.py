"""The shape of the source tree."""
import re
import subprocess

from conftest import BUILD, ROOT

LAYERS = ["base", "numerics", "puncture", "spacetime", "schwarzschild", "kerr",
          "second_order", "orbit", "farm", "archive",
          "sweep", "cli"]


def includes():
    """Each (folder, file, header that it includes) of src."""
    return [(path.relative_to(ROOT / "src").parts[0], path.name, header)
            for path in sorted((ROOT / "src").rglob("*.[ch]"))
            for header in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', path.read_text(), re.M)]


def symbols(*arguments):
    listing = subprocess.check_output(["nm", "--defined-only", *arguments], text=True)
    return [line.split()[1:] for line in listing.splitlines() if len(line.split()) == 3]


def test_each_folder_uses_only_those_before_it():
    assert {folder for folder, _, _ in includes()} == set(LAYERS)
    assert [(folder, file, header) for folder, file, header in includes()
            if header.split("/")[0] in LAYERS[LAYERS.index(folder) + 1:] + [".."]] == []


def test_only_the_archive_knows_hdf5():
    """The program only starts it."""
    assert [(folder, file, header) for folder, file, header in includes()
            if re.match("hdf5|H5", header) and folder != "archive"] == [
                ("cli", "main.c", "H5public.h")]


def test_the_physics_does_not_know_mpi():
    users = {folder for folder, _, header in includes()
             if header in ("mpi.h", "ghz/sweep.h") or header.startswith("petsc")}
    assert users and users <= set(LAYERS[LAYERS.index("farm"):])


def test_the_program_is_a_client_of_the_public_api():
    assert {header.split("/")[0] for folder, _, header in includes()
            if folder == "cli"} & set(LAYERS) == {"cli", "base"}


def test_the_shared_library_exports_the_public_api_and_no_more():
    headers = "".join(path.read_text() for path in (ROOT / "include" / "ghz").glob("*.h"))
    declared = set(re.findall(r"^GHZ_API [^(]*?(ghz_\w+)\(", headers, re.M))
    assert {name for _, name in symbols("-D", BUILD / "lib" / "libghz.so")} == declared


def test_the_static_library_keeps_to_its_prefix_and_has_no_variables():
    library = BUILD / "lib" / "libghz.a"
    assert [name for _, name in symbols("-g", library)
            if not name.startswith(("ghz_", "__")) and "." not in name] == []
    table = subprocess.check_output(["objdump", "-t", library], text=True)
    assert re.findall(r" O \.t?(?:data|bss)(?:\.rel|\.rel\.local)?\s.*", table) == []


def test_the_library_neither_prints_nor_exits():
    used = subprocess.check_output(["nm", "-u", BUILD / "lib" / "libghz.a"], text=True).split()
    assert not set(used) & {"stdout", "stderr", "printf", "puts", "putchar", "perror", "exit",
                            "_exit", "abort", "__assert_fail", "MPI_Abort"}
