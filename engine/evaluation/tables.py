"""Tables of rational numbers, computed a column of values at a time and not term by term."""

from functools import lru_cache, reduce
from math import gcd

from scarab.engine.terms import (
    Apply,
    Integer,
    Name,
    Term,
    as_rational,
    fold,
    heads,
    is_packed,
    list_of,
    negate,
)

Column = list[tuple[int, int]]  # numerators and denominators, not in lowest terms

_FEWEST_ENTRIES = 8
_LARGEST_EXPONENT = 1_000
_LARGEST_BITS = 10_000  # of a power; the evaluator has the limits for longer numbers


class _NotRationalError(Exception):
    """The evaluator must do it, and will say what is wrong if anything is."""


def rational_table(entry: Term, index: Name, values: Term) -> Term | None:
    """`[entry for index in values]`, if that takes only arithmetic on rational numbers."""
    if len(values.args) < _FEWEST_ENTRIES:
        return None

    def combine(part: Term, operands: list[Column]) -> Column:
        if isinstance(part, Integer):
            return [(part.value, 1)] * len(values.args)
        if part is index:
            return [_ratio(value) for value in values.args]
        if part.head not in heads.ARITHMETIC or is_packed(part):
            raise _NotRationalError
        if part.head == heads.NEGATE:
            return [(-top, bottom) for top, bottom in operands[0]]
        return reduce(lambda left, right: _combined(part.head, left, right), operands)

    try:
        return list_of([ratio_term(*value) for value in fold(entry, combine, stop=is_packed)])
    except _NotRationalError:
        return None


@lru_cache(maxsize=4096)
def ratio_term(top: int, bottom: int) -> Term:
    common = gcd(top, bottom)
    term: Term = Integer(abs(top) // common)
    if abs(bottom) != common:
        term = Apply(heads.DIVIDE, (term, Integer(abs(bottom) // common)))
    return negate(term) if (top < 0) != (bottom < 0) else term


def _ratio(term: Term) -> tuple[int, int]:
    if isinstance(term, Integer):
        return term.value, 1
    if (value := as_rational(term)) is None:
        raise _NotRationalError
    return value.as_integer_ratio()


def _combined(head: str, left: Column, right: Column) -> Column:
    pairs = zip(left, right, strict=True)
    if head == heads.ADD:
        return [(a * d + c * b, b * d) for (a, b), (c, d) in pairs]
    if head == heads.MULTIPLY:
        return [(a * c, b * d) for (a, b), (c, d) in pairs]
    if head == heads.POWER:
        return [_power(*base, *exponent) for base, exponent in pairs]
    if not all(top for top, _ in right):
        raise _NotRationalError
    return [(a * d, b * c) for (a, b), (c, d) in pairs]


def _power(top: int, bottom: int, above: int, below: int) -> tuple[int, int]:
    exponent, rest = divmod(above, below)
    bits = max(top.bit_length(), bottom.bit_length()) * abs(exponent)
    if rest or abs(exponent) > _LARGEST_EXPONENT or bits > _LARGEST_BITS:
        raise _NotRationalError
    if not top and exponent <= 0:
        raise _NotRationalError
    if exponent < 0:
        top, bottom = bottom, top
    return top ** abs(exponent), bottom ** abs(exponent)
