"""The radii that go with a spin, from -0.999 to 0.999. It is negative for a retrograde orbit."""
import math
from typing import Optional, Union

from .errors import InputError
from .library import call, option, options_of, real

Radius = Union[float, str, None]


def checked_spin(spin: object) -> float:
    with options_of({"spin": spin}) as options:
        return float(option(options, "spin"))


def horizon(spin: float = 0) -> float:
    """The radius of the outer horizon."""
    return float(call("horizon", checked_spin(spin)))


def light_ring(spin: float = 0) -> float:
    """The radius of the circular orbit of light. A particle orbits outside it."""
    return float(call("light_ring", checked_spin(spin)))


def isco(spin: float = 0) -> float:
    """The radius of the innermost stable circular orbit."""
    return float(call("isco", checked_spin(spin)))


def radius_of(r0: Radius, omega: Optional[float], spin: float, or_nan: bool = False) -> float:
    """The radius of the orbit that is given by r0, by r0 = "isco", or by its frequency."""
    if (r0 is None) == (omega is None):
        raise InputError("give the orbit by one of r0 and omega")
    if isinstance(r0, str):
        try:
            return isco(spin) if r0.lower() == "isco" else float(r0)
        except ValueError:
            raise InputError(f"r0 must be a number or 'isco', not {r0!r:.60}") from None
    if omega is None:
        return real(r0, "r0")
    radius = float(call("radius_of_frequency", spin, real(omega, "omega")))
    if math.isnan(radius) and not or_nan:
        most = call("frequency", spin, light_ring(spin))
        raise InputError(f"omega = {omega} is out of range: at spin {spin:g}, orbits need "
                         f"0 < omega < {most:.6g}, the light ring's")
    return radius
