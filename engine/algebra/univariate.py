"""Polynomials in one generator of a ring, whose coefficients are fractions in the others."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from scarab.engine.backends import sizes
from scarab.engine.backends.polynomials import Polynomial, Quotient, Ring


def by_powers(polynomial: Polynomial, index: int) -> dict[int, Polynomial]:
    """The nonzero coefficient of each power of one generator, the highest power first."""
    groups: dict[int, dict[tuple[int, ...], Any]] = {}
    for exponents, coefficient in polynomial.terms():
        rest = (*exponents[:index], 0, *exponents[index + 1 :])
        groups.setdefault(int(exponents[index]), {})[rest] = coefficient
    context = polynomial.context()
    return {n: context.from_dict(groups[n]) for n in sorted(groups, reverse=True)}


@dataclass(frozen=True)
class Univariate:
    """Its values are quotients whose denominators are free of the generator at `index`.

    The ring's relations are left alone, so the generator may be a root.
    """

    ring: Ring
    index: int

    def degree(self, polynomial: Polynomial) -> int:
        return int(polynomial.degrees()[self.index])

    def whole(self, polynomial: Polynomial) -> Quotient:
        return Quotient(polynomial, self.ring.context.constant(1))

    def leading(self, polynomial: Polynomial) -> Polynomial:
        return next(iter(by_powers(polynomial, self.index).values()))

    def times(self, left: Quotient, right: Quotient) -> Quotient:
        return self.ring.lowest_terms(left.top * right.top, left.bottom * right.bottom)

    def minus(self, left: Quotient, right: Quotient) -> Quotient:
        top = left.top * right.bottom - right.top * left.bottom
        return self.ring.lowest_terms(top, left.bottom * right.bottom)

    def divide(self, dividend: Quotient, divisor: Quotient) -> tuple[Quotient, Quotient]:
        """The quotient and the remainder."""
        sizes.require_degree(dividend.top, divisor.top)
        rest, scale = dividend
        if self.ring.context.nvars() == 1:
            quotient, rest = divmod(rest, divisor.top)
        else:
            quotient, leading = rest * 0, self.leading(divisor.top)
            generator = self.ring.context.gen(self.index)
            while (gap := self.degree(rest) - self.degree(divisor.top)) >= 0:
                step = self.leading(rest) * generator**gap
                quotient, scale = quotient * leading + step, scale * leading
                rest = rest * leading - step * divisor.top
        lowest = self.ring.lowest_terms
        return lowest(quotient * divisor.bottom, scale), lowest(rest, scale)

    def inverse(self, value: Polynomial, modulus: Polynomial) -> Quotient | None:
        """By Euclid's algorithm; None if the two share a factor."""
        old, new = self.whole(modulus), self.divide(self.whole(value), self.whole(modulus))[1]
        old_weight, weight = self.whole(value * 0), self.whole(value**0)
        while self.degree(new.top) > 0:
            quotient, rest = self.divide(old, new)
            old, new = new, rest
            old_weight, weight = weight, self.minus(old_weight, self.times(quotient, weight))
        return None if new.top.is_zero() else self.times(weight, Quotient(new.bottom, new.top))
