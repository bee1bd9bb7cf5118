"""The figures of ghz-plot. Each function draws one, and its first line is the command's help."""
import dataclasses
import pathlib
from typing import Any, Callable, Optional, Sequence

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import LogLocator

from ghz_archive import ArchiveError, Array, Orbit, Path
from ghz_fields import Field, sample

# Okabe and Ito's colours, which stay distinct under colour blindness.
COLOURS = BLUE, RED, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9")
STYLE = {"font.family": "STIXGeneral", "mathtext.fontset": "stix", "font.size": 12,
         "axes.titlesize": 12, "legend.fontsize": 11, "legend.frameon": False,
         "xtick.direction": "in", "ytick.direction": "in", "xtick.top": True, "ytick.right": True,
         "lines.markersize": 3.5, "axes.formatter.use_mathtext": True,
         "axes.formatter.limits": (-3, 4), "axes.prop_cycle": matplotlib.cycler(color=COLOURS),
         "figure.constrained_layout.use": True, "savefig.dpi": 130}
LABELS = {"psi0_retarded": r"\psi_0^{\mathrm{ret}}", "psi0_residual": r"\psi_0^{R}",
          "hertz_no_string": r"\bar\Phi^{\pm}", "hertz": r"\bar\Phi",
          "no_string_nn": r"\hat h^{\pm}_{nn}", "hat_nn": r"\hat h_{nn}", "corrector_nn": "x_{nn}",
          "residual_nn": "h^R_{nn}", "puncture_nn": "h^P_{nn}"}


@dataclasses.dataclass(frozen=True)
class Request:
    """Only the figures in COMPARISONS look beyond the first orbit."""

    orbits: Sequence[Orbit]
    mode: tuple[int, int] = (2, 2)
    program: Optional[Path] = None

    @property
    def orbit(self) -> Orbit:
        return self.orbits[0]

    def sample(self, names: Sequence[str], r: Any) -> dict[str, Field]:
        return sample(self.orbit, names, r, self.program)


def tube_of(orbit: Orbit) -> tuple[float, float]:
    if orbit.parameters["scheme"] != "ghz":
        raise ArchiveError(f"{orbit.path} has no worldtube: this figure needs --scheme ghz")
    return orbit.value("rmin"), orbit.value("rmax")


def method_of(orbit: Orbit) -> str:
    is_ghz = orbit.parameters["scheme"] == "ghz"
    return f"order {orbit.parameters['order']}" if is_ghz else "no puncture"


def title_of(orbit: Orbit) -> str:
    return f"$r_0 = {orbit.r0:.9g}M$, {method_of(orbit)}"


# ---- One mode against r ----

def radial_pieces(request: Request, names: Sequence[str],
                  jumps: Sequence[float]) -> tuple[Array, dict[str, Array]]:
    """Radii, and the mode of each field on them, with a NaN at each jump to lift the pen."""
    r0 = request.orbit.r0
    edges = np.array([2 + min(0.5 * (r0 - 2), 0.9 * (jumps[0] - 2)), *jumps,
                      max(1.4 * r0, 1.1 * jumps[-1])])
    inside = np.linspace(1e-9, 1 - 1e-9, 50)
    r = (edges[:-1, None] + np.diff(edges)[:, None] * inside).ravel()
    breaks = len(inside) * np.arange(1, len(jumps) + 1)
    return np.insert(r, breaks, np.nan), {
        name: np.insert(field.mode(*request.mode), breaks, complex(np.nan, np.nan))
        for name, field in request.sample(names, r).items()}


def radial_panels(request: Request, count: int, has_tube: bool) -> tuple[Figure, Any]:
    figure = Figure(figsize=(6, 1.2 + 1.6 * count))
    panels = figure.subplots(count, sharex=True)
    for axes in panels:
        axes.axvline(request.orbit.r0, color="0.5", linewidth=0.7, linestyle=":")
        axes.margins(x=0, y=0.12)
        if has_tube:
            axes.axvspan(*tube_of(request.orbit), color="0.93", zorder=0)
    about = title_of(request.orbit) if has_tube else f"$r_0 = {request.orbit.r0:.9g}M$"
    panels[0].set_title(rf"$(\ell, m) = {request.mode}$, {about}")
    panels[-1].set_xlabel("$r/M$")
    figure.align_ylabels()
    return figure, panels


