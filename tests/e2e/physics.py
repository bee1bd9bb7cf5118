"""What the tests of the physics share: runs that are made once, and the values to compare with."""
import collections
import decimal
import functools
import pathlib
import tempfile

import h5py
import numpy as np
import pytest

from conftest import ROOT, Ghz

SCRATCH = tempfile.TemporaryDirectory(prefix="ghz-physics-")
COMPONENTS = "ll ln lm lb nn nm nb mm mb bb".split()
both_integrators = pytest.mark.parametrize("integrator", ["cvode", "spectral"])


def read_reference():
    """values[quantity][r0], and likewise one unit in the last digit of each."""
    values, units = collections.defaultdict(dict), collections.defaultdict(dict)
    for line in (ROOT / "tests" / "data" / "reference.txt").read_text().splitlines():
        if not line or line.startswith("#"):
            continue
        name, r0, text = line.split()
        if text.endswith("j"):
            values[name][float(r0)] = complex(text)
            continue
        values[name][float(r0)] = float(text)
        units[name][float(r0)] = 10.0**decimal.Decimal(text).as_tuple().exponent
    for table in values, units:
        table["huu_ghz"] = table["huu_cck"] = {
            r0: 2 * delta_u * np.sqrt(1 - 3 / r0) for r0, delta_u in table["delta_u"].items()}
        table["flux_local"] = {
            r0: flux + table["flux_horizon"][r0] for r0, flux in table["flux_infinity"].items()}
    return dict(values), dict(units)


REFERENCE, LAST_DIGIT = read_reference()


def close_to(wanted, relative):
    """Without pytest's absolute tolerance, which would pass any flux of a far orbit."""
    return pytest.approx(wanted, rel=relative, abs=0)


def power_law(terms):
    """The p of L^p (a + b / L^2 + c / L^4), with L = l + 1/2, fitted to the last terms."""
    size = np.arange(len(terms))[-12:] + 0.5
    basis = np.transpose([np.log(size), size**0, (size[-1] / size)**2, (size[-1] / size)**4])
    return np.linalg.lstsq(basis, np.log(np.abs(terms[-12:])), rcond=None)[0][0]


def completion(r0):
    """g-dot_uu, which the sum of the l-modes lacks."""
    return 2 * (r0 / (r0 - 3))**1.5 * (r0 - 4) / r0**2


def tortoise(r):
    return r + 2 * np.log((r - 2) / 2)


class Run:
    """An archive. run[r0] is what `ghz run --json` printed for that orbit."""

    def __init__(self, radii, **options):
        self.ghz = Ghz(pathlib.Path(tempfile.mkdtemp(dir=SCRATCH.name)))
        self.path = self.ghz.directory / "ghz.h5"
        words = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
        worth_mpirun = len(radii) * options.get("lmax", 40)**2 > 6000
        printed = self.ghz.json("run", "--r0", ",".join(map(repr, radii)), *words,
                                ranks=2 if worth_mpirun else None)
        self.orbits = printed["orbits"]

    def __getitem__(self, r0):
        return next(orbit for orbit in self.orbits if orbit["r0"] == r0)

    def dataset(self, name):
        with h5py.File(self.path) as archive:
            return archive[name][()]

    def mode(self, field, ell, m, radii):
        """[derivative, radius]"""
        printed = self.ghz.json("sample", self.path, "--field", field, "--l", ell, "--m", m,
                                "--r", ",".join(repr(float(r)) for r in radii))
        return np.array([printed[key] for key in ("value", "d1", "d2")]) @ [1, 1j]

    def sample(self, fields, radii, *options):
        """Every mode m >= 0. A name that ends in _ stands for its ten tetrad components."""
        names = [name + ab for name in fields for ab in (COMPONENTS if name[-1] == "_" else [""])]
        self.ghz("sample", self.path, "--field", ",".join(names), "--output", "modes.h5",
                 "--overwrite", "--r", ",".join(repr(float(r)) for r in radii), *options)
        with h5py.File(self.ghz.directory / "modes.h5") as file:
            return Modes(file, names)

    def at_points(self, field, points):
        """The sum of the modes at each (t, r, theta, phi), and the estimate of its truncation."""
        options = [f"--point={','.join(repr(float(x)) for x in point)}" for point in points]
        printed = self.ghz.json("sample", self.path, "--field", field, *options)
        return (np.array(printed["value"]) @ [1, 1j],
                np.array([np.inf if x is None else x for x in printed["truncation"]]))


class Modes:
    """modes[field] is [derivative, mode, radius]; ell, m, w and r broadcast against it."""

    def __init__(self, file, names):
        self.r0, self.r = file.attrs["r0"], file["r"][()]
        self.ell, self.m = file["l"][()][:, None], file["m"][()][:, None]
        self.spin = file.attrs.get("spin", 0)
        self.omega = 1 / (self.r0**1.5 + self.spin)
        self.w = self.m * self.omega
        self.fields = {name: np.array([file[name][key][()] for key in ("value", "d1", "d2")])
                       for name in names}

    def __getitem__(self, name):
        """A name that ends in _ gives [component, derivative, mode, radius]."""
        if name[-1] == "_":
            return np.array([self.fields[name + ab] for ab in COMPONENTS])
        return self.fields[name]

    def assert_small(self, error, size, relative):
        """|error| <= relative * size in every mode and at every radius."""
        error, size = np.broadcast_arrays(abs(error), abs(size))
        ratio = np.divide(error, size, out=np.where(error == 0, 0.0, np.inf), where=size > 0)
        *_, mode, place = np.unravel_index(np.argmax(ratio), ratio.shape)
        where = f"l = {self.ell[mode, 0]}, m = {self.m[mode, 0]}, column {place} of r = {self.r}"
        assert ratio.max() <= relative, f"{ratio.max():.1e} at {where}"


run_once = functools.cache(Run)


def run(r0, **options):
    """run(10, lmax=6, half_width=1) is `ghz run --r0 10 --lmax 6 --half-width 1`, made once."""
    return run_once(tuple(sorted(map(float, np.atleast_1d(r0)))), **dict(sorted(options.items())))


def sums(r0, **options):
    """A run without fields, which is quicker."""
    return run(r0, fields="none", **options)


def near_the_light_ring():
    """The best that can be done there, as a judge where nothing is published."""
    radii = [3.05, 3.5, *REFERENCE["light_ring"]]
    return sums(radii, scheme="no-string", integrator="spectral", lmax=200)


def every_radius(integrator, lmax=40, **options):
    return sums(list(REFERENCE["delta_u"]), integrator=integrator, lmax=lmax, **options)
