"""Series whose coefficients are all rational, through FLINT."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import ctx, fmpq, fmpq_poly, fmpq_series

from scarab.engine.algebra.gaussian import require_digits
from scarab.engine.backends.polynomials import to_fmpq, to_fraction
from scarab.engine.calculus.series.order_terms import Centre
from scarab.engine.errors import ScarabError
from scarab.engine.terms import E, Integer, Term, as_rational, fold, heads

_AT_ZERO = frozenset({"exp", "sin", "cos", "tan", "sinh", "cosh", "tanh"})
_AT_ZERO |= {"asin", "atan", "asinh", "atanh"}
_RECIPROCALS = {"cot": "tan", "sec": "cos", "csc": "sin"}
_RECIPROCALS |= {f"{name}h": f"{other}h" for name, other in _RECIPROCALS.items()}
_MOST_ROOTS = 60


class NoSeriesError(ScarabError):
    """The term has no series here, or none that can be found."""


class NotRationalError(Exception):
    """The term needs the general route."""


class TooShortError(Exception):
    """All the terms that were kept have cancelled, so more must be kept."""


class _RamifiedError(Exception):
    """A root of this degree must be taken of the unit."""


@dataclass(frozen=True, slots=True)
class Laurent:
    """u^shift times a polynomial with a constant term, known below u^order."""

    polynomial: Any
    shift: int
    order: float

    @property
    def lowest(self) -> float:
        return self.shift if self.polynomial else self.order


class RationalExpander:
    """Expands in u, where u^`roots` is the offset. It keeps `depth` powers past each first one."""

    def __init__(self, centre: Centre, depth: int) -> None:
        self.centre, self.depth, self.roots = centre, depth, 1
        self.is_directional = False  # it took the offset to be positive
        self.is_algebraic = True  # nothing but +, × and whole powers occurred

    @property
    def length(self) -> int:
        return self.depth * self.roots

    def expanded(self, term: Term) -> Laurent:
        while self.roots <= _MOST_ROOTS:
            try:
                series: Laurent = fold(term, self._combine, stop=lambda part: part.head == "O")
                return series
            except _RamifiedError as needed:
                self.roots *= needed.args[0]
        raise NotRationalError

    def coefficients(self, series: Laurent) -> Iterator[tuple[Fraction, Any]]:
        for place, value in enumerate(series.polynomial.coeffs(), series.shift):
            if value:
                yield Fraction(place, self.roots), value

    def made(self, polynomial: Any, shift: int = 0, order: float = math.inf) -> Laurent:
        if order < shift + polynomial.length():
            polynomial = polynomial.truncate(max(int(order) - shift, 0))
        if not polynomial:
            return Laurent(polynomial, 0, order)
        if not polynomial[0]:
            zeros = next(n for n in range(polynomial.length()) if polynomial[n])
            polynomial, shift = polynomial.right_shift(zeros), shift + zeros
        if polynomial.length() > self.length:
            polynomial, order = polynomial.truncate(self.length), min(order, shift + self.length)
        return Laurent(polynomial, shift, order)

    def _constant(self, value: Any) -> Laurent:
        return self.made(fmpq_poly([value]))

    def _combine(self, part: Term, operands: list[Any]) -> Any:
        if isinstance(part, Integer):
            return self._constant(part.value)
        if part is self.centre.variable:
            return self._variable()
        if part is E:
            return None
        if part.head == "O":
            size = self.expanded(part.args[0])
            if not size.polynomial:
                raise NotRationalError
            return Laurent(fmpq_poly(), 0, size.shift)
        if part.head == heads.POWER and part.args[0] is E and operands[1] is not None:
            return self._function("exp", operands[1])
        if not operands or None in operands:
            raise NotRationalError
        if part.head == heads.ADD:
            return reduce(self.add, operands)
        if part.head == heads.MULTIPLY:
            return reduce(self.multiply, operands)
        if part.head == heads.NEGATE:
            return Laurent(-operands[0].polynomial, operands[0].shift, operands[0].order)
        if part.head == heads.DIVIDE:
            return self.multiply(operands[0], self.power(operands[1], Fraction(-1)))
        if part.head == heads.POWER:
            if (exponent := as_rational(part.args[1])) is not None:
                return self.power(operands[0], exponent)
            logarithm = self._function("log", operands[0])
            return self._function("exp", self.multiply(operands[1], logarithm))
        if len(operands) > 1:
            raise NotRationalError
        if part.head == "sqrt":
            return self.power(operands[0], Fraction(1, 2))
        if part.head in _RECIPROCALS:
            return self.power(self._function(_RECIPROCALS[part.head], operands[0]), Fraction(-1))
        return self._function(part.head, operands[0])

    def _variable(self) -> Laurent:
        step = fmpq_poly([self.centre.direction])
        if self.centre.is_infinite:
            return self.made(step, -self.roots)
        if (point := as_rational(self.centre.point)) is None:
            raise NotRationalError
        return self.add(self._constant(to_fmpq(point)), self.made(step, self.roots))

    def add(self, left: Laurent, right: Laurent) -> Laurent:
        order = min(left.order, right.order)
        present = sorted((s for s in (left, right) if s.polynomial), key=lambda s: s.shift)
        if not present:
            return Laurent(fmpq_poly(), 0, order)
        total, shift = present[0].polynomial, present[0].shift
        for other in present[1:]:
            if other.shift - shift < self.length:
                total = total + other.polynomial.left_shift(other.shift - shift)
            else:
                order = min(order, other.shift)
        return self.made(total, shift, order)

    def multiply(self, left: Laurent, right: Laurent) -> Laurent:
        order = min(left.order + right.lowest, right.order + left.lowest)
        shift = left.shift + right.shift
        if left.polynomial.length() + right.polynomial.length() - 1 > self.length:
            order = (
                min(order, shift + self.length) if left.polynomial and right.polynomial else order
            )
        return self.made(left.polynomial.mul_low(right.polynomial, self.length), shift, order)

    def power(self, base: Laurent, exponent: Fraction) -> Laurent:
        if not base.polynomial:
            if exponent > 0 and exponent.denominator == 1:
                return Laurent(base.polynomial, 0, base.order * exponent.numerator)
            raise NotRationalError if base.order == math.inf else TooShortError
        first = base.polynomial[0]
        require_digits(abs(exponent) * (first.height_bits() - 1) * 0.3)
        shift = base.shift * exponent
        if shift.denominator > 1:
            raise _RamifiedError(shift.denominator)
        known = int(min(base.order - base.shift, self.length))
        if exponent.denominator > 1:
            self.is_directional |= base.shift != 0
            self.is_algebraic = False
        scale = _root(first, exponent.denominator) ** exponent.numerator
        unit = base.polynomial / first
        if unit.length() == 1:
            return self.made(unit * scale, int(shift), base.order - base.shift + int(shift))
        if exponent.denominator == 1 and 0 <= exponent < 2**31:
            is_exact = base.order == math.inf and unit.degree() * exponent < self.length
            raised = unit.pow_trunc(int(exponent), known)
            return self.made(
                raised * scale, int(shift), math.inf if is_exact else int(shift) + known
            )
        if exponent == -1:
            raised = _through_flint(unit, known, lambda s: s.inv())
        else:
            raised = _through_flint(unit, known, lambda s: (s.log() * to_fmpq(exponent)).exp())
        return self.made(raised * scale, int(shift), int(shift) + known)

    def _function(self, name: str, argument: Laurent) -> Laurent:
        if name != "log" and name not in _AT_ZERO:
            raise NotRationalError
        if not argument.polynomial and argument.order <= 0:
            raise TooShortError
        self.is_algebraic = False
        if name == "log":
            if not argument.polynomial and argument.order < math.inf:
                raise TooShortError
            if argument.shift or argument.polynomial[0] != 1:
                raise NotRationalError
        elif argument.lowest <= 0:
            raise NotRationalError
        known = int(min(argument.order, self.length + 1))
        dense = argument.polynomial.left_shift(min(argument.shift, known))
        return self.made(_through_flint(dense, known, lambda s: getattr(s, name)()), 0, known)


def _root(value: Any, degree: int) -> Any:
    if degree == 1:
        return value
    if value < 0 or degree > _MOST_ROOTS**2:
        raise NotRationalError
    root = fmpq(value.p.root(degree), value.q.root(degree))
    if root**degree != value:
        raise NotRationalError
    return root


def _through_flint(polynomial: Any, length: int, function: Callable[[Any], Any]) -> Any:
    before, ctx.cap = ctx.cap, length
    try:
        value = function(fmpq_series(polynomial.truncate(length), prec=length))
        return fmpq_poly(value.numer().coeffs(), value.denom())
    finally:
        ctx.cap = before


def reverted(coefficients: dict[int, Fraction], order: int) -> dict[int, Fraction]:
    """The inverse of a series that starts at its first power."""
    dense = fmpq_poly([to_fmpq(coefficients.get(n, Fraction(0))) for n in range(order)])
    inverse = _through_flint(dense, order, lambda s: s.reversion())
    return {n: to_fraction(value) for n, value in enumerate(inverse.coeffs()) if value}
