"""Plots of any field: one mode against r, or a slice of space."""
import re
from typing import Any, Optional

import numpy as np
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

from . import library
from .errors import InputError
from .fields import field_info
from .library import Array
from .orbit import Orbit
from .radii import horizon
from .sampling import grid_of

# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
PLANES = ("equatorial", "meridional")
PARTS: dict[str, Any] = {"real": np.real, "imag": np.imag, "abs": np.abs}
SCALARS = {"psi0_retarded": r"\psi_0^{\mathrm{ret}}", "psi0_residual": r"\psi_0^{R}",
           "psi0_puncture": r"\psi_0^{P}", "psi4_retarded": r"\psi_4^{\mathrm{ret}}",
           "hertz": r"\bar\Phi", "hertz_no_string": r"\bar\Phi^{\pm}",
           "hertz_shadow": r"\bar\Phi^S"}
TENSORS = {"no_string": r"\hat h^{\pm}", "hat": r"\hat h", "corrector": "x", "residual": "h^R",
           "puncture": "h^P", "total": "h", "shadow": "h^S", "source": r"8\pi T^R", "gauge": r"\xi",
           "quadratic": r"\delta^2 G"}


def symbol_of(field: str) -> str:
    """The field in TeX."""
    stem, _, indices = field.rpartition("_")
    if field in SCALARS or stem not in TENSORS:
        return SCALARS.get(field, field.replace("_", r"\_"))
    indices = re.sub("theta|phi", r"\\\g<0> ", indices.replace("b", r"\bar m "))
    return f"{TENSORS[stem]}_{{{indices}}}"


def label_of(field: str, gauge: Optional[str], derivative: Optional[str]) -> str:
    symbol = r"\partial_{r_0} " * (derivative == "r0") + symbol_of(field)
    return f"${symbol}$" + ", Bondi gauge" * (gauge == "bondi")


def orbit_title(orbit: Orbit) -> str:
    title = f"$a = {orbit.spin:.6g}M$, " * (orbit.spin != 0) + f"$r_0 = {orbit.r0:.6g}M$"
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", title)


def jumps_of(orbit: Orbit) -> list[float]:
    """The radii at which a field may jump."""
    has_tube = orbit.parameters["scheme"] == "ghz"
    return [orbit.value("rmin"), orbit.r0, orbit.value("rmax")] if has_tube else [orbit.r0]


def radii_between(edges: ArrayLike, count: int, field: str) -> Array:
    """So many radii between each edge and the next, from just past one to just before the other.
    A quadratic field has no value at r0 and is huge beside it, so its radii keep further off."""
    ends = np.asarray(edges, float)
    inside = np.geomspace(ends[:-1], ends[1:], count, axis=1)
    gap = 1e-9 if field_info(field).is_linear else 1e-2
    step = gap * np.minimum(np.diff(ends), ends[:-1])[:, None]
    return np.asarray(inside + step * np.linspace(1, -1, count)).ravel()


def radial_edges(orbit: Orbit, jumps: list[float]) -> list[float]:
    """The jumps, and a little to each side of them."""
    inner = horizon(orbit.spin)
    return [inner + min(0.5 * (orbit.r0 - inner), 0.9 * (jumps[0] - inner)), *jumps,
            max(1.4 * orbit.r0, 1.1 * jumps[-1])]


