"""Plain formulas as a ring, for quaternions whose parts are such as cos(t/2)."""

from scarab.engine.algebra.constant_terms import is_scalar
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.algebra.rational import cancelled
from scarab.engine.domains.base import Domain, NoElementError, Value
from scarab.engine.terms import ONE, ZERO, Name, Term, call, contains, heads, number


class Formulas(Domain):
    """A value is a term in lowest terms. It may be zero unnoticed, so this is no field."""

    term, constructor = Name("Formulas"), "Formulas"

    def may_be(self, kind: str) -> bool:
        return kind != "ordered_field"

    def from_integer(self, whole: int) -> Value:
        return number(whole)

    def write(self, value: Value) -> Term:
        assert isinstance(value, Term)
        return value

    def literal(self, term: Term) -> Value:
        if longest_decimal(term):
            raise NoElementError("Formulas holds no decimals. Write them as fractions.", term)
        return super().literal(term) if contains(term, lambda p: not is_scalar(p)) else term

    def add(self, left: Value, right: Value) -> Value:
        return cancelled(call(heads.ADD, left, right))

    def negate(self, value: Value) -> Value:
        return cancelled(call(heads.NEGATE, value))

    def multiply(self, left: Value, right: Value) -> Value:
        return cancelled(call(heads.MULTIPLY, left, right))

    def is_zero(self, value: Value) -> bool:
        return value is ZERO

    def reciprocal(self, value: Value) -> Value | None:
        return cancelled(call(heads.DIVIDE, ONE, value))


FORMULAS = Formulas()
