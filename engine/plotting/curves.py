"""Curves, sampled more closely where they bend, and broken at each pole and jump."""

import numpy as np

from scarab.engine.plotting.arrays import Array, Function
from scarab.engine.plotting.jumps import find_jumps, stands_out

_ROUNDS = 7
_ZOOMS = 30
_FLATNESS = 4e-4  # of the curve's extent: about a quarter of a pixel


def sample_curve(function: Function, start: float, end: float, count: int) -> tuple[Array, Array]:
    """Parameters and values. A NaN among the values is where the line must not be drawn."""
    # Slightly uneven, so that no period of the function matches the spacing.
    shifts = np.random.default_rng(0).uniform(-0.3, 0.3, count)
    shifts[[0, -1]] = 0
    points = start + (np.arange(count) + shifts) * (end - start) / (count - 1)
    values = function(points)
    tolerance = _FLATNESS * max(np.ptp(usual_range(values.real)), np.ptp(usual_range(values.imag)))
    is_rough = np.ones(count - 1, bool)
    for _ in range(_ROUNDS):
        places = np.flatnonzero(is_rough)
        if not places.size or points.size > 16 * count:
            break
        middles = (points[places] + points[places + 1]) / 2
        middle, first, last = function(middles), values[places], values[places + 1]
        at_edge = np.isnan(first) != np.isnan(last)
        splits = at_edge | (np.abs(middle - (first + last) / 2) > tolerance)
        is_rough[places] = splits
        is_rough = np.insert(is_rough, places + 1, splits)
        points, values = (
            np.insert(points, places + 1, middles),
            np.insert(values, places + 1, middle),
        )
    return _broken(function, points, values, is_rough | stands_out(np.diff(values)))


def _broken(
    function: Function, points: Array, values: Array, suspect: Array
) -> tuple[Array, Array]:
    places = np.flatnonzero(suspect)
    breaks, where = find_jumps(
        function, points[places], points[places + 1], values[places], values[places + 1]
    )
    gaps = np.sort(np.concatenate([where[breaks], _even_poles(function, points, values)]))
    after = np.searchsorted(points, gaps)
    return np.insert(points, after, gaps), np.insert(values, after, np.nan)


def _even_poles(function: Function, points: Array, values: Array) -> Array:
    """Peaks that keep rising when looked at closely. 1/x² has no jump to find."""
    size = np.abs(values)
    sides = np.minimum(size[:-2], size[2:])
    peaks = np.flatnonzero(
        (size[1:-1] >= np.maximum(size[:-2], size[2:])) & (size[1:-1] > 1.5 * sides)
    )
    centres, step = points[peaks + 1], (points[peaks + 2] - points[peaks]) / 2
    highest = size[peaks + 1]
    for _ in range(_ZOOMS if peaks.size else 0):
        step = step * 0.6
        trials = centres[:, None] + step[:, None] * np.arange(-1, 2)
        sizes = np.nan_to_num(np.abs(function(trials)), nan=np.inf)
        centres, highest = trials[np.arange(peaks.size), sizes.argmax(1)], sizes.max(1)
    return np.asarray(centres[highest > 1e4 * size[peaks + 1]])


def usual_range(values: Array) -> tuple[float, float]:
    """The range of evenly spaced samples, leaving out the excursions near poles."""
    finite = values[np.isfinite(values)]
    if not finite.size:
        return -1.0, 1.0
    low, high = np.percentile(finite, [6, 94])
    reach = high - low
    least, most = finite.min(), finite.max()
    if reach > 0 and most - least > 5 * reach:
        least, most = max(least, low - reach / 2), min(most, high + reach / 2)
    return float(least), float(most)


def with_margin(low: float, high: float) -> tuple[float, float]:
    is_flat = high - low <= 1e-12 * max(abs(low), abs(high))
    margin = max(abs(high) / 2, 1.0) if is_flat else 0.07 * (high - low)
    return low - margin, high + margin