def with_gaps(r: Array, values: Array, jumps: list[float]) -> tuple[Array, Array]:
    """Ascending radii and their values, with a NaN at each jump to lift the pen. A radius on a jump
    belongs to the side from which it was sampled."""
    last = [np.nextafter(jump, 0) if jump < jumps[len(jumps) // 2] else jump
            for jump in jumps]
    breaks = [i for i in np.searchsorted(r, last, "right") if 0 < i < len(r)]
    blank = complex(np.nan, np.nan) if np.iscomplexobj(values) else np.nan
    return np.insert(r, breaks, np.nan), np.insert(values, breaks, blank)


def mark_radii(axes: Any, jumps: list[float]) -> None:
    """A dotted line at r0, and a grey band for the worldtube."""
    axes.axvline(jumps[len(jumps) // 2], color="0.5", linewidth=0.7, linestyle=":")
    if len(jumps) > 1:
        axes.axvspan(jumps[0], jumps[-1], color="0.93", zorder=0)


def new_axes(size: tuple[float, float]) -> Any:
    return library.optional("matplotlib.pyplot").figure(figsize=size, layout="constrained").gca()


def plot_mode(orbit: Orbit, field: str, l: int = 2, m: int = 2,  # noqa: E741
              r: Optional[ArrayLike] = None, *, gauge: Optional[str] = None,
              derivative: Optional[str] = None, log: bool = False, axes: Any = None) -> Any:
    """Draws the real and imaginary parts of one mode or, with `log`, its size on a logarithmic
    scale. The radii are chosen around the orbit unless given. Returns the Matplotlib axes."""
    jumps = jumps_of(orbit)
    radii = (radii_between(radial_edges(orbit, jumps), 50, field) if r is None
             else np.sort(grid_of(r)))
    mode = orbit.sample_mode(field, l, m, radii, gauge=gauge, derivative=derivative)
    x, y = with_gaps(radii, mode.value, jumps)
    axes = axes or new_axes((6, 4))
    label = label_of(field, gauge, derivative)
    if log:
        axes.semilogy(x, np.where(y == 0, np.nan, abs(y)), label=f"size of {label}")
        axes.set_xscale("log" if radii[-1] > 10 * radii[0] else "linear")
    else:
        axes.plot(x, y.real, label=f"Re {label}")
        axes.plot(x, y.imag, "--", label=f"Im {label}")
    mark_radii(axes, jumps)
    axes.set(xlabel="$r/M$", title=rf"$(\ell, m) = ({l}, {m})$, {orbit_title(orbit)}")
    if radii[0] < radii[-1]:
        axes.set_xlim(radii[0], radii[-1])
    axes.legend()
    return axes


def sample_slice(orbit: Orbit, field: str, plane: str, extent: float, t: float = 0,
                 **how: Any) -> tuple[Array, Array, Array, Array]:
    """Radii, angles from the x axis, and the field and its truncation on that polar grid, which
    fills the square of this half-width. The angles crowd towards the particle, and miss it."""
    inner, reach, jumps = horizon(orbit.spin), 1.42 * extent, jumps_of(orbit)
    if not inner < extent < np.inf:
        raise InputError(f"extent must be beyond the horizon, r = {inner:.6g}, and is {extent}")
    first = inner + 0.01 * min(jumps[0] - inner, inner)
    edges = [first, *(r for r in jumps if r < reach), reach]
    count = 36 if field_info(field).is_linear else 12
    r = radii_between(edges, count, field)
    if edges[1] > 10 * first:  # they are evenly spaced in log r, which a wide zone outgrows
        r = np.union1d(r, np.linspace(r[0], r[count - 1], count))
    if reach > 4 * edges[-2]:
        r = np.union1d(r, np.linspace(r[-count], r[-1], 5 * count))
    even = np.linspace(-1, 1, 360)
    angle = np.pi * even * (0.25 + 0.75 * abs(even))
    if plane == "equatorial":
        angle += orbit.omega * t
        theta, phi = np.array(np.pi / 2), angle
    else:
        theta, phi = np.arccos(np.sin(angle)), np.where(np.cos(angle) > 0, 0, np.pi)
    values, errors = orbit.sample_points(field, t, r[:, None], theta, phi, truncation=True, **how)
    return r, angle, values, errors


def draw_plane(axes: Any, r: Array, angle: Array, values: Array, scale: float,
               extent: float) -> Any:
    """Draws the field about the black hole, and returns what a colour bar needs."""
    mesh = axes.pcolormesh(np.outer(r, np.cos(angle)), np.outer(r, np.sin(angle)), values,
                           shading="gouraud", cmap="RdBu_r", vmin=-scale, vmax=scale,
                           rasterized=True)
    axes.add_patch(Circle((0, 0), r[0], color="k"))
    axes.set(aspect=1, xlim=(-extent, extent), ylim=(-extent, extent), xlabel="$x/M$")
    return mesh


def mark_particle(axes: Any, r0: float, angle: float = 0) -> None:
    axes.plot(r0 * np.cos(angle), r0 * np.sin(angle), "o", color="w", markeredgecolor="k",
              markeredgewidth=0.6, markersize=3.5)


def scale_of(r: Array, angle: Array, values: Array, extent: float) -> float:
    """The size that the field exceeds on 2% of the area where it is not 0."""
    area = np.outer(r * np.gradient(r), np.gradient(angle))
    counts = (values != 0) & (r[:, None] < extent)
    if not counts.any():
        return 1.0
    order = np.argsort(abs(values[counts]))
    covered = area[counts][order].cumsum()
    return float(abs(values[counts][order][covered.searchsorted(0.98 * covered[-1])]))


def plot_slice(orbit: Orbit, field: str, plane: str = "equatorial", *,
               extent: Optional[float] = None, t: float = 0, part: str = "real",
               gauge: Optional[str] = None, derivative: Optional[str] = None,
               axes: Any = None) -> Any:
    """Draws the "real", "imag" or "abs" part of a field at the time t, out to `extent` from the
    hole. The "equatorial" plane has x + i y = r exp(i phi). The "meridional" one has phi = 0 on the
    right and pi on the left. Returns the Matplotlib axes."""
    if plane not in PLANES or part not in tuple(PARTS):
        raise InputError(f"plane must be {' or '.join(PLANES)}, and part real, imag or abs")
    extent = 1.3 * max(*jumps_of(orbit), 1.2 * orbit.r0) if extent is None else extent
    extent, t = library.real(extent, "extent"), library.real(t, "t")
    r, angle, whole, errors = sample_slice(orbit, field, plane, extent, t, gauge=gauge,
                                           derivative=derivative)
    values = PARTS[part](whole)
    # A part that vanishes by symmetry would show its rounding errors.
    scale = max(scale_of(r, angle, values, extent), 1e-9 * scale_of(r, angle, abs(whole), extent))
    axes = axes or new_axes((5.6, 4.6))
    mesh = draw_plane(axes, r, angle, values, scale, extent)
    if (is_doubtful := errors > scale).any():
        axes.contourf(*mesh.get_coordinates().transpose(2, 0, 1), is_doubtful, [0.5, 1.5],
                      colors="0.6", alpha=0.8)
        axes.set_xlabel("$x/M$; grey where the sum over $\\ell$ has not converged")
    if part == "abs":
        mesh.set(cmap="Reds", clim=(0, scale))
    if plane == "equatorial" or t == 0:
        mark_particle(axes, orbit.r0, orbit.omega * t)
    is_real = part == "real" and abs(whole.imag).max() <= 1e-9 * abs(whole).max()
    words = "" if is_real else {"real": "Re ", "imag": "Im ", "abs": "size of "}[part]
    axes.figure.colorbar(mesh, ax=axes, extend="max" if part == "abs" else "both",
                         label=words + label_of(field, gauge, derivative))
    axes.set(ylabel="$y/M$" if plane == "equatorial" else "$z/M$",
             title=f"{orbit_title(orbit)}, $t = {t:g}$")
    return axes
