"""Constructors that tidy signs and unit factors, for results. They do no algebra."""

from collections.abc import Iterable
from fractions import Fraction

from scarab.engine.terms import heads
from scarab.engine.terms.term import FALSE, ONE, TRUE, ZERO, Apply, Integer, Term


def call(head: str, *args: Term) -> Apply:
    return Apply(head, args)


def number(value: int | Fraction) -> Term:
    magnitude: Term = Integer(abs(value.numerator))
    if value.denominator != 1:
        magnitude = call(heads.DIVIDE, magnitude, Integer(value.denominator))
    return call(heads.NEGATE, magnitude) if value < 0 else magnitude


def as_rational(term: Term) -> Fraction | None:
    """The value of a literal such as `3`, `-3` or `-3/4`; None for anything else."""
    negative, magnitude = split_sign(term)
    if isinstance(magnitude, Integer):
        value = Fraction(magnitude.value)
    elif magnitude.head == heads.DIVIDE:
        top, bottom = magnitude.args
        if not (isinstance(top, Integer) and isinstance(bottom, Integer) and bottom.value):
            return None
        value = Fraction(top.value, bottom.value)
    else:
        return None
    return -value if negative else value


def as_integer(term: Term) -> int | None:
    value = as_rational(term)
    return value.numerator if value is not None and value.denominator == 1 else None


def split_sign(term: Term) -> tuple[bool, Term]:
    """Whether the term is written as a negative, and the term without its signs."""
    negative = False
    while term.head == heads.NEGATE:
        negative, term = not negative, term.args[0]
    return negative, term


def operands_of(head: str, term: Term) -> tuple[Term, ...]:
    """The operands if the term has this head; otherwise the term alone."""
    return term.args if term.head == head else (term,)


def negate(term: Term) -> Term:
    if term.head == heads.NEGATE:
        return term.args[0]
    return term if term is ZERO else call(heads.NEGATE, term)


def add(*terms: Term) -> Term:
    kept = [term for term in terms if term is not ZERO]
    if len(kept) <= 1:
        return kept[0] if kept else ZERO
    return Apply(heads.ADD, [part for term in kept for part in operands_of(heads.ADD, term)])


def subtract(left: Term, right: Term) -> Term:
    return add(left, negate(right))


def multiply(*terms: Term) -> Term:
    """A flat product with its sign in front. A zero factor stays: its partner may be undefined."""
    negative = False
    factors: list[Term] = []
    for term in terms:
        flips, magnitude = split_sign(term)
        negative ^= flips
        factors += [part for part in operands_of(heads.MULTIPLY, magnitude) if part is not ONE]
    product = Apply(heads.MULTIPLY, factors) if len(factors) > 1 else factors[0] if factors else ONE
    return negate(product) if negative else product


def divide(numerator: Term, denominator: Term) -> Term:
    top_negative, top = split_sign(numerator)
    bottom_negative, bottom = split_sign(denominator)
    quotient = top if bottom is ONE else call(heads.DIVIDE, top, bottom)
    return negate(quotient) if top_negative != bottom_negative else quotient


def power(base: Term, exponent: Term) -> Term:
    return base if exponent is ONE else call(heads.POWER, base, exponent)


def all_of(conditions: Iterable[Term]) -> Term:
    return _connect(heads.AND, conditions, neutral=TRUE, absorbing=FALSE)


def any_of(conditions: Iterable[Term]) -> Term:
    return _connect(heads.OR, conditions, neutral=FALSE, absorbing=TRUE)


def _connect(head: str, conditions: Iterable[Term], neutral: Term, absorbing: Term) -> Term:
    flat = [part for condition in conditions for part in operands_of(head, condition)]
    parts = [part for part in dict.fromkeys(flat) if part is not neutral]
    if absorbing in parts:
        return absorbing
    return Apply(head, parts) if len(parts) > 1 else parts[0] if parts else neutral


def list_of(entries: Iterable[Term]) -> Apply:
    return Apply(heads.LIST, entries)


def matrix(rows: Iterable[Iterable[Term]]) -> Apply:
    return list_of([list_of(row) for row in rows])


def matrix_shape(term: Term) -> tuple[int, int] | None:
    """Rows and columns, if the term is a list of nonempty lists of one length."""
    if not (isinstance(term, Apply) and term.head == heads.LIST and term.count):
        return None
    if term.operand(0).head != heads.LIST:
        return None
    widths = {
        row.count if isinstance(row, Apply) and row.head == heads.LIST else 0 for row in term.args
    }
    return (term.count, max(widths)) if len(widths) == 1 and 0 not in widths else None
