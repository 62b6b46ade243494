"""Three dimensions: surfaces, and the Riemann sphere."""

from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.ticker import MaxNLocator

from scarab.app.plots.canvas import Canvas
from scarab.app.plots.labels import formula
from scarab.app.plots.plane import MARK_INK, MARKS, colouring, explain_mark, features
from scarab.engine.plotting import plane
from scarab.engine.plotting.arrays import Array, real_values
from scarab.engine.plotting.curves import usual_range, with_margin
from scarab.engine.plotting.jumps import find_jumps, stands_out
from scarab.engine.plotting.view import Region
from scarab.engine.terms import INFINITY, ONE, ZERO, I, Term, negate

_HEIGHTS = LinearSegmentedColormap.from_list(
    "heights", ["#27498c", "#14958d", "#a9d48c", "#f7e8a4"]
)


def surface(canvas: Canvas) -> None:
    term, colours = canvas.plot.subjects[0], canvas.colours
    region = canvas.region = canvas.job.view.region or canvas.given_region()
    count = canvas.fineness(64, 40, 14)
    x, y = np.meshgrid(np.linspace(*region[:2], count), np.linspace(*region[2:], count))
    heights = _torn(canvas, term, x + 1j * y)
    low, high = with_margin(*usual_range(heights))
    heights[(heights < low) | (heights > high)] = np.nan
    axes: Any = canvas.figure.add_axes((0, 0.03, 1, 0.92), projection="3d", facecolor=colours.page)
    axes.view_init(*canvas.job.view.angles)
    axes.set(xlim=region[:2], ylim=region[2:], zlim=(low, high))
    axes.tick_params(labelsize=12, colors=colours.muted, pad=0)
    for side in (axes.xaxis, axes.yaxis, axes.zaxis):
        side.set_pane_color((0, 0, 0, 0))
        side.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        side.line.set_color(colours.muted)
    if np.isfinite(heights).any():
        axes.plot_surface(
            x, y, heights, cmap=_HEIGHTS, rcount=count, ccount=count, linewidth=0, antialiased=False
        )
    else:
        canvas.explain("There is no real value in this view.")
    _name_axes(canvas, axes)
    canvas.name(term)


def _torn(canvas: Canvas, term: Term, points: Array) -> Array:
    """Heights, with NaN beside each jump, so that no wall is drawn across it."""

    def height(z: Array) -> Array:
        return real_values(canvas.at(term, z.real, z.imag))

    heights = height(points)
    torn = heights.copy()
    for axis in (0, 1):
        here = np.nonzero(stands_out(np.diff(heights, axis=axis), axis))
        there = (here[0] + (axis == 0), here[1] + (axis == 1))
        breaks, _ = find_jumps(height, points[here], points[there], heights[here], heights[there])
        torn[here[0][breaks], here[1][breaks]] = np.nan
    return torn


def _name_axes(canvas: Canvas, axes: Any) -> None:
    """Matplotlib knows where the labels go only once it has drawn; ours then take their place."""
    for side in (axes.xaxis, axes.yaxis):
        side.set_label_text("x", alpha=0)
    canvas.figure.draw_without_rendering()
    for side, axis in zip((axes.xaxis, axes.yaxis), canvas.plot.axes, strict=True):
        x, y = side.label.get_window_extent().get_points().mean(0) / canvas.job.ratio
        canvas.place(formula(axis.variable, canvas.colours.ink), x, canvas.job.height - y, "center")


def sphere(canvas: Canvas) -> None:
    """The visible half, as a disc: each of its points is projected back to the plane."""
    term = canvas.plot.subjects[0]
    axes = canvas.axes(canvas.to_scale(Region(-1.02, 1.02, -1.02, 1.02)))
    axes.clear()
    axes.set(xlim=canvas.region[:2], ylim=canvas.region[2:])
    axes.set_axis_off()
    elevation, azimuth = np.radians(canvas.job.view.angles)
    toward = np.array(
        [*np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth)]), np.sin(elevation)]
    )
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0])
    up = np.cross(toward, right)

    def at(part: Term, disc: Array) -> Array:
        with np.errstate(all="ignore"):
            depth = np.sqrt(1 - np.abs(disc) ** 2)
            # Mirrored, so that seen from outside the sphere 1, i, −1 run anticlockwise round 0.
            x, y, z = (
                disc.real * r + disc.imag * u + depth * t
                for r, u, t in zip(right, up, toward, strict=True)
            )
            return canvas.at(part, (x - 1j * y) / (1 - z))

    disc = plane.grid(-1, 1, -1, 1, canvas.fineness(440, 150, 24))
    values, radius = at(term, disc), np.abs(disc)
    light = 0.72 + 0.28 * np.sqrt(np.clip(1 - radius**2, 0, 1))
    opacity = np.clip((1 - radius) * len(disc) / 2, 0, 1)
    image = np.dstack([colouring(values) * light[..., None], opacity])
    axes.imshow(
        image, extent=(-1, 1, -1, 1), origin="lower", aspect="auto", interpolation="bilinear"
    )
    for meaning, places in features(canvas, term, at, disc, values).items():
        if (shown := places[np.abs(places) < 0.99]).size:
            axes.plot(shown.real, shown.imag, linestyle="none", **MARKS[meaning])
            explain_mark(canvas, meaning)
    landmarks = {ONE: (1, 0, 0), I: (0, -1, 0), INFINITY: (0, 0, 1)}
    for landmark, direction in landmarks.items():
        opposite = ZERO if landmark is INFINITY else negate(landmark)
        for name, place in ((landmark, np.array(direction)), (opposite, -np.array(direction))):
            if place @ toward > 0.15:
                _mark_landmark(canvas, axes, name, place @ right, place @ up)
    canvas.name(term)


def _mark_landmark(canvas: Canvas, axes: Any, name: Term, x: float, y: float) -> None:
    axes.plot(x, y, marker="+", color=MARK_INK, markersize=7)
    across, height = axes.transData.transform((x, y)) / canvas.job.ratio
    canvas.place(formula(name, MARK_INK), across + 7, canvas.job.height - height + 4, "upper left")
