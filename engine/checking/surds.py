"""Rational functions of one variable and one square root, in floating point, and their zeros."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from functools import reduce
from itertools import zip_longest
from math import pi
from typing import NamedTuple

from scarab.engine.terms import Term, as_integer, heads

Polynomial = Sequence[complex]  # rising powers
HIGHEST_DEGREE = 16


def _plus(left: Polynomial, right: Polynomial) -> Polynomial:
    return [a + b for a, b in zip_longest(left, right, fillvalue=0j)]


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if not (left and right):
        return []
    if len(left) + len(right) > HIGHEST_DEGREE + 2:
        raise OverflowError
    product = [0j] * (len(left) + len(right) - 1)
    for m, a in enumerate(left):
        for n, b in enumerate(right):
            product[m + n] += a * b
    return product


def polynomial_roots(polynomial: Polynomial) -> list[complex]:
    """By formula up to quadratics, and beyond by the iteration of Durand and Kerner."""
    degree = max((n for n, value in enumerate(polynomial) if value), default=0)
    if not degree:
        return []
    monic = [value / polynomial[degree] for value in polynomial[: degree + 1]]
    if degree == 1:
        return [-monic[0]]
    if not monic[0]:
        return [0j, *polynomial_roots(monic[1:])]
    if degree == 2:
        half = -monic[1] / 2
        root = cmath.sqrt(half * half - monic[0])
        larger = max(half + root, half - root, key=abs)
        return [larger, monic[0] / larger]
    radius = abs(monic[0]) ** (1 / degree)
    roots = [cmath.rect(radius * 1.1, 0.4 + 2 * pi * n / degree) for n in range(degree)]
    for _ in range(80):
        largest = 0.0
        for n, z in enumerate(roots):
            value, spread = 0j, 1 + 0j
            for coefficient in reversed(monic):
                value = value * z + coefficient
            for other in roots[:n] + roots[n + 1 :]:
                spread *= z - other
            roots[n] = z - value / spread
            largest = max(largest, abs(value / spread / z))
        if largest < 1e-13:
            break
    return roots


def _scaled(polynomial: Polynomial, factor: complex) -> Polynomial:
    return [factor * value for value in polynomial]


class Surd(NamedTuple):
    """(top + extra √radicand) / bottom. Common factors stay, and give spurious solutions."""

    top: Polynomial
    bottom: Polynomial
    extra: Polynomial = ()
    radicand: Polynomial = ()

    def root(self) -> Surd:
        return Surd((), self.bottom, [1], _times(self.top, self.bottom))

    def _norm(self, top: Polynomial) -> Polynomial:
        square = _times(_times(self.extra, self.extra), self.radicand)
        return _plus(_times(top, top), _scaled(square, -1))

    def solutions(self, target: complex) -> list[complex]:
        """Where it has this value, with either sign of the root."""
        top = _plus(self.top, _scaled(self.bottom, -target))
        return polynomial_roots(self._norm(top) if self.extra else top)

    def plus(self, other: Surd) -> Surd:
        radicand = self.radicand or other.radicand
        if self.bottom == other.bottom:
            return Surd(
                _plus(self.top, other.top), self.bottom, _plus(self.extra, other.extra), radicand
            )
        top = _plus(_times(self.top, other.bottom), _times(other.top, self.bottom))
        extra = _plus(_times(self.extra, other.bottom), _times(other.extra, self.bottom))
        return Surd(top, _times(self.bottom, other.bottom), extra, radicand)

    def times(self, other: Surd) -> Surd:
        radicand = self.radicand or other.radicand
        top = _plus(_times(self.top, other.top), _times(_times(self.extra, other.extra), radicand))
        extra = _plus(_times(self.top, other.extra), _times(self.extra, other.top))
        return Surd(top, _times(self.bottom, other.bottom), extra, radicand)

    def reciprocal(self) -> Surd:
        if not self.extra:
            return Surd(self.bottom, self.top)
        extra = _scaled(_times(self.extra, self.bottom), -1)
        return Surd(_times(self.top, self.bottom), self._norm(self.top), extra, self.radicand)


VARIABLE = Surd([0, 1], [1])


def combined(term: Term, operands: list[Surd]) -> Surd:
    """The value of an arithmetical node. Raises OverflowError if the degree grows too high."""
    first = operands[0]
    if term.head == heads.NEGATE:
        return first.times(Surd([-1], [1]))
    if term.head == heads.DIVIDE:
        return first.times(operands[1].reciprocal())
    if term.head == heads.POWER:
        exponent = as_integer(term.args[1]) or 0
        base = first if exponent > 0 else first.reciprocal()
        return reduce(Surd.times, [base] * abs(exponent), Surd([1], [1]))
    return reduce(Surd.plus if term.head == heads.ADD else Surd.times, operands)
