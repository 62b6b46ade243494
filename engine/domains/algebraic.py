"""The rationals with some algebraic numbers. A value is a polynomial in a primitive element."""

from flint import fmpq_poly

from scarab.engine.domains.base import Domain, Value
from scarab.engine.domains.numbers import RATIONALS
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.rings.algebraic_numbers import number_field
from scarab.engine.terms import Decimal, Term, call, free_names


class NumberField(Domain):
    constructor = "NumberField"

    def __init__(self, adjoined: tuple[Term, ...]) -> None:
        self.term, self.adjoined = call("Rationals", *adjoined), adjoined
        self.context = number_field(*adjoined)
        self._found: dict[Term, Value | None] = {}

    def may_be(self, kind: str) -> bool:
        return kind == "ordered_field" or super().may_be(kind)

    def from_integer(self, whole: int) -> Value:
        return fmpq_poly([whole])

    def write(self, value: Value) -> Term:
        return self.context.term(value)

    def find(self, number: Term) -> Value | None:
        if number not in self._found:
            try:
                self._found[number] = None if free_names(number) else self.context.element(number)
            except LimitError:
                raise
            except ScarabError:
                self._found[number] = None
        return self._found[number]

    def literal(self, term: Term) -> Value:
        if isinstance(term, Decimal):
            return fmpq_poly([RATIONALS.literal(term)])
        value = self.find(term)
        return super().literal(term) if value is None else value

    def multiply(self, left: Value, right: Value) -> Value:
        return left * right % self.context.modulus

    def reciprocal(self, value: Value) -> Value | None:
        divisor, inverse, _ = value.xgcd(self.context.modulus)
        return inverse / divisor

    def bits(self, value: Value) -> int:
        return max(map(RATIONALS.bits, value.coeffs()), default=0)
