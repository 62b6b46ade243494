"""What is known of a complex value, and of sums, products and powers of such values."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

from scarab.engine.branches import intervals
from scarab.engine.branches.ends import NIL, UNIT, Exact, times_pi
from scarab.engine.branches.intervals import (
    ANGLES,
    EMPTY,
    LINE,
    NONNEGATIVE,
    ORIGIN,
    POSITIVE,
    Interval,
    point,
)

_HALF_TURN, _QUARTER_TURN = point(times_pi(1)), point(times_pi(1, 2))


@dataclass(frozen=True, slots=True)
class Grid:
    """The numbers `offset + step n` for whole n. The odd numbers are `Grid(1, 2)`."""

    offset: Fraction
    step: Fraction

    def __add__(self, other: Grid) -> Grid:
        return Grid(self.offset + other.offset, _common(self.step, other.step))

    def __mul__(self, other: Grid) -> Grid:
        mixed = _common(self.offset * other.step, self.step * other.offset)
        return Grid(self.offset * other.offset, _common(mixed, self.step * other.step))

    def __or__(self, other: Grid) -> Grid:
        steps = _common(self.step, other.step)
        return Grid(self.offset, _common(steps, self.offset - other.offset))

    def within(self, other: Grid) -> bool:
        return (self | other).step == other.step

    def meets(self, other: Grid) -> bool:
        return (self | other).step == _common(self.step, other.step)

    def trim(self, interval: Interval) -> Interval:
        if not self.step:
            return interval & point(self.offset)
        counts = (interval - point(self.offset)).scaled(1 / self.step).whole()
        return EMPTY if counts.is_empty else counts.scaled(self.step) + point(self.offset)


def _common(first: Fraction, second: Fraction) -> Fraction:
    return Fraction(
        gcd(first.numerator, second.numerator), lcm(first.denominator, second.denominator)
    )


INTEGERS, EVENS, ODDS = Grid(NIL, UNIT), Grid(NIL, 2 * UNIT), Grid(UNIT, 2 * UNIT)


@dataclass(frozen=True, slots=True)
class Bounds:
    """They hold wherever the value is defined; `arg` holds wherever it is not zero, too."""

    re: Interval = LINE
    im: Interval = LINE
    abs: Interval = NONNEGATIVE
    arg: Interval = ANGLES
    grid: Grid | None = None
    is_rational: bool = False

    @property
    def is_empty(self) -> bool:
        return self.re.is_empty or self.im.is_empty or self.abs.is_empty

    @property
    def is_real(self) -> bool:
        return self.im.is_zero

    @property
    def is_zero(self) -> bool:
        return self.abs.is_zero

    @property
    def is_nonzero(self) -> bool:
        return self.abs.is_positive

    @property
    def is_positive(self) -> bool:
        return self.is_real and self.re.is_positive

    @property
    def is_negative(self) -> bool:
        return self.is_real and self.re.is_negative

    @property
    def is_nonnegative(self) -> bool:
        return self.is_real and self.re.is_nonnegative

    @property
    def is_nonpositive(self) -> bool:
        return self.is_real and self.re.is_nonpositive

    @property
    def is_integer(self) -> bool:
        return self.is_on(INTEGERS)

    @property
    def is_even(self) -> bool:
        return self.is_on(EVENS)

    @property
    def is_odd(self) -> bool:
        return self.is_on(ODDS)

    def is_on(self, grid: Grid) -> bool:
        return self.grid is not None and self.grid.within(grid)

    def __and__(self, other: Bounds) -> Bounds:
        if self is ANYTHING or other is ANYTHING:
            return other if self is ANYTHING else self
        grids = [grid for grid in (self.grid, other.grid) if grid is not None]
        if len(grids) == 2 and not grids[0].meets(grids[1]):
            return NOTHING
        return region(
            self.re & other.re,
            self.im & other.im,
            self.abs & other.abs,
            self.arg & other.arg,
            max(grids, key=lambda grid: (not grid.step, grid.step), default=None),
            self.is_rational or other.is_rational,
        )

    def __or__(self, other: Bounds) -> Bounds:
        if self.is_empty or other.is_empty:
            return other if self.is_empty else self
        return Bounds(
            self.re | other.re,
            self.im | other.im,
            self.abs | other.abs,
            other.arg if self.is_zero else self.arg if other.is_zero else self.arg | other.arg,
            self.grid | other.grid if self.grid and other.grid else None,
            self.is_rational and other.is_rational,
        )

    def __neg__(self) -> Bounds:
        return self * MINUS_ONE

    def __add__(self, other: Bounds) -> Bounds:
        sector = self.arg | other.arg
        # A sector narrower than a half-plane is closed under addition.
        is_convex = sector != ANGLES and (sector - sector - _HALF_TURN).is_negative
        size = abs(self.abs - other.abs) | (self.abs + other.abs)
        if is_convex and (self.is_nonzero or other.is_nonzero):
            size &= POSITIVE
        return region(
            self.re + other.re,
            self.im + other.im,
            size,
            sector if is_convex else ANGLES,
            self.grid + other.grid if self.grid and other.grid else None,
            self.is_rational and other.is_rational,
        )

    def __mul__(self, other: Bounds) -> Bounds:
        if self.is_real and other.is_real:
            return region(
                self.re * other.re,
                ORIGIN,
                self.abs * other.abs,
                grid=self.grid * other.grid if self.grid and other.grid else None,
                is_rational=self.is_rational and other.is_rational,
            )
        return region(
            self.re * other.re - self.im * other.im,
            self.re * other.im + self.im * other.re,
            self.abs * other.abs,
            intervals.principal(self.arg + other.arg),
        )

    def conjugate(self) -> Bounds:
        if self.is_real:
            return self
        return region(self.re, -self.im, self.abs, intervals.principal(-self.arg))

    def reciprocal(self) -> Bounds:
        size = self.abs.reciprocal()
        if self.is_real:
            return region(self.re.reciprocal(), ORIGIN, size, is_rational=self.is_rational)
        if size.is_empty:
            return NOTHING
        return self.conjugate() * real(size * size) & region(size=size)

    def power(self, exponent: Fraction) -> Bounds:
        """The principal value."""
        if not exponent:
            return exactly(UNIT)
        if exponent < 0:
            return self.power(-exponent).reciprocal()
        size = intervals.power(self.abs, exponent)
        if self.is_real and exponent.denominator == 1:
            # From the square on, a whole number's powers all have its parity.
            parity = next((g for g in (EVENS, ODDS, INTEGERS) if self.is_on(g)), None)
            values = intervals.whole_power(self.re, exponent.numerator)
            return region(values, ORIGIN, size, grid=parity, is_rational=self.is_rational)
        polar = region(size=size, arg=intervals.principal(self.arg.scaled(exponent)))
        if exponent != 2:
            return polar
        squares = [intervals.whole_power(part, 2) for part in (self.re, self.im)]
        return polar & region(squares[0] - squares[1], (self.re * self.im).scaled(exponent))


ANYTHING = Bounds()
NOTHING = Bounds(EMPTY, EMPTY, EMPTY)
_ZERO = Bounds(ORIGIN, ORIGIN, ORIGIN, ORIGIN, Grid(NIL, NIL), True)


@lru_cache(maxsize=4_096)
def region(
    re: Interval = LINE,
    im: Interval = LINE,
    size: Interval = NONNEGATIVE,
    arg: Interval = ANGLES,
    grid: Grid | None = None,
    is_rational: bool = False,
) -> Bounds:
    """Bounds in which each part is narrowed by what the others say."""
    size, arg = size & NONNEGATIVE, arg & ANGLES
    if is_rational or grid is not None:
        im &= ORIGIN
    if grid is not None and not grid.meets(Grid(NIL, NIL)):
        size &= POSITIVE
    if re.is_empty or im.is_empty or size.is_empty:
        return NOTHING
    if (arg := arg & _directions(re, im)).is_empty:
        size &= ORIGIN
    elif arg != ANGLES:
        re, im = re & size * intervals.cos(arg), im & size * intervals.sin(arg)
    re, im = re & (size | -size), im & (size | -size)
    if im.is_zero:
        re = (re & size) | (re & -size)
        re = re if grid is None or re.is_empty else grid.trim(re)
    elif re.is_zero:
        im = (im & size) | (im & -size)
    if re.is_empty or im.is_empty or (size := size & _distances(re, im)).is_empty:
        return NOTHING
    if size.is_zero:
        return _ZERO
    if im.is_zero and isinstance(value := re.value, Fraction):
        grid = Grid(value, NIL)
    narrowed = arg & _directions(re, im)
    found = Bounds(re, im, size, narrowed, grid, is_rational or grid is not None)
    return replace(found, arg=arg) if narrowed.is_empty else found


def _distances(re: Interval, im: Interval) -> Interval:
    if re.is_zero or im.is_zero:
        return abs(im if re.is_zero else re)
    squares = intervals.whole_power(re, 2) + intervals.whole_power(im, 2)
    return intervals.power(squares, UNIT / 2)


@lru_cache(maxsize=1_024)
def _directions(re: Interval, im: Interval) -> Interval:
    """The arguments of a rectangle's points: on the real axis, above it and below it."""
    if re == im == LINE:
        return ANGLES
    found = EMPTY
    if not im.is_nonzero:
        found |= EMPTY if re.is_nonpositive else ORIGIN
        found |= EMPTY if re.is_nonnegative else _HALF_TURN
    if not im.is_nonpositive:
        found |= _QUARTER_TURN - intervals.atan(re * (im & POSITIVE).reciprocal())
    if not im.is_nonnegative:
        found |= intervals.atan(re * (-im & POSITIVE).reciprocal()) - _QUARTER_TURN
    return found


def real(values: Interval = LINE, grid: Grid | None = None) -> Bounds:
    return region(values, ORIGIN, grid=grid)


def exactly(re: Exact, im: Exact = NIL) -> Bounds:
    return region(point(re), point(im))


MINUS_ONE, IMAGINARY_UNIT = exactly(-UNIT), exactly(NIL, UNIT)
NONZERO = region(size=POSITIVE)
