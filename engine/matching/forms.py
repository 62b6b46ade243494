"""Terms as flat sums, flat products and powers, so that a − b, a/b and √a are nothing special.

Only spelling changes here, never a value: like terms are not collected, and x/x stays.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import prod

from scarab.engine.terms import (
    Apply,
    E,
    Integer,
    Term,
    add,
    call,
    divide,
    fold,
    heads,
    multiply,
    number,
    operands_of,
    power,
    with_operands,
)
from scarab.engine.terms.term import Leaf


class Rational(Leaf):
    """A number with its sign. It exists only in forms."""

    __slots__ = ("value",)
    field = "value"
    value: Fraction


NOUGHT, UNIT, MINUS_ONE, HALF = (Rational(Fraction(n, 2)) for n in (0, 2, -2, 1))
NEUTRAL = {heads.ADD: NOUGHT, heads.MULTIPLY: UNIT}


def split_number(head: str, form: Term) -> tuple[Fraction, list[Term]]:
    """The number in a sum or a product, and its other operands."""
    operands = operands_of(head, form)
    numbers = [part.value for part in operands if isinstance(part, Rational)]
    total = sum(numbers) if head == heads.ADD else prod(numbers)
    return Fraction(total), [part for part in operands if not isinstance(part, Rational)]


def joined(head: str, forms: Iterable[Term]) -> Term:
    flat = [part for form in forms for part in operands_of(head, form)]
    value, others = split_number(head, Apply(head, flat))
    constant = [Rational(value)] * (Rational(value) is not NEUTRAL[head])
    operands = [*others, *constant] if head == heads.ADD else [*constant, *others]
    return (
        Apply(head, operands) if len(operands) > 1 else operands[0] if operands else NEUTRAL[head]
    )


def raised(base: Term, exponent: Term) -> Term:
    return base if exponent is UNIT else call(heads.POWER, base, exponent)


def inverse(form: Term) -> Term:
    def of_factor(factor: Term) -> Term:
        if isinstance(factor, Rational) and factor.value:
            return Rational(1 / factor.value)
        if factor.head == heads.POWER and isinstance(exponent := factor.args[1], Rational):
            return raised(factor.args[0], Rational(-exponent.value))
        return raised(factor, MINUS_ONE)

    return joined(heads.MULTIPLY, map(of_factor, operands_of(heads.MULTIPLY, form)))


def is_divisor(factor: Term) -> bool:
    exponent = factor.args[1] if factor.head == heads.POWER else None
    return isinstance(exponent, Rational) and exponent.value < 0


def split_quotient(form: Term) -> tuple[Term, Term]:
    value, factors = split_number(heads.MULTIPLY, form)
    above = [Rational(Fraction(value.numerator)), *[f for f in factors if not is_divisor(f)]]
    below = [Rational(Fraction(value.denominator)), *map(inverse, filter(is_divisor, factors))]
    return joined(heads.MULTIPLY, above), joined(heads.MULTIPLY, below)


class Forms:
    """Converts both ways. A part that comes back whole comes back as it was written."""

    def __init__(self) -> None:
        self._written: dict[Term, Term] = {}
        self._sorted: dict[Term, Term] = {}

    def of(self, term: Term) -> Term:
        def combine(part: Term, operands: list[Term]) -> Term:
            form = _form(part, operands)
            if not isinstance(form, Rational):
                self._written.setdefault(form, part)
            return form

        return fold(term, combine)

    def term(self, form: Term) -> Term:
        def combine(part: Term, operands: list[Term]) -> Term:
            if part in self._written:
                return self._written[part]
            if isinstance(part, Rational):
                return number(part.value)
            if part.head == heads.MULTIPLY or is_divisor(part):
                above, below = split_quotient(part)
                if below is not UNIT:
                    return divide(self.term(above), self.term(below))
                return multiply(*operands)
            if part.head == heads.POWER:
                return call("sqrt", operands[0]) if part.args[1] is HALF else power(*operands)
            return add(*operands) if part.head == heads.ADD else with_operands(part, operands)

        return fold(form, combine, stop=self._written.__contains__)

    def key(self, form: Term) -> Term:
        """One object for all forms that differ only in the order of their sums and products."""

        def combine(part: Term, operands: list[Term]) -> Term:
            if part not in self._sorted:
                ordered = sorted(operands, key=id) if part.head in NEUTRAL else operands
                self._sorted[part] = with_operands(part, ordered)
            return self._sorted[part]

        return self._sorted.get(form) or fold(form, combine, stop=self._sorted.__contains__)


def _form(term: Term, operands: list[Term]) -> Term:
    if isinstance(term, Integer):
        return Rational(Fraction(term.value))
    match term.head, operands:
        case heads.ADD | heads.MULTIPLY, _:
            return joined(term.head, operands)
        case heads.NEGATE, [operand]:
            return joined(heads.MULTIPLY, [MINUS_ONE, operand])
        case heads.DIVIDE, [above, below]:
            return joined(heads.MULTIPLY, [above, inverse(below)])
        case "sqrt", [radicand]:
            return raised(radicand, HALF)
        case "root", [radicand, index]:
            return raised(radicand, inverse(index))
        case "exp", [exponent]:
            return call(heads.POWER, E, exponent)
    return Apply(term.head, operands) if isinstance(term, Apply) else term