def stacked_fields(request: Request, names: Sequence[str], has_tube: bool) -> Figure:
    jumps = sorted([request.orbit.r0, *(tube_of(request.orbit) if has_tube else ())])
    r, modes = radial_pieces(request, names, jumps)
    figure, panels = radial_panels(request, len(names), has_tube)
    for axes, name in zip(panels, names):
        axes.plot(r, modes[name].real, label="real part")
        axes.plot(r, modes[name].imag, "--", label="imaginary part")
        axes.set_ylabel(f"${LABELS[name]}$")
    panels[0].legend()
    return figure


def cck_fields(request: Request) -> Figure:
    """one mode of each field of the no-string reconstruction, against r"""
    return stacked_fields(request, ["psi0_retarded", "hertz_no_string", "no_string_nn"], False)


def ghz_fields(request: Request) -> Figure:
    """one mode of each field of the puncture scheme, against r"""
    return stacked_fields(
        request, ["psi0_residual", "hertz", "hat_nn", "corrector_nn", "residual_nn"], True)


def psi0(request: Request) -> Figure:
    """one mode of the retarded and the residual psi0, against r"""
    rmin, rmax = tube_of(request.orbit)
    styles = {"psi0_retarded": "-", "psi0_residual": "--"}
    r, modes = radial_pieces(request, list(styles), [rmin, request.orbit.r0, rmax])
    figure, panels = radial_panels(request, 2, True)
    for axes, part, label in zip(panels, (np.real, np.imag), ("Re", "Im")):
        for name, style in styles.items():
            axes.plot(r, part(modes[name]), style, label=f"${LABELS[name]}$")
        axes.set_ylabel(rf"{label} $\psi_0$")
    panels[0].legend()
    return figure


# ---- Sums over m, against l ----

def plot_sizes(axes: Any, terms: Array, *style: str, first: int = 2, **options: Any) -> None:
    axes.plot(np.arange(len(terms))[first:], abs(terms[first:]), *style, **options)
    axes.set(xlabel=r"$\ell$", yscale="log")


def plot_power(axes: Any, terms: Array, power: int) -> None:
    """Continues the last term as l^power, a little way to either side."""
    lmax = len(terms) - 1
    ls = np.array([max(2, lmax / 1.5), 1.4 * lmax])
    guide = abs(terms[-1]) * ((ls + 0.5) / (lmax + 0.5)) ** power
    axes.plot(ls, guide, color="0.2", linewidth=0.7, zorder=1)
    axes.text(1.03 * ls[-1], guide[-1], rf"$\ell^{{{power}}}$", va="center")
    axes.update_datalim([(1.9 * lmax, guide[-1])])


def logarithmic_l(axes: Any) -> None:
    axes.set_xscale("log")
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter("")


