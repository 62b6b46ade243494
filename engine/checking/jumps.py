"""Jumps of a would-be antiderivative on the real line, found from its values alone."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from flint import acb, arb, ctx

from scarab.engine.checking.ball_functions import Ball, NoValueError
from scarab.engine.checking.balls import Point, as_ball, ball_value
from scarab.engine.checking.program import Program
from scarab.engine.terms import I, Name, Term, contains

_BITS = 128
_GRID = [-1003.1, -99.7, -31.3, *[0.7001 * k + 0.0137 for k in range(-18, 19)], 30.9, 101.3, 998.3]
_HALVINGS = 34
_SMALLEST = 1e-5


def jumps(
    antiderivative: Term,
    integrand: Term,
    variable: Name,
    point: Point,
    grid: list[float] | None = None,
) -> Iterator[float]:
    """Where it jumps although the integrand is continuous, and real unless it holds i.

    A stretch over which Simpson's rule does not account for the rise is halved until a jump shows.
    """
    program = Program(antiderivative, integrand)
    may_be_complex = grid is not None or contains(integrand, lambda part: part is I)
    with ctx.workprec(_BITS):
        given = {name: ball_value(value, {}, _BITS) for name, value in point.items()}
    known: dict[float, tuple[Ball, Ball]] = {}

    def at(x: float) -> tuple[Ball, Ball]:
        if x not in known:
            values = program.values({**given, variable: acb(x)})
            known[x] = (
                as_ball(values[antiderivative], antiderivative),
                as_ball(values[integrand], integrand),
            )
        return known[x]

    def excess(a: float, b: float) -> float:
        (start, left), (_, middle), (end, right) = at(a), at((a + b) / 2), at(b)
        gap = abs(end - start - (left + 4 * middle + right) * (arb(b) - a) / 6)
        return float(gap.mid()) if gap.is_finite() else 0.0

    def jump_within(a: float, b: float) -> float | None:
        for _ in range(_HALVINGS):
            if not _SMALLEST < excess(a, b) < 1e12:
                return None
            middle = (a + b) / 2
            a, b = max((a, middle), (middle, b), key=lambda pair: excess(*pair))
        left, right = at(a)[1], at(b)[1]
        is_continuous = abs(left - right) < 1e-3 and abs(left) < 1e3
        is_real = left.imag.contains(0) and right.imag.contains(0)
        is_jump = abs(at(b)[0] - at(a)[0]) > 10 * _SMALLEST
        return (a + b) / 2 if is_jump and is_continuous and (is_real or may_be_complex) else None

    for a, b in sorted(pairwise(grid or _GRID), key=lambda pair: abs(pair[0] + pair[1] - 0.1)):
        try:
            with ctx.workprec(_BITS):
                place = jump_within(a, b)
        except NoValueError:
            return
        if place is not None:
            yield place
