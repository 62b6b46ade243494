"""Lines: graphs, parametric and implicit curves, and the image of a grid."""

from functools import partial
from itertools import cycle

import numpy as np

from scarab.app.plots.canvas import Canvas
from scarab.engine.plotting.arrays import Array, real_values
from scarab.engine.plotting.curves import sample_curve, usual_range, with_margin
from scarab.engine.plotting.plane import grid, without_false_crossings
from scarab.engine.plotting.view import Region
from scarab.engine.terms import Term, heads, subtract

_WIDTH = 1.9
_GRID_LINES = 16


def graphs(canvas: Canvas) -> None:
    axis, view = canvas.plot.axes[0], canvas.job.view.region
    start, end = view[:2] if view else [z.real for z in canvas.ends(axis)]
    count = canvas.fineness(500, 200, 30)

    def height(term: Term, x: Array) -> Array:
        return real_values(canvas.at(term, x))

    evenly = np.linspace(start, end, count)
    curves = [sample_curve(partial(height, t), start, end, count) for t in canvas.plot.subjects]
    ranges = [
        _with_tips(usual_range(height(term, evenly)), y)
        for term, (_, y) in zip(canvas.plot.subjects, curves, strict=True)
    ]
    low, high = with_margin(min(r[0] for r in ranges), max(r[1] for r in ranges))
    axes = canvas.axes(view or Region(start, end, low, high), axis.variable)
    is_partial = False
    for term, (x, y), colour in zip(canvas.plot.subjects, curves, cycle(canvas.colours.series)):
        axes.plot(x, _tamed(y, *canvas.region[2:]), color=colour, linewidth=_WIDTH)
        canvas.name(term, colour)
        is_partial |= bool(np.isnan(y).mean() > 0.05 and np.isnan(height(term, evenly)).any())
    if is_partial:
        canvas.explain("Nothing is drawn where there is no real value.")


def _with_tips(usual: tuple[float, float], values: Array) -> tuple[float, float]:
    """Even samples miss the tip of a narrow peak or a vertical tangent. A pole has no tip."""
    (low, high), finite = usual, values[np.isfinite(values)]
    least, most = finite.min(initial=low), finite.max(initial=high)
    reach = high - low
    return least if least > low - reach else low, most if most < high + reach else high


def _tamed(values: Array, low: float, high: float) -> Array:
    """Far outside the frame, but not so far that the renderer overflows."""
    reach = 1e4 * (high - low)
    return np.asarray(np.clip(values, low - reach, high + reach))


def _fitted(canvas: Canvas, paths: list[Array]) -> Region:
    points = np.concatenate(paths)
    spans = [with_margin(*usual_range(part)) for part in (points.real, points.imag)]
    region = Region(*spans[0], *spans[1])
    shape = (region.right - region.left) / (region.top - region.bottom)
    return canvas.job.view.region or (canvas.to_scale(region) if 0.1 < shape < 10 else region)


def parametric(canvas: Canvas) -> None:
    start, end = (z.real for z in canvas.ends(canvas.plot.axes[0]))
    count = canvas.fineness(600, 200, 30)

    def position(pair: Term, t: Array) -> Array:
        x, y = (real_values(canvas.at(part, t)) for part in pair.args)
        return np.asarray(x + 1j * y)

    evenly = np.linspace(start, end, count)
    axes = canvas.axes(_fitted(canvas, [position(p, evenly) for p in canvas.plot.subjects]))
    for pair, colour in zip(canvas.plot.subjects, cycle(canvas.colours.series)):
        _, path = sample_curve(partial(position, pair), start, end, count)
        axes.plot(path.real, path.imag, color=colour, linewidth=_WIDTH)
        canvas.name(pair, colour)


def mapped_grid(canvas: Canvas) -> None:
    term, (left, right, bottom, top) = canvas.plot.subjects[0], canvas.given_region()
    families = (
        [(complex(left, y), complex(right, y)) for y in np.linspace(bottom, top, _GRID_LINES)],
        [(complex(x, bottom), complex(x, top)) for x in np.linspace(left, right, _GRID_LINES)],
    )

    def image(ends: tuple[complex, complex], t: Array) -> Array:
        return canvas.at(term, ends[0] + t * (ends[1] - ends[0]))

    count = canvas.fineness(120, 40, 10)
    evenly = np.linspace(0, 1, count)
    axes = canvas.axes(_fitted(canvas, [image(ends, evenly) for f in families for ends in f]))
    meanings = ("images of horizontal lines", "images of vertical lines")
    for family, colour, meaning in zip(families, canvas.colours.series, meanings, strict=False):
        for ends in family:
            _, path = sample_curve(partial(image, ends), 0, 1, count)
            axes.plot(path.real, path.imag, color=colour, linewidth=1.1)
        canvas.explain(meaning, color=colour, linewidth=1.5)
    canvas.name(term)


def implicit(canvas: Canvas) -> None:
    given = canvas.given_region()
    is_square = 0.3 < (given.right - given.left) / (given.top - given.bottom) < 3
    region = canvas.job.view.region or (canvas.to_scale(given) if is_square else given)
    axes = canvas.axes(region, *[axis.variable for axis in canvas.plot.axes])
    unit = grid(0, 1, 0, 0.7, canvas.fineness(420, 120, 16))
    x = region.left + unit.real * (region.right - region.left)
    y = region.bottom + unit.imag / 0.7 * (region.top - region.bottom)

    def level(term: Term, z: Array) -> Array:
        return real_values(canvas.at(term, z.real, z.imag))

    for claim, colour in zip(canvas.plot.subjects, cycle(canvas.colours.series)):
        is_curve = (
            claim.head == heads.EQUAL or claim.head not in heads.RELATIONS | heads.CONNECTIVES
        )
        if is_curve or claim.head in heads.INEQUALITIES:
            gap = partial(level, subtract(*claim.args) if claim.head in heads.RELATIONS else claim)
            levels = without_false_crossings(gap, x + 1j * y, gap(x + 1j * y))
            if (levels < 0).any() and (levels > 0).any():
                dashes = "dashed" if claim.head in (heads.LESS, heads.GREATER) else "solid"
                axes.contour(x, y, levels, [0], colors=colour, linewidths=_WIDTH, linestyles=dashes)
            elif is_curve:
                canvas.explain("The two sides do not cross in this view.")
        if not is_curve:
            axes.contourf(x, y, level(claim, x + 1j * y), [0.5, 1.5], colors=colour, alpha=0.22)
        canvas.name(claim, colour)
