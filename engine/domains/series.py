"""Power series, each known below some power."""

from collections.abc import Mapping
from math import inf

from scarab.engine.domains.base import Domain, Extension, NoElementError, Value, quoted
from scarab.engine.domains.writing import combination, monomial
from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_POLYNOMIAL_TERMS
from scarab.engine.terms import (
    Integer,
    Name,
    Term,
    add,
    as_integer,
    call,
    free_names,
    heads,
    subterms,
)

USUAL_ORDER = 10


class Series(Extension):
    """A value is its coefficients by power, and the first power that is unknown: inf if none is.

    With a stated order every value is cut there. Otherwise only endless ones are, at the usual one.
    """

    constructor = "Series"

    def __init__(self, base: Domain, variable: Name, order: int | None) -> None:
        stated = [] if order is None else [Integer(order)]
        super().__init__(call(self.constructor, base.term, variable, *stated), base)
        self.variable, self.order = variable, order

    @property
    def indeterminates(self) -> tuple[Name, ...]:
        return (*self.base.indeterminates, self.variable)

    def may_be(self, kind: str) -> bool:
        divisible = ("gcd_domain", "unique_factorisation_domain", "euclidean_domain")
        return (kind in divisible and self.is_a("integral_domain")) or super().may_be(kind)

    def cut(self, coefficients: Mapping[int, Value], order: float) -> Value:
        order = min(order, self.order or inf)
        kept = {n: c for n, c in coefficients.items() if n < order and not self.base.is_zero(c)}
        return kept, order

    def scalar(self, value: Value) -> Value:
        return self.cut({0: value}, inf)

    def own_generators(self) -> Mapping[Term, Value]:
        return {self.variable: self.cut({1: self.base.one}, inf)}

    def write(self, value: Value) -> Term:
        coefficients, order = value
        known = combination(
            (self.base.write(coefficients[n]), monomial([self.variable], [n]))
            for n in sorted(coefficients)
        )
        return known if order == inf else add(known, call("O", monomial([self.variable], [order])))

    def literal(self, term: Term) -> Value:
        if term.head == "O" and len(term.args) == 1:
            bound = term.args[0]
            base, exponent = bound.args if bound.head == heads.POWER else (bound, Integer(1))
            order = 0 if bound is Integer(1) else as_integer(exponent)
            if order is not None and order >= 0 and (base is self.variable or not order):
                return self.cut({}, order)
        elif not self.characteristic and not self._is_polynomial(term):
            return self._expanded(term)
        return super().literal(term)

    def _expanded(self, term: Term) -> Value:
        from scarab.engine.domains.reading import read
        from scarab.engine.evaluation.context import Context

        order = Integer(self.order or USUAL_ORDER)
        expansion = Context().evaluate(call("series", term, self.variable, Integer(0), order))
        if not self._is_polynomial(expansion):
            raise NoElementError(f"{quoted(term)} is not in {self.name}.", term)
        return read(self, expansion)

    def _is_polynomial(self, term: Term) -> bool:
        """Or a quotient of polynomials, in the variable."""
        parts = [part for part in subterms(term) if part.args and self.variable in free_names(part)]
        return all(map(_is_polynomial_node, parts))

    def add(self, left: Value, right: Value) -> Value:
        total = dict(left[0])
        for n, c in right[0].items():
            total[n] = self.base.add(total[n], c) if n in total else c
        return self.cut(total, min(left[1], right[1]))

    def negate(self, value: Value) -> Value:
        return {n: self.base.negate(c) for n, c in value[0].items()}, value[1]

    def multiply(self, left: Value, right: Value) -> Value:
        base = self.base
        order = min(
            left[1] + min(right[0], default=right[1]), right[1] + min(left[0], default=left[1])
        )
        total: dict[int, Value] = {}
        for m, c in left[0].items():
            for n, d in right[0].items():
                if m + n < min(order, self.order or inf):
                    total[m + n] = base.add(total.get(m + n, base.zero), base.multiply(c, d))
        return self.cut(total, order)

    def is_zero(self, value: Value) -> bool:
        """As far as it is known."""
        return not value[0]

    def bits(self, value: Value) -> int:
        return max(map(self.base.bits, value[0].values()), default=0)

    def reciprocal(self, value: Value) -> Value | None:
        base, (coefficients, order) = self.base, value
        first = base.reciprocal(coefficients[0]) if 0 in coefficients else None
        if first is None:
            return None
        if len(coefficients) == 1:
            return {0: first}, order
        order = USUAL_ORDER if order == inf else order
        if order > MAX_POLYNOMIAL_TERMS:
            raise LimitError(f"This would pass the limit of {MAX_POLYNOMIAL_TERMS:,} terms.")
        found = [first]
        for n in range(1, order):
            parts = [base.multiply(c, found[n - m]) for m, c in coefficients.items() if 0 < m <= n]
            found.append(base.negate(base.multiply(first, base.sum(parts))))
        return self.cut(dict(enumerate(found)), order)

    def exact_quotient(self, dividend: Value, divisor: Value) -> Value | None:
        shift = min(divisor[0])
        if min(dividend[0], default=dividend[1]) < shift:
            return None
        top, bottom = [
            ({n - shift: c for n, c in v[0].items()}, v[1] - shift) for v in (dividend, divisor)
        ]
        return super().exact_quotient(top, bottom)


def _is_polynomial_node(part: Term) -> bool:
    if part.head == heads.POWER:
        return isinstance(part.args[1], Integer)
    return part.head in heads.ARITHMETIC or part.head == "O"