def psi0_l_modes(request: Request) -> Figure:
    """psi0's l-modes at the particle, and at r0 - 2 or, if that is outside the tube, at rmin"""
    r0 = request.orbit.r0
    away = max(r0 - 2, tube_of(request.orbit)[0])
    figure = Figure(figsize=(10, 4))
    at_particle, beside = figure.subplots(1, 2)
    fields = request.sample(["psi0_retarded", "psi0_residual"], [away, r0])
    order = int(request.orbit.parameters["order"])
    for name, marker, power in [("psi0_retarded", "o", 2),
                                ("psi0_residual", "s", -2 * ((order + 1) // 2))]:
        terms = fields[name].l_modes(spin=2)
        plot_sizes(beside, terms[:, 0], marker, label=f"${LABELS[name]}$")
        plot_sizes(at_particle, terms[:, 1], marker, label=f"${LABELS[name]}$")
        plot_power(at_particle, terms[:, 1], power)
    logarithmic_l(at_particle)
    at_particle.set(title="At the particle, from inside", ylabel=r"$|\psi_{0,\ell}|$")
    beside.set_title(f"At $r = {away:.9g}M$")
    at_particle.legend(title=title_of(request.orbit))
    return figure


def hertz_l_modes(request: Request) -> Figure:
    """the l-modes of the residual and the no-string Hertz potentials at the particle"""
    tube_of(request.orbit)
    names = ["hertz_no_string", "hertz"]
    fields = request.sample(names, request.orbit.r0)
    retarded, residual = (fields[name].l_modes(spin=2)[:, 0] for name in names)
    figure = Figure(figsize=(6, 4.2))
    axes = figure.subplots()
    plot_sizes(axes, retarded, "o", label=r"$\Phi^-$")
    plot_sizes(axes, residual, "s", label=r"$\Phi^R$")
    plot_power(axes, retarded, -2)
    logarithmic_l(axes)
    axes.set(title=title_of(request.orbit), ylabel=r"$|\Phi_\ell|$ at the particle")
    axes.legend()
    return figure


def huu_l_modes(request: Request) -> Figure:
    """the redshift's l-modes by GHZ and by CCK, and their difference"""
    tube_of(request.orbit)
    ghz, cck = request.orbit["l_modes/ghz"], request.orbit["l_modes/cck"]
    figure = Figure(figsize=(6, 5.2))
    top, bottom = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    plot_sizes(top, cck, "s", first=0, label="CCK", markersize=6, fillstyle="none")
    plot_sizes(top, ghz, "x", first=0, label="GHZ")
    plot_sizes(bottom, np.where(ghz == cck, np.nan, ghz - cck), "o", first=0, color="0.3")
    top.set(title=title_of(request.orbit), xlabel="", ylabel=r"$|h^{R,\ell}_{uu}|$")
    bottom.set_ylabel("|GHZ $-$ CCK|")
    top.legend()
    figure.align_ylabels()
    return figure


def string_norms(orbit: Orbit, program: Optional[Path] = None) -> Array:
    """Each l's part of the squared L2 norm of h^R_nn on the sphere r = (r0 + rmax) / 2."""
    r = (orbit.r0 + tube_of(orbit)[1]) / 2
    return sample(orbit, ["residual_nn"], r, program)["residual_nn"].norms()[:, 0]


def softened_string(request: Request) -> Figure:
    """the l-modes of the L2 norm of h^R_nn at (r0 + rmax) / 2, for one archive or several"""
    figure = Figure(figsize=(10, 4))
    linear, logarithmic = figure.subplots(1, 2, sharey=True)
    for orbit in request.orbits:
        norms = string_norms(orbit, request.program)
        for axes in (linear, logarithmic):
            plot_sizes(axes, norms, "o", label=title_of(orbit), markersize=2.5)
        if orbit.lmax >= 80:  # the string has then emerged from the exponential decay
            plot_power(logarithmic, norms, -3 - 2 * int(orbit.parameters["order"]))
    logarithmic_l(logarithmic)
    linear.set_ylabel(r"$\Sigma_m\,|h^{R,\ell m}_{nn}|^2$ at $(r_0 + r_{\mathrm{max}})/2$")
    linear.legend()
    return figure


def convergence(request: Request) -> Figure:
    """the redshift's l-modes and the error of their plain sum, for one archive or several"""
    if len({orbit.r0 for orbit in request.orbits}) > 1:
        raise ArchiveError("the archives must hold the same r0")
    sums = [(orbit, "ghz" if orbit.parameters["scheme"] == "ghz" else "cck")
            for orbit in request.orbits]
    _, best = min((orbit.value(f"huu_{name}_error"), orbit.value(f"huu_{name}"))
                  for orbit, name in sums)
    figure = Figure(figsize=(10, 4))
    left, right = figure.subplots(1, 2)
    for orbit, name in sums:
        terms = orbit[f"l_modes/{name}"]
        completion = orbit.value(f"huu_{name}") - orbit[f"tail_fits/{name}"][0, 0] - terms.sum()
        plot_sizes(left, terms, "o", label=method_of(orbit), markersize=2.5)
        plot_sizes(right, (completion + terms.cumsum()) / best - 1, "o", markersize=2.5)
        order = int(orbit.parameters["order"]) if name == "ghz" else 0
        if abs(terms[-1]) > 30 * orbit["l_modes/noise"][-1, int(name == "cck")]:
            plot_power(left, terms, -2 * ((order + 3) // 2))
    for axes in (left, right):
        logarithmic_l(axes)
    left.set(title=f"Terms of the redshift at $r_0 = {request.orbit.r0:.9g}M$",
             ylabel=r"$|h^{R,\ell}_{uu}|$")
    right.set(title="Their sum, with no tail fit", xlabel=r"$\ell_{\mathrm{max}}$",
              ylabel="relative error")
    left.legend(loc="lower left")
    return figure


# ---- The sum of all modes ----

def draw_plane(axes: Any, r: Array, phi: Array, values: Array, scale: float) -> Any:
    """Draws the field about the black hole, and returns what a colour bar needs."""
    mesh = axes.pcolormesh(np.outer(r, np.cos(phi)), np.outer(r, np.sin(phi)), values,
                           shading="gouraud", cmap="RdBu_r", vmin=-scale, vmax=scale,
                           rasterized=True)
    axes.add_patch(Circle((0, 0), 2, color="k"))
    reach = r[-1] / np.sqrt(2)
    axes.set(aspect=1, xlim=(-reach, reach), ylim=(-reach, reach), xlabel="$x/M$")
    return mesh


def orbital_plane(request: Request) -> Figure:
    """the puncture and the residual field in the orbital plane, and through the particle"""
    orbit = request.orbit
    rmin, rmax = tube_of(orbit)
    r = np.unique(np.concatenate([
        np.linspace(2 + 0.01 * (rmin - 2), rmin * (1 - 1e-9), 24), np.linspace(rmin, orbit.r0, 30),
        np.linspace(orbit.r0, rmax, 30), np.linspace(rmax * (1 + 1e-9), 1.8 * rmax, 36)]))
    phi = np.pi / 300 * np.arange(-300, 301)
    # Cut off sharply at lmax, the puncture's sum would ring all round the circle r = r0.
    taper = np.exp(-12 * (np.arange(orbit.lmax + 1) / orbit.lmax) ** 6)
    planes = {name: field.equator(0, phi, taper)
              for name, field in request.sample(["puncture_nn", "residual_nn"], r).items()}
    scale = 8 / orbit.r0  # about the puncture's value at r0 / 10 from the particle
    figure = Figure(figsize=(11.5, 3.8))
    *maps, cut = figure.subplots(1, 3)
    for axes, name, words in zip(maps, planes, ("Puncture", "Residual field")):
        mesh = draw_plane(axes, r, phi, planes[name], scale)
        axes.plot(orbit.r0, 0, "o", color="w", markeredgecolor="k", markeredgewidth=0.6)
        axes.set_title(f"{words} ${LABELS[name]}$")
    maps[0].set_ylabel("$y/M$")
    maps[1].set_yticklabels([])
    figure.colorbar(mesh, ax=maps, extend="both", pad=0.02, aspect=25)

    breaks = np.searchsorted(r, [rmin, np.nextafter(rmax, np.inf)])
    for name, colour in zip(planes, (RED, BLUE)):
        cut.plot(np.insert(r, breaks, np.nan), np.insert(planes[name][:, phi == 0], breaks, np.nan),
                 color=colour, label=f"${LABELS[name]}$")
    cut.axvspan(rmin, rmax, color="0.93", zorder=0)
    cut.axvline(orbit.r0, color="0.5", linewidth=0.7, linestyle=":")
    cut.set(title=f"Along $y = 0$; {title_of(orbit)}", xlabel="$x/M$",
            xlim=(max(2, rmin / 2), 4 / 3 * rmax),
            ylim=(min(-scale, cut.get_ylim()[0]), 3 * scale))
    cut.legend(loc="upper right")
    return figure


Drawing = Callable[[Request], Figure]
COMPARISONS: list[Drawing] = [softened_string, convergence]
FIGURES: dict[str, Drawing] = {
    drawing.__name__.replace("_", "-"): drawing
    for drawing in [cck_fields, ghz_fields, psi0, psi0_l_modes, hertz_l_modes, huu_l_modes,
                    orbital_plane, *COMPARISONS]}


def draw(name: str, request: Request, output: pathlib.Path) -> None:
    with matplotlib.rc_context(STYLE):
        FIGURES[name](request).savefig(output)
