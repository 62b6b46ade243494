"""The complex plane: domain colouring, and where an identity fails."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import hsv_to_rgb, to_rgba
from matplotlib.patheffects import withStroke

from scarab.app.plots.canvas import Canvas
from scarab.engine.plotting import plane
from scarab.engine.plotting.arrays import Array
from scarab.engine.plotting.view import Region
from scarab.engine.terms import Name, Term, call

MARK_INK = "#16181a"  # the colouring is light in either theme
MARKS: dict[str, dict[str, Any]] = {
    "cut": {"marker": "o", "markersize": 2.4, "markeredgewidth": 0, "color": MARK_INK},
    "branch point": {"marker": "o", "markersize": 8, "markerfacecolor": "white", "color": MARK_INK},
    "pole": {"marker": "X", "markersize": 10, "markerfacecolor": "white", "color": MARK_INK},
}


def colouring(values: Array) -> Array:
    """Hue is the argument, red for positive. Each band of shade doubles the modulus."""
    with np.errstate(all="ignore"):
        band = np.nan_to_num(np.log2(np.abs(values)) % 1)
    hue = np.nan_to_num(np.angle(values) / (2 * np.pi) % 1)
    saturation = np.where(np.isnan(values), 0, 0.56)
    return np.asarray(hsv_to_rgb(np.stack([hue, saturation, 0.8 + 0.18 * band], axis=-1)))


def features(canvas: Canvas, term: Term, at: Any, points: Array, values: Array) -> dict[str, Array]:
    """The places for each of `MARKS`. `at(term, z)` evaluates."""
    if not canvas.fineness(1, 1, 0):
        return {}
    function = partial(at, term)
    cuts = plane.cut_points(function, points, values) if plane.may_jump(term) else points[0, :0]
    coarse = points[::2, ::2]
    branch_points = plane.branch_points(term, at, coarse, cuts)
    poles = plane.without(plane.poles(function, points, values), branch_points, coarse)
    return {"cut": plane.without(cuts, poles, coarse), "branch point": branch_points, "pole": poles}


def explain_mark(canvas: Canvas, meaning: str) -> None:
    edge = [withStroke(linewidth=4, foreground="white")]  # so that it shows on a dark page
    line = {"color": MARK_INK, "linewidth": 2, "path_effects": edge}
    canvas.explain(meaning, **(line if meaning == "cut" else MARKS[meaning]))


def _plane_axes(canvas: Canvas) -> tuple[Axes, Region]:
    region = canvas.job.view.region or canvas.to_scale(canvas.given_region())
    z: Name = canvas.plot.axes[0].variable
    return canvas.axes(region, call("re", z), call("im", z)), region


def domain_colouring(canvas: Canvas) -> None:
    term = canvas.plot.subjects[0]
    axes, region = _plane_axes(canvas)
    points = plane.grid(*region, canvas.fineness(560, 170, 24))
    values = canvas.at(term, points)
    axes.imshow(
        colouring(values),
        extent=region,
        origin="lower",
        aspect="auto",
        interpolation="bilinear",
        zorder=1,
    )
    for meaning, places in features(canvas, term, canvas.at, points, values).items():
        if places.size:
            spread: dict[str, Any] = (
                {"markersize": 3.6} if meaning == "cut" and points.shape[1] < 300 else {}
            )
            axes.plot(places.real, places.imag, linestyle="none", **MARKS[meaning] | spread)
            explain_mark(canvas, meaning)
    canvas.explain("hue: argument; bands: modulus")
    canvas.name(term)


def failure(canvas: Canvas) -> None:
    identity, colour = canvas.plot.subjects[0], canvas.colours.series[1]
    axes, region = _plane_axes(canvas)

    def fails(z: Array) -> Array:
        left, right = (canvas.at(side, z) for side in identity.args)
        return np.asarray(np.abs(left - right) > 1e-7 * (np.abs(left) + np.abs(right)) + 1e-10)

    points = plane.grid(*region, canvas.fineness(700, 170, 24))
    shaded = fails(points)
    shade = np.where(shaded[..., None], to_rgba(colour, 0.45), to_rgba(colour, 0))
    axes.imshow(shade, extent=region, origin="lower", aspect="auto", zorder=1)
    is_found = bool(shaded.any())
    # An identity may fail on a cut alone, which no cell's centre lies on.
    for line, step in ((points[0].real + 0j, 1j), (1j * points[:, 0].imag, 1)):
        hair = step * (region.right - region.left) * 1e-4
        on_line = fails(line) & ~(fails(line + hair) & fails(line - hair))
        if on_line.any():
            drawn = np.where(on_line, line, complex(np.nan, np.nan))
            axes.plot(drawn.real, drawn.imag, color=colour, linewidth=3)
            is_found = True
    if is_found:
        canvas.explain("the two sides differ", color=colour, linewidth=6, alpha=0.6)
    else:
        canvas.explain("No difference shows in this view. It may lie elsewhere, or be too small.")
    canvas.name(identity)
