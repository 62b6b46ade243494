"""Intervals of real numbers with open or closed ends, and functions of them, rounded outwards."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from math import inf
from typing import Any

from flint import arb, ctx, fmpz

from scarab.engine.branches import ends
from scarab.engine.branches.ends import NIL, UNIT, End, Exact, compare, sign, times_pi

_EXACT_POWER = 64  # higher powers of an end are rounded
_EXACT_BITS = 2_000


@dataclass(frozen=True, slots=True)
class Interval:
    """An infinite end is open. With no arguments, the whole line."""

    low: End = -inf
    high: End = inf
    low_open: bool = True
    high_open: bool = True

    @property
    def is_empty(self) -> bool:
        order = compare(self.low, self.high)
        return order > 0 or (order == 0 and (self.low_open or self.high_open))

    @property
    def value(self) -> Exact | None:
        """Its one member, if it has just one."""
        if self.low_open or self.high_open or isinstance(self.low, float):
            return None
        return self.low if self.low == self.high else None

    @property
    def is_zero(self) -> bool:
        return not (self.low_open or self.high_open or sign(self.low) or sign(self.high))

    @property
    def is_positive(self) -> bool:
        return sign(self.low) >= (0 if self.low_open else 1)

    @property
    def is_negative(self) -> bool:
        return sign(self.high) <= (0 if self.high_open else -1)

    @property
    def is_nonnegative(self) -> bool:
        return sign(self.low) >= 0

    @property
    def is_nonpositive(self) -> bool:
        return sign(self.high) <= 0

    @property
    def is_nonzero(self) -> bool:
        return self.is_positive or self.is_negative

    def within(self, other: Interval) -> bool:
        return self & other == self

    def __and__(self, other: Interval) -> Interval:
        if other is LINE or self is other:
            return self
        lows, highs = compare(self.low, other.low), compare(self.high, other.high)
        left = self if lows > 0 or (lows == 0 and self.low_open) else other
        right = self if highs < 0 or (highs == 0 and self.high_open) else other
        return Interval(left.low, right.high, left.low_open, right.high_open)

    def __or__(self, other: Interval) -> Interval:
        """The least interval that holds both."""
        if self.is_empty or other.is_empty:
            return other if self.is_empty else self
        lows, highs = compare(self.low, other.low), compare(self.high, other.high)
        left = self if lows < 0 or (lows == 0 and other.low_open) else other
        right = self if highs > 0 or (highs == 0 and other.high_open) else other
        return Interval(left.low, right.high, left.low_open, right.high_open)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low, self.high_open, self.low_open)

    def __add__(self, other: Interval) -> Interval:
        return Interval(
            ends.plus(self.low, other.low),
            ends.plus(self.high, other.high),
            self.low_open or other.low_open,
            self.high_open or other.high_open,
        )

    def __sub__(self, other: Interval) -> Interval:
        return self + -other

    def __mul__(self, other: Interval) -> Interval:
        if self.is_zero or other.is_zero:
            return ORIGIN
        corners = [
            (ends.times(a, b), (a_open or b_open) and (a_open or a != 0) and (b_open or b != 0))
            for a, a_open in self._ends()
            for b, b_open in other._ends()
        ]
        (low, low_open) = (high, high_open) = corners[0]
        for corner, is_open in corners[1:]:
            if compare(corner, low) < (0 if is_open else 1):
                low, low_open = corner, is_open
            if compare(corner, high) > (0 if is_open else -1):
                high, high_open = corner, is_open
        return Interval(low, high, low_open, high_open)

    def _ends(self) -> list[tuple[End, bool]]:
        both = [(self.low, self.low_open), (self.high, self.high_open)]
        return both if self.value is None else both[:1]

    def __abs__(self) -> Interval:
        return (self & NONNEGATIVE) | (-self & NONNEGATIVE)

    def scaled(self, factor: Exact) -> Interval:
        return self if factor == 1 else self * point(factor)

    def without(self, value: Exact) -> Interval:
        """Only a value at an end can be left out."""
        low_open, high_open = self.low == value, self.high == value
        return Interval(self.low, self.high, self.low_open or low_open, self.high_open or high_open)

    def reciprocal(self) -> Interval:
        """Of its members other than zero."""
        return power(self & POSITIVE, -UNIT) | -power(-self & POSITIVE, -UNIT)

    def whole(self) -> Interval:
        """The least interval that holds its whole numbers."""
        low, high = self.low, self.high
        if not isinstance(low, float):
            low = Fraction(ends.floor(low) + 1 if self.low_open else -ends.floor(-low))
        if not isinstance(high, float):
            high = Fraction(-ends.floor(-high) - 1 if self.high_open else ends.floor(high))
        return closed(low, high)

    def floor(self) -> Interval:
        return (self + Interval(-UNIT, NIL, True, False)).whole()

    def ceiling(self) -> Interval:
        return -(-self).floor()


def closed(low: End, high: End) -> Interval:
    return Interval(low, high, isinstance(low, float), isinstance(high, float))


def point(value: Exact) -> Interval:
    return Interval(value, value, False, False)


LINE = Interval()
EMPTY = Interval(NIL, NIL)
ORIGIN = point(NIL)
POSITIVE = Interval(NIL, inf)
NONNEGATIVE = closed(NIL, inf)
UNIT_RANGE = closed(-UNIT, UNIT)
ANGLES = Interval(times_pi(-1), times_pi(1), True, False)
RIGHT_ANGLES = Interval(times_pi(-1, 2), times_pi(1, 2))


def around(ball: Any) -> Interval:
    with ctx.workprec(max(ends.BITS, ball.bits())):
        return closed(ends.below(ball), -ends.below(-ball))


def image(
    interval: Interval,
    function: Callable[[Any], Any],
    known: Mapping[End, End],
    *,
    falls: bool = False,
) -> Interval:
    """Under a strictly monotone function on balls. `known` has its exact values and limits."""
    if interval.is_empty:
        return EMPTY

    def at(end: End) -> Interval:
        if end in known:
            return closed(known[end], known[end])
        if isinstance(end, float):
            return closed(-end if falls else end, -end if falls else end)
        with ctx.workprec(ends.BITS):
            return around(function(ends.as_ball(end)))

    ordered = [(at(interval.low), interval.low_open), (at(interval.high), interval.high_open)]
    (left, left_open), (right, right_open) = ordered[::-1] if falls else ordered
    return Interval(left.low, right.high, left_open or left.low_open, right_open or right.high_open)


def power(interval: Interval, exponent: Fraction) -> Interval:
    """Of an interval with no negative member, to a power that is not zero."""
    known: dict[End, End] = {NIL: NIL, inf: inf} if exponent > 0 else {NIL: inf, inf: NIL}
    for end in (interval.low, interval.high):
        if not isinstance(end, float) and end != 0 and (value := _exact_power(end, exponent)):
            known[end] = value
    rounded = image(interval, lambda x: x ** ends.as_ball(exponent), known, falls=exponent < 0)
    return rounded & NONNEGATIVE


def _exact_power(base: Exact, exponent: Fraction) -> Exact | None:
    count, degree = exponent.as_integer_ratio()
    if base == 1:
        return base
    if max(abs(count), degree) > _EXACT_POWER:
        return None
    if isinstance(base, Fraction):
        parts = base.as_integer_ratio()
        if max(parts).bit_length() * abs(count) > _EXACT_BITS or base < 0:
            return None
        root = Fraction(*[int(fmpz(part).root(degree)) for part in parts])
        return root**count if root**degree == base else None
    factor = base if count > 0 else ends.inverse(base)
    if degree > 1 or factor is None or len(base.parts) * abs(count) > 8:
        return None
    return reduce(lambda total, _: total * factor, range(abs(count) - 1), factor)


def whole_power(interval: Interval, exponent: int) -> Interval:
    left, right = (
        power(side & (NONNEGATIVE if exponent > 0 else POSITIVE), Fraction(exponent))
        for side in (-interval, interval)
    )
    return (-left if exponent % 2 else left) | right


def exp(interval: Interval) -> Interval:
    return image(interval, arb.exp, {-inf: NIL, NIL: UNIT}) & POSITIVE


def log(interval: Interval) -> Interval:
    return image(interval & POSITIVE, arb.log, {NIL: -inf, UNIT: NIL})


def odd(values: Mapping[End, End]) -> dict[End, End]:
    """The known values of an odd function, from those right of zero."""
    return {NIL: NIL, **values, **{-x: -y for x, y in values.items()}}


_ARCTANGENTS = odd({UNIT: times_pi(1, 4), inf: times_pi(1, 2)})
_SINES = odd({times_pi(1, 6): UNIT / 2, times_pi(1, 2): UNIT})
_PER_PI = point(ends.PiSum(((-1, UNIT),)))


def atan(interval: Interval) -> Interval:
    return image(interval, arb.atan, _ARCTANGENTS) & RIGHT_ANGLES


def half_turns(angles: Interval) -> Interval:
    return angles * _PER_PI


@lru_cache(maxsize=512)
def sin(angles: Interval) -> Interval:
    """Piece by piece, each moved to the stretch around zero on which the sine rises."""
    pieces = (half_turns(angles) + point(UNIT / 2)).floor()
    first, last = pieces.low, pieces.high
    if not (isinstance(first, Fraction) and isinstance(last, Fraction)) or last - first > 3:
        return UNIT_RANGE
    found = EMPTY
    for piece in range(int(first), int(last) + 1):
        moved = (angles - point(times_pi(piece))) & closed(times_pi(-1, 2), times_pi(1, 2))
        values = image(moved, arb.sin, _SINES)
        found |= -values if piece % 2 else values
    return found & UNIT_RANGE


def cos(angles: Interval) -> Interval:
    return sin(angles + point(times_pi(1, 2)))


def unwinding(angles: Interval) -> Interval:
    """The values of K where the imaginary part is in this interval."""
    return (half_turns(angles) - point(UNIT)).scaled(UNIT / 2).ceiling()


def principal(angles: Interval) -> Interval:
    """The same directions, as angles in (−π, π]."""
    turns = unwinding(angles).value
    return angles - point(times_pi(2 * turns)) if isinstance(turns, Fraction) else ANGLES
