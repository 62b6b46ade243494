"""Quadrature where Arb's integrator cannot go. The radius of each result is an estimate."""

from __future__ import annotations

from collections.abc import Callable
from math import ceil, log, sqrt

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import UNDEFINED, Ball

_FIRST_STEP = 0.5
_WINDOWS = 9
_MOST_NODES = 40_000
_UNKNOWN = acb(arb(0, 1e100), arb(0, 1e100))  # finite, since nothing speaks against convergence


def with_error(value: Ball, error: arb) -> Ball:
    blur = arb(0, error.upper())
    return value + acb(blur, 0 if value.imag.is_zero() else blur)


def towards_an_end(f: Callable[[arb], Ball], bits: int, depth: int) -> Ball:
    """The integral over (0, 1) by the tanh-sinh rule, for an f that may be singular at 0.

    No node is nearer to 0 than `depth` times `bits` binary places.
    """
    with ctx.workprec(bits + 24):
        tolerance = arb(2) ** -(bits + 4)

        def term(s: float) -> Ball:
            t = (1 / (1 + (arb.pi() * arb(s).sinh()).exp())).mid()
            return f(t) * t * (1 - t) * arb.pi() * arb(s).cosh()

        first = -ceil(log(0.45 * bits + 8) / _FIRST_STEP)
        furthest = log(0.44 * bits * depth)
        values = [term(k * _FIRST_STEP) for k in range(first, 5)]
        last, scale = 4, sum((abs(value) for value in values), arb(0))
        while (last + 1) * _FIRST_STEP <= furthest and not abs(values[-1]) <= scale * tolerance:
            last += 1
            values.append(term(last * _FIRST_STEP))
        cut_off = abs(values[-1])
        if not (scale.is_finite() and cut_off <= abs(values[-2]) + scale * tolerance):
            return UNDEFINED  # the terms grow, as they do where the integral diverges
        total, step = sum(values, acb(0)) * _FIRST_STEP, _FIRST_STEP
        for level in range(1, bits.bit_length() - 1):
            step /= 2
            nodes = range(first * 2**level + 1, last * 2**level, 2)
            earlier, total = total, total / 2 + step * sum(term(k * step) for k in nodes)
            change = abs(total.mid() - earlier.mid())
            if not change > scale * tolerance:
                break
        return with_error(total, 4 * (change + cut_off))


def under_windows(f: Callable[[arb], Ball], rates: list[float], offset: float, bits: int) -> Ball:
    """The integral over (0, ∞) of a decaying f that oscillates at these frequencies.

    A smooth window of length L cuts off the oscillating part almost exactly. What it takes from
    the rest is a series in 1/L, which extrapolation removes.
    """
    bits = min(bits, 96)
    sharpness = sqrt(0.7 * bits) + 1
    shortest = 2 * sharpness**2 / min(rates)
    if shortest < offset:  # a short window will do if there is nothing but oscillation
        found = _windowed(f, rates, offset, bits, sharpness, shortest, 2)
        if found.is_finite() and found.rad() < abs(found) * arb(2) ** (12 - bits):
            return with_error(found, found.rad() * offset / shortest)
    return _windowed(f, rates, offset, bits, sharpness, max(shortest, 4 * offset), _WINDOWS)


def _windowed(
    f: Callable[[arb], Ball],
    rates: list[float],
    offset: float,
    bits: int,
    sharpness: float,
    length: float,
    windows: int,
) -> Ball:
    width, order = 8 / sum(rates), 12 + bits // 6
    rule = [arb.legendre_p_root(order, k, weight=True) for k in range(order)]
    nodes: list[tuple[arb, Ball]] = []
    lengths: list[arb] = []
    table: list[Ball] = []
    reached = 0.0
    for count in range(windows):
        lengths.append(arb(length) * (4 + count) / 4)
        while reached < 2 * lengths[-1]:
            if len(nodes) > _MOST_NODES:
                return _UNKNOWN
            start, reached = arb(reached), reached + min(width, (reached + offset) / 4)
            half = (reached - start) / 2
            places = [((start + half * (1 + node)).mid(), half * weight) for node, weight in rule]
            nodes += [(y, f(y) * weight) for y, weight in places]
        with ctx.workprec(bits + 40):
            table.append(sum(v * (sharpness * (y / lengths[-1] - 1)).erfc() for y, v in nodes) / 2)
        earlier = table[0]
        if count == 1 and abs(table[1] - earlier) < abs(earlier) * arb(2) ** (8 - bits):
            return with_error(earlier, 4 * abs(table[1] - earlier) + arb(2) ** -bits * abs(earlier))
        for k in reversed(range(count)):  # Neville's scheme in 1/L
            gain = lengths[count] / lengths[k] - 1
            table[k] = table[k + 1] + (table[k + 1] - table[k]) / gain
    change = abs(table[0] - earlier)
    return with_error(table[0], 16 * change) if change < abs(table[0]) / 2**12 else UNDEFINED
