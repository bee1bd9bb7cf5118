"""Orbits for the tests of sampling, computed once, in this process."""
import functools
import warnings

import ghz
from physics import COMPONENTS, Modes


@functools.cache
def _computed(r0, spin, options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ghz.AccuracyWarning)  # a low lmax is enough for modes
        return ghz.compute(r0, spin, integrator="spectral", quiet=True, **dict(options))


def in_process(r0, spin=0, **options):
    return _computed(r0, spin, tuple(sorted(options.items())))


class _File(dict):
    """As much of a file of samples as Modes reads."""


def modes_of(orbit, fields, radii, **how):
    """As Run.sample."""
    names = [name + ab for name in fields for ab in (COMPONENTS if name[-1] == "_" else [""])]
    sampled = orbit.sample(names, radii, **how)
    first = sampled[names[0]]
    file = _File({name: vars(field) for name, field in sampled.items()},
                 r=first.r, l=first.l, m=first.m)
    file.attrs = {"r0": orbit.r0, "spin": orbit.spin}
    return Modes(file, names)
