"""The numbers that intervals end at: fractions, sums of powers of π, and the two infinities.

Cuts and jumps lie at multiples of π, so an end there has to be exact to be told open or closed.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

from flint import arb, ctx, fmpq

from scarab.engine.checking.ball_functions import whole_within

BITS = 128
_LARGEST = Fraction(2) ** 1_000  # ends are rounded outwards beyond this, and below its reciprocal


@dataclass(frozen=True)
class PiSum:
    """Rational multiples of whole powers of π, by power. It is never a plain fraction."""

    parts: tuple[tuple[int, Fraction], ...]

    def __add__(self, other: Exact) -> Exact:
        return _gathered([*self.parts, *_parts(other)])

    def __mul__(self, other: Exact) -> Exact:
        return _gathered([(m + n, a * b) for m, a in self.parts for n, b in _parts(other)])

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> PiSum:
        return PiSum(tuple((power, -size) for power, size in self.parts))

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __rsub__(self, other: Exact) -> Exact:
        return -self + other

    @cached_property
    def sign(self) -> int:
        if len({size > 0 for _, size in self.parts}) == 1:
            return 1 if self.parts[0][1] > 0 else -1
        bits = BITS
        while True:  # π is transcendental, so the sum is not zero and this ends
            with ctx.workprec(bits):
                if not (value := as_ball(self)).contains(0):
                    return 1 if value > 0 else -1
            bits *= 4


Exact = Fraction | PiSum
End = Exact | float  # a float is always infinite

NIL, UNIT = Fraction(0), Fraction(1)


def times_pi(numerator: int | Fraction, denominator: int = 1) -> Exact:
    return _gathered([(1, Fraction(numerator, denominator))])


def _parts(value: Exact) -> tuple[tuple[int, Fraction], ...]:
    return value.parts if isinstance(value, PiSum) else ((0, value),)


def _gathered(parts: list[tuple[int, Fraction]]) -> Exact:
    totals: dict[int, Fraction] = {}
    for power, size in parts:
        totals[power] = totals[power] + size if power in totals else size
    kept = tuple(sorted(part for part in totals.items() if part[1]))
    return PiSum(kept) if any(power for power, _ in kept) else totals.get(0, NIL)


def sign(value: End) -> int:
    if isinstance(value, PiSum):
        return value.sign
    size = value if isinstance(value, float) else value.numerator
    return (size > 0) - (size < 0)


def compare(left: End, right: End) -> int:
    if isinstance(left, float):
        return 0 if left == right else sign(left)
    if isinstance(right, float):
        return -sign(right)
    if isinstance(left, PiSum) or isinstance(right, PiSum):
        return 0 if left == right else sign(left - right)
    return sign(left.numerator * right.denominator - right.numerator * left.denominator)


def plus(left: End, right: End) -> End:
    return left if isinstance(left, float) else right if isinstance(right, float) else left + right


def times(left: End, right: End) -> End:
    """Zero times infinity is zero, as it is at the corner of a product of intervals."""
    if isinstance(left, float) or isinstance(right, float):
        direction = sign(left) * sign(right)
        return direction * inf if direction else NIL
    return left * right


def inverse(value: Exact) -> Exact | None:
    """None for zero, and for a sum such as 1 + π."""
    (power, size), *others = _parts(value)
    return None if others or not size else _gathered([(-power, 1 / size)])


def floor(value: Exact) -> int:
    if isinstance(value, Fraction):
        return value.numerator // value.denominator
    bits = BITS
    while True:
        with ctx.workprec(bits):
            if (whole := whole_within(as_ball(value).floor())) is not None:
                return int(whole)
        bits *= 4


def as_ball(value: Exact) -> Any:
    """An `arb` at the working precision."""
    return sum(arb(fmpq(*size.as_integer_ratio())) * arb.pi() ** n for n, size in _parts(value))


def below(ball: Any) -> End:
    """An end that no value in the ball is less than."""
    if not ball.is_finite():
        return -inf
    lowest = ball.mid() if ball.is_exact() else ball.lower()
    mantissa, exponent = map(int, lowest.man_exp())
    magnitude = mantissa.bit_length() + exponent
    if magnitude > 1_001:
        return _LARGEST if mantissa > 0 else -inf
    if magnitude < -1_001:
        return NIL if mantissa > 0 else -1 / _LARGEST
    return mantissa * Fraction(2) ** exponent
