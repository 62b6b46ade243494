"""Real zeros that have no closed form, such as that of x - cos(x), found from values on a grid."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from math import asinh, inf, sinh

from flint import acb, arb, ctx

from scarab.engine.calculus.integration.expressions import Expr
from scarab.engine.calculus.integration.functions import derivative
from scarab.engine.calculus.integration.search import BITS, Sample

_CELLS = 96
_FAR = 1e12
_HALVINGS = 44
_SECANTS = 14
_MOST_ZEROS = 24


def hidden_zeros(g: Expr, x: Expr, sample: Sample, low: float, high: float) -> list[Fraction]:
    """Those inside a range, at FLINT's current precision. A cluster may show as one."""
    rate = derivative(g, x)

    def value(place: arb) -> arb:
        return _real(sample.moved(x, acb(place)).value(g))

    def distance(place: arb) -> arb:
        """Newton's step, which has a simple zero wherever g has a zero of any order."""
        there = sample.moved(x, acb(place))
        return _real(there.value(g) / there.value(rate))

    found: list[arb] = []
    with ctx.workprec(BITS):
        grid = _grid(low, high)
        for measure in (value, distance):
            for (a, left), (b, right) in pairwise((place, measure(place)) for place in grid):
                is_crossed = left < 0 < right or (measure is value and right < 0 < left)
                if is_crossed and len(found) < _MOST_ZEROS and not any(a < z < b for z in found):
                    place = _bisected(measure, a, b)
                    found += [place] if abs(distance(place)) < (b - a) / 2**20 else []
    refined = [_refined(distance, place) for place in found]
    return sorted(_fraction(z) for z in refined if abs(value(z)) < 2.0**-40)


def _real(value: acb) -> arb:
    return value.real if value.is_finite() and value.imag.contains(0) else arb.nan()


def _grid(low: float, high: float) -> list[arb]:
    """Even in a short range, and ever coarser far from 0 in a long one. It shuns round numbers."""
    shares = [1e-9, *[(k + 0.3819) / _CELLS for k in range(_CELLS)], 1 - 1e-9]
    places = [low + (high - low) * share for share in shares] if high - low < inf else []
    if high - low > 20:
        start, end = asinh(max(low, min(high, 0) - _FAR)), asinh(min(high, max(low, 0) + _FAR))
        places += [sinh(start + (end - start) * (k + t) / 2) for k in (0, 1) for t in shares]
    return [arb(place) for place in sorted(places)]


def _bisected(measure: Callable[[arb], arb], a: arb, b: arb) -> arb:
    is_rising = measure(a) < 0
    for _ in range(_HALVINGS):
        middle = ((a + b) / 2).mid()
        a, b = (middle, b) if (measure(middle) < 0) == is_rising else (a, middle)
    return a


def _refined(distance: Callable[[arb], arb], place: arb) -> arb:
    earlier = (place + (abs(place) + 1) / 2**50).mid()
    before = distance(earlier)
    for _ in range(_SECANTS):
        now = distance(place)
        step = now * (place - earlier) / (now - before)
        if not step.is_finite() or step.contains(0):
            break
        earlier, before, place = place, now, (place - step).mid()
    return place


def _fraction(place: arb) -> Fraction:
    if abs(place) < 2.0**-400:
        return Fraction(0)
    mantissa, exponent = map(int, place.man_exp())
    return mantissa * Fraction(2) ** exponent
