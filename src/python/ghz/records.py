"""An orbit of the library to and from named arrays, for archives and for pickling."""
import math
from ctypes import byref, c_void_p
from typing import Mapping, Sequence

import numpy as np

from . import library
from .errors import InputError
from .library import Array, NamedArray, call


def shape_of(orbit: c_void_p) -> list[int]:
    shape = np.zeros(4, np.intc)
    call("orbit_shape", orbit, shape)
    return list(map(int, shape))


def array_of(orbit: c_void_p, name: str) -> Array:
    form = NamedArray(library.text(name, "a dataset's name"))
    call("orbit_array", orbit, byref(form))
    array = np.empty((form.rows, form.width) if form.width > 1 else form.rows,
                     complex if form.is_complex else float)
    form.data = array.ctypes.data
    call("orbit_array", orbit, byref(form))
    return array


def assemble(options: Mapping[str, object], shape: Sequence[int], arrays: Mapping[str, Array],
             orbit: c_void_p) -> None:
    """A shape of format 1 lacks its last number."""
    if len(shape) not in (3, 4):
        raise InputError(f"an orbit's shape has 4 numbers, not {len(shape)}")
    sizes = np.array([*(library.whole(size, "a size") for size in shape), 0], np.intc)
    kept = {name: np.ascontiguousarray(array, complex if array.dtype.kind == "c" else float)
            for name, array in arrays.items() if array.dtype.kind in "iufc"}
    forms = (NamedArray * len(kept))()
    for i, (name, array) in enumerate(kept.items()):
        forms[i] = NamedArray(library.text(name, "a dataset's name"), len(array),
                              math.prod(array.shape[1:]), array.dtype == complex, array.ctypes.data)
    with library.options_of(options) as handle:
        call("orbit_assemble", handle, sizes, len(forms), forms, byref(orbit))
