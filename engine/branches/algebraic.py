"""Whether a constant built from radicals is exactly zero, which no ball alone can show.

Such a number is a quotient of algebraic integers. If it is not zero, the product of the
numerator's conjugates is at least 1, which keeps it a computable distance from zero (the bound of
Burnikel, Funke, Mehlhorn, Schirra and Schmitt). A ball inside that distance proves it zero.
"""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from flint import arb, ctx

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.terms import PI, E, I, Integer, Term, as_rational, heads

_MOST_BITS = 100_000


class _Height(NamedTuple):
    """Bits enough for every conjugate of the numerator and of the denominator."""

    top: int
    bottom: int
    roots: frozenset[tuple[Term, bool, int]] = frozenset()  # each root, if conjugated, its degree

    def __or__(self, other: "_Height") -> "_Height":
        """Of a sum."""
        top = max(self.top + other.bottom, self.bottom + other.top) + 1
        return _Height(top, self.bottom + other.bottom, self.roots | other.roots)

    def times(self, other: "_Height") -> "_Height":
        return _Height(self.top + other.top, self.bottom + other.bottom, self.roots | other.roots)

    def inverse(self) -> "_Height":
        return _Height(self.bottom, self.top, self.roots)

    def mirrored(self) -> "_Height":
        """Of the complex conjugate. That of i is in the same field."""
        roots = [(root, root is not I and not flag, degree) for root, flag, degree in self.roots]
        return _Height(self.top, self.bottom, frozenset(roots))

    def power(self, exponent: Fraction, root: Term) -> "_Height":
        count, degree = abs(exponent.numerator), exponent.denominator
        base = self
        if degree > 1:
            top = -(-(self.top + (degree - 1) * self.bottom) // degree)
            base = _Height(top, self.bottom, self.roots | {(root, False, degree)})
        raised = _Height(base.top * count, base.bottom * count, base.roots)
        return raised if exponent > 0 else raised.inverse()


class _NotAlgebraicError(Exception):
    pass


_UNIT = _Height(0, 0, frozenset({(I, False, 2)}))
_HALF = _Height(0, 1)


def is_exactly_zero(term: Term) -> bool:
    """False also where that cannot be shown."""
    try:
        height = _height(term)
        gap = height.top * (prod(degree for *_, degree in height.roots) - 1) + height.bottom + 1
        if gap > _MOST_BITS:
            return False
        bits = gap + 2 * (height.top + height.bottom) + 64
        with ctx.workprec(bits):
            return bits < 4 * _MOST_BITS and abs(ball_value(term, {}, bits)) < arb(2) ** -gap
    except (_NotAlgebraicError, NoValueError):
        return False


def _height(term: Term) -> _Height:
    head = term.head
    if isinstance(term, Integer):
        return _Height(term.value.bit_length(), 0)
    if term is I:
        return _UNIT
    if head == "exp" or (head == heads.POWER and term.args[0] is E):
        return _root_of_unity(term, term.args[-1], {PI: 1, I: 1})
    if head in ("sin", "cos", "tan"):
        turn = _root_of_unity(term.args[0], term.args[0], {PI: 1})
        wave = (turn | turn).times(_HALF).times(_UNIT)
        return wave.times(wave.inverse()) if head == "tan" else wave
    if head == heads.POWER and (exponent := as_rational(term.args[1])):
        return _height(term.args[0]).power(exponent, term)
    if head not in {*heads.ARITHMETIC, "sqrt", "conj", "re", "im", "abs"} - {heads.POWER}:
        raise _NotAlgebraicError
    first, *others = map(_height, term.args)
    for other in others:
        factor = other.inverse() if head == heads.DIVIDE else other
        first = first | other if head == heads.ADD else first.times(factor)
    if head in ("re", "im"):
        return (first | first.mirrored()).times(_HALF).times(_UNIT)
    if head in ("sqrt", "abs"):
        square = first if head == "sqrt" else first.times(first.mirrored())
        return square.power(Fraction(1, 2), term)
    return first.mirrored() if head == "conj" else first


def _root_of_unity(root: Term, angle: Term, unit: dict[Term, int]) -> _Height:
    half_turns, factors = split_powers(angle)
    if factors != unit:
        raise _NotAlgebraicError
    return _Height(0, 0, frozenset({(root, False, half_turns.denominator)}))
