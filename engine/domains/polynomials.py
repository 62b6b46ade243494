"""Polynomials over any ring. FLINT holds those over the integers, the rationals and Mod(n)."""

from collections.abc import Iterable, Mapping
from functools import reduce
from math import comb
from typing import Any

from flint import fmpq_mpoly_ctx, fmpz_mod_mpoly_ctx, fmpz_mpoly_ctx, fq_default_poly_ctx
from flint.utils.flint_exceptions import DomainError

from scarab.engine.backends.factors import flint_factors
from scarab.engine.domains.base import Domain, Extension, Value
from scarab.engine.domains.numbers import INTEGERS, RATIONALS, FiniteField, Residues
from scarab.engine.domains.writing import combination, monomial
from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_POLYNOMIAL_TERMS
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Name, Term, call

Exponents = tuple[int, ...]
Terms = dict[Exponents, Value]


class Polynomials(Extension):
    """A value is a dictionary from exponents to coefficients that are not zero."""

    constructor = "Polynomials"
    context: Any = None

    def __init__(self, base: Domain, variables: tuple[Name, ...]) -> None:
        super().__init__(call(self.constructor, base.term, *variables), base)
        self.variables = variables
        self.constant_exponents = (0,) * len(variables)

    def facts(self) -> list[str]:
        return ["one_variable"] if len(self.variables) == 1 else []

    @property
    def indeterminates(self) -> tuple[Name, ...]:
        return (*self.base.indeterminates, *self.variables)

    def terms(self, value: Value) -> Terms:
        return dict(value)

    def from_terms(self, terms: Terms) -> Value:
        return {powers: c for powers, c in terms.items() if not self.base.is_zero(c)}

    def scalar(self, value: Value) -> Value:
        return self.from_terms({self.constant_exponents: value})

    def own_generators(self) -> Mapping[Term, Value]:
        return {
            name: self.from_terms({tuple(int(v is name) for v in self.variables): self.base.one})
            for name in self.variables
        }

    def write(self, value: Value) -> Term:
        terms = self.terms(value)
        order = sorted(terms, key=lambda powers: (sum(powers), powers), reverse=True)
        return combination((self.base.write(terms[p]), monomial(self.variables, p)) for p in order)

    def leading(self, value: Value) -> tuple[Exponents, Value]:
        """In the lexicographic order."""
        terms = self.terms(value)
        return max(terms), terms[max(terms)]

    def degree(self, value: Value) -> int:
        """The total degree, and −1 for zero."""
        return max(map(sum, self.terms(value)), default=-1)

    def by_powers(self, value: Value, place: int) -> dict[int, Value]:
        """The coefficient, within this ring, of each power of one variable."""
        groups: dict[int, Terms] = {}
        for powers, coefficient in self.terms(value).items():
            rest = (*powers[:place], 0, *powers[place + 1 :])
            groups.setdefault(powers[place], {})[rest] = coefficient
        return {exponent: self.from_terms(group) for exponent, group in groups.items()}

    def derivative(self, value: Value, place: int) -> Value:
        base, lowered = self.base, {}
        for powers, coefficient in self.terms(value).items():
            if exponent := powers[place]:
                rest = (*powers[:place], exponent - 1, *powers[place + 1 :])
                lowered[rest] = base.multiply(base.from_integer(exponent), coefficient)
        return self.from_terms(lowered)

    def bits(self, value: Value) -> int:
        return max(map(self.base.bits, self.terms(value).values()), default=0)

    def require_room(self, value: Value, exponent: int) -> None:
        super().require_room(value, exponent)
        terms = self.terms(value)
        by_count = comb(len(terms) + exponent - 1, exponent) if terms else 0
        by_degree = (
            comb(self.degree(value) * exponent + len(self.variables), len(self.variables))
            if terms
            else 0
        )
        if min(by_count, by_degree) > MAX_POLYNOMIAL_TERMS:
            raise LimitError(f"This would pass the limit of {MAX_POLYNOMIAL_TERMS:,} terms.")

    def is_zero(self, value: Value) -> bool:
        return not value

    def _collected(self, pairs: Iterable[tuple[Exponents, Value]]) -> Value:
        total: Terms = {}
        for powers, c in pairs:
            total[powers] = self.base.add(total[powers], c) if powers in total else c
        return self.from_terms(total)

    def add(self, left: Value, right: Value) -> Value:
        return self._collected([*left.items(), *right.items()])

    def negate(self, value: Value) -> Value:
        return {powers: self.base.negate(c) for powers, c in value.items()}

    def multiply(self, left: Value, right: Value) -> Value:
        return self._collected(
            (tuple(map(sum, zip(p, q, strict=True))), self.base.multiply(c, d))
            for p, c in left.items()
            for q, d in right.items()
        )

    def reciprocal(self, value: Value) -> Value | None:
        """A unit is a unit of the base plus something nilpotent, as 1 + 2x is modulo 4."""
        constant = self.terms(value).get(self.constant_exponents)
        inverse = None if constant is None else self.base.reciprocal(constant)
        if inverse is None or (self.base.is_a("integral_domain") and self.degree(value)):
            return None
        result = self.scalar(inverse)
        error = self.subtract(self.one, self.multiply(value, result))
        for _ in range(max(self.characteristic.bit_length().bit_length(), 4) + 1):
            if self.is_zero(error):
                return result
            result = self.multiply(result, self.add(self.one, error))
            error = self.multiply(error, error)
        return None

    def _reduced(self, rest: Value, divisor: Value) -> tuple[Value, Value]:
        """Divide for as long as the leading term goes."""
        top, leading = self.leading(divisor)
        quotient: Terms = {}
        while not self.is_zero(rest):
            powers, coefficient = self.leading(rest)
            gap = tuple(p - q for p, q in zip(powers, top, strict=True))
            ratio = self.base.exact_quotient(coefficient, leading) if min(gap) >= 0 else None
            if ratio is None:
                break
            quotient[gap] = ratio
            rest = self.subtract(rest, self.multiply(self.from_terms({gap: ratio}), divisor))
        return self.from_terms(quotient), rest

    def exact_quotient(self, dividend: Value, divisor: Value) -> Value | None:
        quotient, rest = self._reduced(dividend, divisor)
        return quotient if self.is_zero(rest) else None

    def long_division(self, dividend: Value, divisor: Value) -> tuple[Value, Value]:
        return self._reduced(dividend, divisor)

    def euclidean_size(self, value: Value) -> int:
        return self.degree(value)

    def unit_part(self, value: Value) -> Value:
        if self.is_zero(value):
            return self.one
        return self.scalar(self.base.unit_part(self.leading(value)[1]))

    def gcd(self, left: Value, right: Value) -> Value:
        if self.is_a("euclidean_domain"):
            return super().gcd(left, right)
        return self.standard(self._gcd_from(0, left, right))

    def _gcd_from(self, place: int, left: Value, right: Value) -> Value:
        """Of values that are free of the earlier variables, by primitive remainders."""
        if self.is_zero(left) or self.is_zero(right):
            return self.add(left, right)
        if place == len(self.variables):
            return self.scalar(self.base.gcd(self.leading(left)[1], self.leading(right)[1]))

        def content(value: Value) -> Value:
            parts = self.by_powers(value, place).values()
            return reduce(lambda a, b: self._gcd_from(place + 1, a, b), parts)

        def primitive(value: Value) -> Value:
            return (
                value if self.is_zero(value) else self.standard(self.divide(value, content(value)))
            )

        shared = self._gcd_from(place + 1, content(left), content(right))
        left, right = primitive(left), primitive(right)
        while not self.is_zero(right):
            left, right = right, primitive(self._pseudo_remainder(left, right, place))
        return self.multiply(shared, left)

    def _pseudo_remainder(self, rest: Value, divisor: Value, place: int) -> Value:
        variable, by = self.generators[self.variables[place]], self.by_powers(divisor, place)
        while (powers := self.by_powers(rest, place)) and max(powers) >= max(by):
            step = self.multiply(powers[max(powers)], self.power(variable, max(powers) - max(by)))
            rest = self.subtract(self.multiply(rest, by[max(by)]), self.multiply(step, divisor))
        return rest

    def factors(self, value: Value) -> tuple[Value, list[tuple[Value, int]]]:
        found = [(self.standard(factor), count) for factor, count in self._irreducibles(value)]
        found.sort(key=lambda pair: self._place(pair[0]))
        return self.unit_part(value), found

    def _place(self, factor: Value) -> tuple[int, int, str]:
        text = term_text(self.write(factor))
        return self.degree(factor), len(text), text.replace("-", " ")

    def _irreducibles(self, value: Value) -> list[tuple[Value, int]]:
        base = self.base
        if isinstance(base, FiniteField) and len(self.variables) == 1:
            dense = [value.get((n,), base.zero) for n in range(self.degree(value) + 1)]
            return [
                (self.from_terms({(n,): c for n, c in enumerate(factor.coeffs())}), count)
                for factor, count in fq_default_poly_ctx(base.context)(dense).factor()[1]
            ]
        from scarab.engine.domains.factoring import irreducibles

        return irreducibles(self, value)


