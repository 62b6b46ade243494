"""Integers, rationals, residues and finite fields, as FLINT has them."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property

from flint import fmpq, fmpz, fmpz_mod_ctx, fmpz_mod_poly_ctx, fq_default_ctx

from scarab.engine.domains.base import Domain, NoElementError, Value
from scarab.engine.domains.writing import combination, monomial
from scarab.engine.terms import Decimal, Integer, Name, Term, number

_LONGEST_EXPONENT = 6  # digits after the e of a decimal


class Integers(Domain):
    term, constructor = Name("Integers"), "Integers"

    def from_integer(self, whole: int) -> Value:
        return fmpz(whole)

    def write(self, value: Value) -> Term:
        return number(int(value))

    def literal(self, term: Term) -> Value:
        is_whole = isinstance(term, Decimal) and RATIONALS.literal(term).q == 1
        return RATIONALS.literal(term).p if is_whole else super().literal(term)

    def bits(self, value: Value) -> int:
        return int(value.bit_length())

    def sign(self, value: Value) -> int:
        return int(value > 0) - int(value < 0)

    def reciprocal(self, value: Value) -> Value | None:
        return value if abs(value) == 1 else None

    def exact_quotient(self, dividend: Value, divisor: Value) -> Value | None:
        return None if dividend % divisor else dividend // divisor

    def unit_part(self, value: Value) -> Value:
        return fmpz(-1 if value < 0 else 1)

    def long_division(self, dividend: Value, divisor: Value) -> tuple[Value, Value]:
        return dividend // divisor, dividend % divisor

    def euclidean_size(self, value: Value) -> int:
        return abs(int(value))

    def gcd(self, left: Value, right: Value) -> Value:
        return left.gcd(right)

    def factors(self, value: Value) -> tuple[Value, list[tuple[Value, int]]]:
        return self.unit_part(value), sorted(abs(value).factor())


class Naturals(Integers):
    term, constructor = Name("Naturals"), "Naturals"

    def write(self, value: Value) -> Term:
        if value < 0:
            raise NoElementError(f"{value} is not in Naturals, which is not a group.")
        return super().write(value)


class Rationals(Domain):
    term, constructor = Name("Rationals"), "Rationals"

    def from_integer(self, whole: int) -> Value:
        return fmpq(whole)

    def write(self, value: Value) -> Term:
        return number(Fraction(int(value.p), int(value.q)))

    def literal(self, term: Term) -> Value:
        if isinstance(term, Decimal) and len(term.text.partition("e")[2]) <= _LONGEST_EXPONENT:
            return fmpq(*Fraction(term.text).as_integer_ratio())
        return super().literal(term)

    def bits(self, value: Value) -> int:
        return int(value.height_bits())

    def sign(self, value: Value) -> int:
        return int(value > 0) - int(value < 0)

    def reciprocal(self, value: Value) -> Value | None:
        return 1 / value


class Residues(Domain):
    """Mod(n), and GF(p)."""

    def __init__(self, term: Term, modulus: int) -> None:
        self.term, self.constructor = term, term.head
        self.modulus = self.characteristic = self.size = modulus
        self.context = fmpz_mod_ctx(modulus)

    def facts(self) -> list[str]:
        return ["prime"] if self.context.is_prime() else []

    def from_integer(self, whole: int) -> Value:
        return self.context(whole)

    def write(self, value: Value) -> Term:
        return Integer(int(value))

    def reciprocal(self, value: Value) -> Value | None:
        return value.inverse() if fmpz(int(value)).gcd(self.modulus) == 1 else None


class FiniteField(Domain):
    """GF(pᵏ) for k > 1. The modulus has its constant term first; without one it is Conway's."""

    constructor = "GF"

    def __init__(
        self, term: Term, prime: int, degree: int, generator: Name, modulus: list[int] | None
    ) -> None:
        self.term, self.generator, self.degree = term, generator, degree
        self.characteristic, self.size = prime, prime**degree
        if modulus is None:
            self.context = fq_default_ctx(prime, degree)
        else:
            self.context = fq_default_ctx(modulus=fmpz_mod_poly_ctx(prime)(modulus))
        self.modulus = [int(coefficient) for coefficient in self.context.modulus().coeffs()]

    @cached_property
    def generators(self) -> Mapping[Term, Value]:
        return {self.generator: self.context.gen()}

    def from_integer(self, whole: int) -> Value:
        return self.context(whole % self.characteristic)

    def coefficients(self, value: Value) -> list[int]:
        return [int(coefficient) for coefficient in value.to_list()]

    def write(self, value: Value) -> Term:
        return self.polynomial(self.coefficients(value))

    def polynomial(self, coefficients: list[int]) -> Term:
        powers = reversed(list(enumerate(coefficients)))
        return combination((Integer(c), monomial([self.generator], [n])) for n, c in powers)

    def reciprocal(self, value: Value) -> Value | None:
        return value.inverse()


INTEGERS, NATURALS, RATIONALS = Integers(), Naturals(), Rationals()
