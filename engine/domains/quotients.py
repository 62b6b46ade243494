"""Fields of fractions, and quotients of polynomial rings by an ideal."""

from functools import cached_property, reduce

from scarab.engine.domains.base import Domain, Extension, Value
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term, call, divide, list_of


class Fractions(Extension):
    """A value is a numerator and a denominator, in lowest terms where the base has a gcd."""

    constructor = "Fractions"

    def __init__(self, base: Domain) -> None:
        super().__init__(call(self.constructor, base.term), base)

    def scalar(self, value: Value) -> Value:
        return value, self.base.one

    def write(self, value: Value) -> Term:
        return divide(*map(self.base.write, value))

    def lowest(self, top: Value, bottom: Value) -> Value:
        base = self.base
        if base.is_a("gcd_domain") and base.is_exact:
            shared = base.gcd(top, bottom)
            top, bottom = base.divide(top, shared), base.divide(bottom, shared)
        elif (whole := base.exact_quotient(top, bottom)) is not None:
            return whole, base.one
        unit = base.unit_part(bottom)
        return base.divide(top, unit), base.divide(bottom, unit)

    def add(self, left: Value, right: Value) -> Value:
        (a, b), (c, d), times = left, right, self.base.multiply
        return self.lowest(self.base.add(times(a, d), times(c, b)), times(b, d))

    def negate(self, value: Value) -> Value:
        return self.base.negate(value[0]), value[1]

    def multiply(self, left: Value, right: Value) -> Value:
        return self.lowest(*map(self.base.multiply, left, right))

    def is_zero(self, value: Value) -> bool:
        return self.base.is_zero(value[0])

    def reciprocal(self, value: Value) -> Value | None:
        return self.lowest(value[1], value[0])

    def require_room(self, value: Value, exponent: int) -> None:
        for part in value:
            self.base.require_room(part, exponent)


class Quotient(Extension):
    """A value is a polynomial in normal form. This class has one variable over a field."""

    constructor = "Quotient"
    base: Polynomials

    def __init__(self, ring: Polynomials, relations: list[Value]) -> None:
        written = list_of(map(ring.write, relations))
        super().__init__(call(self.constructor, ring.term, written), ring)
        self.relations = relations
        if self.is_zero(self.one):
            raise ScarabError(f"That ideal is all of {ring.name}, so the quotient has 1 = 0.")
        if (basis := self.monomials) is not None and ring.base.size and ring.base.is_a("field"):
            self.size = ring.base.size ** len(basis)

    @cached_property
    def _modulus(self) -> Value:
        return reduce(self.base.gcd, self.relations, self.base.zero)

    @cached_property
    def monomials(self) -> list[tuple[int, ...]] | None:
        """The exponents of a basis over the coefficients, if it is finite."""
        return [(n,) for n in range(self.base.degree(self._modulus))] or None

    @cached_property
    def _is_maximal(self) -> bool | None:
        try:
            return [count for _, count in self.base.factors(self._modulus)[1]] == [1]
        except ScarabError:
            return None

    def facts(self) -> list[str]:
        return ["maximal_ideal"] if self._is_maximal else []

    def may_be(self, kind: str) -> bool:
        """In finite dimension, a prime ideal is maximal."""
        is_open = self._is_maximal is None or self.monomials is None
        return is_open or (kind == "ordered_field" and self.is_a("field")) or super().may_be(kind)

    def scalar(self, value: Value) -> Value:
        return self.base.long_division(value, self._modulus)[1]

    def write(self, value: Value) -> Term:
        return self.base.write(value)

    def add(self, left: Value, right: Value) -> Value:
        return self.scalar(self.base.add(left, right))

    def negate(self, value: Value) -> Value:
        return self.scalar(self.base.negate(value))

    def multiply(self, left: Value, right: Value) -> Value:
        return self.scalar(self.base.multiply(left, right))

    def is_zero(self, value: Value) -> bool:
        return self.base.is_zero(value)

    def bits(self, value: Value) -> int:
        return self.base.bits(value)

    def reciprocal(self, value: Value) -> Value | None:
        ring = self.base
        old, new, old_weight, weight = self._modulus, value, ring.zero, ring.one
        while not ring.is_zero(new):
            quotient, rest = ring.long_division(old, new)
            old, new = new, rest
            old_weight, weight = weight, ring.subtract(old_weight, ring.multiply(quotient, weight))
        return None if ring.degree(old) else self.scalar(ring.divide(old_weight, old))