class FlintPolynomials(Polynomials):
    def __init__(self, base: Domain, variables: tuple[Name, ...]) -> None:
        super().__init__(base, variables)
        labels = [f"x{place}" for place in range(len(variables))]
        if isinstance(base, Residues):
            self.context = fmpz_mod_mpoly_ctx.get(labels, ordering="lex", modulus=base.modulus)
        else:
            kind = fmpz_mpoly_ctx if base is INTEGERS else fmpq_mpoly_ctx
            self.context = kind.get(labels, "lex")

    @staticmethod
    def holds(base: Domain) -> bool:
        return base in (INTEGERS, RATIONALS) or isinstance(base, Residues)

    def terms(self, value: Value) -> Terms:
        if isinstance(self.base, Residues):
            return {tuple(map(int, p)): self.base.from_integer(int(c)) for p, c in value.terms()}
        return {tuple(map(int, powers)): c for powers, c in value.terms()}

    def from_terms(self, terms: Terms) -> Value:
        if isinstance(self.base, Residues):
            terms = {powers: int(c) for powers, c in terms.items()}
        return self.context.from_dict(terms)

    def is_zero(self, value: Value) -> bool:
        return bool(value.is_zero())

    add, negate, multiply = Domain.add, Domain.negate, Domain.multiply

    def exact_quotient(self, dividend: Value, divisor: Value) -> Value | None:
        if not self.is_a("integral_domain"):
            return super().exact_quotient(dividend, divisor)
        try:
            return dividend / divisor
        except DomainError:
            return None

    def long_division(self, dividend: Value, divisor: Value) -> tuple[Value, Value]:
        if not self.base.is_a("field"):
            return super().long_division(dividend, divisor)
        quotient, rest = divmod(dividend, divisor)
        return quotient, rest

    def gcd(self, left: Value, right: Value) -> Value:
        return self.standard(left.gcd(right))

    def _irreducibles(self, value: Value) -> list[tuple[Value, int]]:
        constant, found = flint_factors(value)
        primes = INTEGERS.factors(constant)[1] if self.base is INTEGERS else []
        return [*[(self.scalar(p), int(n)) for p, n in primes], *[(f, int(n)) for f, n in found]]
