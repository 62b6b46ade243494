"""Removing the jumps that an antiderivative has where its integrand is bounded."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from math import pi

from flint import ctx

from scarab.engine.calculus.integration.breaks import Break, breaks_of
from scarab.engine.calculus.integration.ends import End
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    ONE,
    PI,
    ZERO,
    Expr,
    add,
    expanded,
    parts_of,
    sqrt,
)
from scarab.engine.calculus.integration.fields import plain
from scarab.engine.calculus.integration.functions import apply
from scarab.engine.calculus.integration.search import BITS, Sample, calls
from scarab.engine.checking.balls import Point
from scarab.engine.evaluation.context import Context


def continuous(found: Expr, f: Expr, x: Expr, point: Point, context: Context) -> Expr:
    """Less a step at each jump. The point gives the parameters their values."""
    sample = Sample(point, {})
    with ctx.workprec(BITS):
        places = breaks_of([found], x, sample)
    for place in places:
        with suppress(ArithmeticError):
            found -= _steps(found, f, x, place, point, context)
    return found


def _steps(found: Expr, f: Expr, x: Expr, at: Break, point: Point, context: Context) -> Expr:
    def jump(place: Expr) -> Expr:
        return _jump(found, f, x, place, point, context)

    if at.period is None:
        size = jump(at.place)
        for step in calls(found, x, {"heaviside"}):
            if (rate := plain(step.args[0] / (x - at.place))).is_number:
                return (size if rate.value > 0 else -size) * step
        return size / 2 * apply("sign", x - at.place)
    sizes = [jump(at.place + k * at.period) for k in range(4)]
    count = apply("floor", expanded((x - at.place) / at.period))
    if sizes[0] is sizes[2] and sizes[1] is sizes[3]:
        halves = [expanded((x - at.place - k * at.period) / (2 * at.period)) for k in (0, 1)]
        alternating = add(*[s * apply("floor", h) for s, h in zip(sizes, halves, strict=False)])
        return sizes[0] * count if sizes[0] is sizes[1] else alternating
    # Otherwise they may follow a quadratic, whose sums are binomial coefficients.
    first, second = sizes[1] - sizes[0], sizes[2] - 2 * sizes[1] + sizes[0]
    if plain(sizes[3] - sizes[0] - 3 * first - 3 * second) is not ZERO:
        return ZERO
    pairs = count * (count + 1) / 2
    return expanded(sizes[0] * count + first * pairs + second * pairs * (count - 1) / 3)


def _jump(found: Expr, f: Expr, x: Expr, place: Expr, point: Point, context: Context) -> Expr:
    sides = [End(x, place, side, point, context) for side in (-1, 1)]
    may_be_complex = IMAGINARY in parts_of(f)
    for side in sides:
        value = side.probe(f)
        if not (side.is_settled(f) and (may_be_complex or value.imag.contains(0))):
            return ZERO
    if calls(f, x, {"diracdelta"}) or abs(sides[0].probe(found) - sides[1].probe(found)) < 1e-9:
        return ZERO
    size = sides[1].probe(found) - sides[0].probe(found)
    plainly = None if point or not size.is_finite() else _plain_number(complex(size))
    return plainly or plain(sides[1].value(found) - sides[0].value(found))


def _plain_number(size: complex) -> Expr | None:
    """Most jumps are the root of a short fraction, perhaps times pi or i. A check follows."""
    parts = []
    for value in (size.real, size.imag):
        for unit, scale in ((ONE, 1), (PI, pi)):
            square = Fraction(min(abs(value) / scale, 1e6) ** 2)
            short = square.limit_denominator(20_000)
            if abs(square - short) < 1e-14 * square + 1e-40 and square < 1e5:
                parts.append(sqrt(short) * unit * (1 if value > 0 else -1))
                break
    return parts[0] + IMAGINARY * parts[1] if len(parts) == 2 else None
