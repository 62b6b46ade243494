"""Polynomials over a simple extension of the rationals or of a prime field, and their factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from random import Random
from typing import Any

from flint import fmpq_poly, fmpz_mod_poly_ctx, fq_default_ctx, fq_default_poly_ctx

from scarab.engine.backends.factors import flint_factors
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.division import divided
from scarab.engine.ideals.orders import Monomial, Polynomial, characteristic

_MOST_SHIFTS = 200


def grouped(polynomial: Polynomial, places: Sequence[int]) -> dict[Monomial, Polynomial]:
    """For each monomial in the variables at these places, what multiplies it."""
    groups: dict[Monomial, dict[Monomial, Any]] = {}
    for powers, coefficient in polynomial.terms():
        rest = list(powers)
        for place in places:
            rest[place] = 0
        key = tuple([int(powers[place]) for place in places])
        groups.setdefault(key, {})[tuple(rest)] = coefficient
    context = polynomial.context()
    return {key: context.from_dict(terms) for key, terms in groups.items()}


def dense(polynomial: Polynomial, place: int = -1) -> list[Any]:
    """The coefficients of one in a single variable, by rising powers."""
    found = {int(powers[place]): c for powers, c in polynomial.terms()}
    return [found.get(n, 0) for n in range(max(found, default=-1) + 1)]


def sparse(coefficients: Sequence[Any], context: Any, place: int = -1) -> Polynomial:
    places = range(context.nvars())
    unit = [int(n == places[place]) for n in places]
    return context.from_dict(
        {tuple([power * n for n in unit]): c for power, c in enumerate(coefficients) if c}
    )


class Extension:
    """The last variable of a lex `context` is a root of the monic irreducible `modulus`."""

    def __init__(self, context: Any, modulus: Sequence[Any]) -> None:
        self.context = context
        self.modulus = sparse(modulus, context)
        self.degree = len(modulus) - 1
        self.places = range(context.nvars() - 1)
        self.prime = characteristic(context)

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        return polynomial % self.modulus

    def used(self, polynomial: Polynomial) -> list[int]:
        return [place for place in self.places if polynomial.degrees()[place] > 0]

    def inverse(self, number: Polynomial) -> Polynomial:
        kind = fmpz_mod_poly_ctx(self.prime) if self.prime else fmpq_poly
        plain = int if self.prime else (lambda coefficient: coefficient)
        left, right = (kind(list(map(plain, dense(p)))) for p in (number, self.modulus))
        return sparse(list(map(plain, left.xgcd(right)[1].coeffs())), self.context)

    def leading(self, polynomial: Polynomial) -> Polynomial:
        groups = grouped(polynomial, self.places)
        return groups[max(groups)]

    def monic(self, polynomial: Polynomial) -> Polynomial:
        return self.reduced(polynomial * self.inverse(self.leading(polynomial)))

    def quotient(self, dividend: Polynomial, monic: Polynomial) -> Polynomial | None:
        quotients, rest = divided(dividend, {0: self.modulus, 1: monic})
        return self.reduced(quotients.get(1, rest)) if rest.is_zero() else None

    def gcd(self, left: Polynomial, right: Polynomial) -> Polynomial:
        """Of polynomials that are not zero, by primitive remainders."""
        if not (self.used(left) and self.used(right)):
            return self.context.constant(1)
        place = min(self.used(left) + self.used(right))
        (first, left), (second, right) = self._content(left, place), self._content(right, place)
        while not (rest := self._pseudo_remainder(left, right, place)).is_zero():
            left, right = right, self._content(rest, place)[1]
        return self.reduced(self.gcd(first, second) * right)

    def _content(self, polynomial: Polynomial, place: int) -> tuple[Polynomial, Polynomial]:
        parts = sorted(grouped(polynomial, [place]).values(), key=len)
        content = self.monic(reduce(self.gcd, parts))
        return content, self.quotient(self.monic(polynomial), content)

    def _pseudo_remainder(self, rest: Polynomial, divisor: Polynomial, place: int) -> Polynomial:
        variable, degree = self.context.gen(place), divisor.degrees()[place]
        leading = divisor // variable**degree
        while not rest.is_zero() and (highest := rest.degrees()[place]) >= degree:
            step = rest // variable**highest * variable ** (highest - degree)
            rest = self.reduced(rest * leading - step * divisor)
        return rest

    def factors(self, polynomial: Polynomial) -> list[tuple[Polynomial, int]]:
        """The monic irreducible ones, with their multiplicities."""
        found: dict[str, tuple[Polynomial, int]] = {}
        for piece, count in flint_factors(polynomial)[1]:
            for factor in self._irreducibles(self.monic(piece)):
                found[str(factor)] = factor, count + found.get(str(factor), (0, 0))[1]
        return list(found.values())

    def _irreducibles(self, monic: Polynomial) -> list[Polynomial]:
        """Trager's method: once the conjugates differ, the norm's factors show this one's."""
        used = self.used(monic)
        if max(map(sum, grouped(monic, used))) <= 1:
            return [monic] if used else []
        if self.prime and len(used) == 1:
            return self._over_finite_field(monic, used[0])
        for forward, back in self._shifts(used):
            shifted = self.reduced(monic.compose(*forward))
            norms = flint_factors(self.modulus.resultant(shifted, len(self.places)))[1]
            if [count for _, count in norms] == [1]:
                return [monic]
            for norm, count in sorted(norms, key=lambda pair: (pair[1], pair[0].total_degree())):
                factor = self.monic(self.reduced(self.gcd(shifted, norm).compose(*back)))
                if factor != monic:
                    first = [factor] if count == 1 else self._irreducibles(factor)
                    return first + self._irreducibles(self.quotient(monic, factor))
        raise ScarabError("This field is too small for the method that factors this polynomial.")

    def _shifts(self, used: list[int]) -> Iterator[tuple[list[Polynomial], list[Polynomial]]]:
        """Changes of the variables with their inverses, the plainest first."""
        dice, (*variables, root) = Random(0), self.context.gens()
        for turn in range(_MOST_SHIFTS):
            forward, back = [*variables, root], [*variables, root]
            for place in used if turn else ():
                offset, scale = root * dice.randint(-turn, turn), root**0
                if self.prime:
                    offset, scale = self._random_number(dice), self._random_number(dice)
                if not scale.is_zero():
                    forward[place] = variables[place] * scale + offset
                    back[place] = (variables[place] - offset) * self.inverse(scale)
            yield forward, back

    def _random_number(self, dice: Random) -> Polynomial:
        return sparse([dice.randrange(self.prime) for _ in range(self.degree)], self.context)

    def _over_finite_field(self, monic: Polynomial, place: int) -> list[Polynomial]:
        modulus = fmpz_mod_poly_ctx(self.prime)(list(map(int, dense(self.modulus))))
        field, groups = fq_default_ctx(modulus=modulus), grouped(monic, [place])
        coefficients = [field.zero()] * (max(groups)[0] + 1)
        for (power,), number in groups.items():
            coefficients[power] = field(list(map(int, dense(number))))
        return [
            sum(
                sparse(list(map(int, c.to_list())), self.context) * self.context.gen(place) ** n
                for n, c in enumerate(factor.coeffs())
            )
            for factor, count in fq_default_poly_ctx(field)(coefficients).factor()[1]
            for _ in range(count)
        ]
