"""Telling a jump or a pole from a steep stretch: halve the interval, and see if the gap stays."""

import numpy as np

from scarab.engine.plotting.arrays import Array, Function

_HALVINGS = 18
_STAYING = 0.05  # across a root's vertical tangent the gap falls well below this share
_NOISE = 1e-7


def find_jumps(
    function: Function, starts: Array, ends: Array, first: Array, last: Array
) -> tuple[Array, Array]:
    """For each interval, with its end values: whether the function breaks in it, and where."""
    gap = np.abs(last - first)
    size = np.minimum(np.abs(first), np.abs(last))
    with np.errstate(all="ignore"):
        for _ in range(_HALVINGS if starts.size else 0):
            middles = (starts + ends) / 2
            middle = function(middles)
            is_early = ~(np.abs(middle - first) < np.abs(last - middle))
            ends, last = np.where(is_early, middles, ends), np.where(is_early, middle, last)
            starts, first = np.where(is_early, starts, middles), np.where(is_early, first, middle)
        left = np.abs(last - first)
    breaks = ~(left < _STAYING * gap) & (gap > _NOISE * size) & np.isfinite(gap)
    return breaks, (starts + ends) / 2


def stands_out(gaps: Array, axis: int = 0) -> Array:
    """The gaps that differ from what their neighbours along the axis lead one to expect."""
    along = np.moveaxis(gaps, axis, 0)
    padded = np.concatenate([along[1:2], along, along[-2:-1]])
    with np.errstate(all="ignore"):
        bend = np.abs(along - (padded[:-2] + padded[2:]) / 2)
        unusual: Array = ~(bend <= 0.2 * np.abs(along)) & (np.abs(along) > 0)
    return np.moveaxis(unusual, 0, axis)
