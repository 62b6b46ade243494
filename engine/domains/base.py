"""What every domain offers. Values are the backend's own, so the domain does the operations."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, reduce
from typing import Any, TypeAlias

from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.types import kinds_from, structures
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Name, Term, call, heads

Value: TypeAlias = Any
_LONGEST_QUOTED = 80  # characters


class NoElementError(ScarabError):
    """A term, a quotient or an inverse is not to be found in a domain."""


def quoted(term: Term) -> str:
    text = term_text(term) if term.size < 10_000 else "This"
    return text if len(text) <= _LONGEST_QUOTED else text[:_LONGEST_QUOTED] + "…"


def a_kind(kind: str) -> str:
    """As in "an integral domain"."""
    title = structures()[kind].title
    words = title if title.startswith(("GCD", "Euclid")) else title.lower()
    return f"{'an' if words[0] in 'aeio' else 'a'} {words}"


class Domain:
    """One domain is one object: `construction.domain_of` keeps them."""

    term: Term
    constructor: str  # its entry among the declared types
    parts: tuple[Domain, ...] = ()  # the domains that it is built from
    characteristic = 0
    size: int | None = None  # None if it is infinite, or not known

    @property
    def name(self) -> str:
        return term_text(self.term)

    def __repr__(self) -> str:
        return self.name

    def rests_on(self, constructor: str) -> bool:
        """Whether it, or a domain that it is built from, is of this construction."""
        return self.constructor == constructor or any(p.rests_on(constructor) for p in self.parts)

    def facts(self) -> list[str]:
        """Those that the declared rules ask about, and that hold here."""
        return []

    @cached_property
    def kinds(self) -> frozenset[str]:
        shared = frozenset.intersection(*[p.kinds for p in self.parts]) if self.parts else ()
        return kinds_from(self.constructor, {"D": shared}, self.facts())

    def is_a(self, kind: str) -> bool:
        return kind in self.kinds

    def require(self, kind: str, purpose: str) -> None:
        if not self.is_a(kind):
            lack = self.lacking(kind).removesuffix(a_kind(kind))
            raise ScarabError(f"{purpose} needs {a_kind(kind)}, and {lack}one.")

    def lacking(self, kind: str) -> str:
        return f"{self.name} is not {'known to be ' * self.may_be(kind)}{a_kind(kind)}"

    def may_be(self, kind: str) -> bool:
        """Whether it may be of a kind that the declared rules do not give it."""
        is_linear = kind in ("module", "vector_space", "algebra") and self.is_a("abelian_group")
        return is_linear or any(part.may_be(kind) for part in self.parts)

    @property
    def digits(self) -> int | None:
        """To how many its elements are rounded, if they are."""
        return min(filter(None, [part.digits for part in self.parts]), default=None)

    @property
    def is_exact(self) -> bool:
        return self.digits is None

    @cached_property
    def generators(self) -> Mapping[Term, Value]:
        """The elements that have names, its parts' among them."""
        return {}

    @property
    def indeterminates(self) -> tuple[Name, ...]:
        """The generators that are variables of polynomials or series, innermost first."""
        return ()

    # Terms

    def write(self, value: Value) -> Term:
        raise NotImplementedError

    def element(self, value: Value) -> Term:
        return call(heads.CONVERT, self.write(value), self.term)

    def literal(self, term: Term) -> Value:
        """The value of a term that arithmetic on integers and generators does not give."""
        raise NoElementError(f"{quoted(term)} is not in {self.name}.", term)

    def from_integer(self, whole: int) -> Value:
        raise NotImplementedError

    @cached_property
    def zero(self) -> Value:
        return self.from_integer(0)

    @cached_property
    def one(self) -> Value:
        return self.from_integer(1)

    # Arithmetic

    def add(self, left: Value, right: Value) -> Value:
        return left + right

    def negate(self, value: Value) -> Value:
        return -value

    def multiply(self, left: Value, right: Value) -> Value:
        return left * right

    def is_zero(self, value: Value) -> bool:
        return bool(value == self.zero)

    def subtract(self, left: Value, right: Value) -> Value:
        return self.add(left, self.negate(right))

    def equal(self, left: Value, right: Value) -> bool:
        return self.is_zero(self.subtract(left, right))

    def sign(self, value: Value) -> int:
        raise ScarabError(f"{self.name} has no order: it is not an ordered field.")

    def sum(self, values: Iterable[Value]) -> Value:
        return reduce(self.add, values, self.zero)

    def product(self, values: Iterable[Value]) -> Value:
        return reduce(self.multiply, values, self.one)

    def reciprocal(self, value: Value) -> Value | None:
        """Of a value that is not zero; None if it is no unit."""
        raise NotImplementedError

    def inverse(self, value: Value) -> Value:
        if self.is_zero(value):
            raise NoElementError(f"Division by zero: 0 has no inverse in {self.name}.")
        if (found := self.reciprocal(value)) is None:
            kind = "field" if self.is_a("commutative_ring") else "division_ring"
            raise NoElementError(
                f"{quoted(self.write(value))} has no inverse: it is not a unit, and "
                f"{self.lacking(kind)}."
            )
        return found

    def exact_quotient(self, dividend: Value, divisor: Value) -> Value | None:
        """In an integral domain, by a divisor that is not zero; None if it does not divide."""
        inverse = self.reciprocal(divisor)
        return None if inverse is None else self.multiply(dividend, inverse)

    def divide(self, dividend: Value, divisor: Value) -> Value:
        if self.is_zero(divisor) or not self.is_a("integral_domain"):
            return self.multiply(dividend, self.inverse(divisor))
        if (quotient := self.exact_quotient(dividend, divisor)) is None:
            wider = f"Fractions({self.name})" if self.parts else "Rationals"
            raise NoElementError(
                f"{quoted(self.write(divisor))} does not divide {quoted(self.write(dividend))} "
                f"and has no inverse: {self.lacking('field')}. Convert to {wider} first."
            )
        return quotient

    def power(self, value: Value, exponent: int) -> Value:
        if exponent <= 0:
            return self.power(self.inverse(value), -exponent) if exponent else self.one
        result = value
        for bit in bin(exponent)[3:]:
            self.require_room(result, 2)
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, value)
        return result

    def bits(self, value: Value) -> int:
        """Roughly the length of its longest number, where those can grow."""
        return 0

    def require_room(self, value: Value, exponent: int) -> None:
        from scarab.engine.algebra.gaussian import require_digits

        require_digits(min(max(self.bits(value) - 1, 0) * exponent, 10**30) * 0.30103)

    # Divisibility. As they stand, these are a field's.

    def unit_part(self, value: Value) -> Value:
        """The unit to divide by for the standard associate: a sign, a leading coefficient."""
        return value if self.is_a("field") and not self.is_zero(value) else self.one

    def standard(self, value: Value) -> Value:
        return self.divide(value, self.unit_part(value))

    def long_division(self, dividend: Value, divisor: Value) -> tuple[Value, Value]:
        return self.divide(dividend, divisor), self.zero

    def euclidean_size(self, value: Value) -> int:
        return 0

    def gcd(self, left: Value, right: Value) -> Value:
        while not self.is_zero(right):
            left, right = right, self.standard(self.long_division(left, right)[1])
        return self.standard(left)

    def factors(self, value: Value) -> tuple[Value, list[tuple[Value, int]]]:
        """A unit, and the standard irreducible factors with their multiplicities."""
        return value, []


class Extension(Domain):
    """A domain whose values have coefficients or entries in another, its `base`."""

    def __init__(self, term: Term, base: Domain) -> None:
        self.term, self.base, self.parts = term, base, (base,)
        self.characteristic = base.characteristic

    def scalar(self, value: Value) -> Value:
        """The image of an element of the base."""
        raise NotImplementedError

    def from_integer(self, whole: int) -> Value:
        return self.scalar(self.base.from_integer(whole))

    def own_generators(self) -> Mapping[Term, Value]:
        return {}

    @cached_property
    def generators(self) -> Mapping[Term, Value]:
        inherited = {name: self.scalar(value) for name, value in self.base.generators.items()}
        return {**inherited, **self.own_generators()}

    @property
    def indeterminates(self) -> tuple[Name, ...]:
        return self.base.indeterminates

    def literal(self, term: Term) -> Value:
        try:
            return self.scalar(self.base.literal(term))
        except NoElementError:
            return super().literal(term)
