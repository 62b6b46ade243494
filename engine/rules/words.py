"""Sums of words: products of noncommuting factors in their order, each with a coefficient."""

from collections.abc import Iterable

from scarab.engine.errors import LimitError
from scarab.engine.terms import (
    ONE,
    Apply,
    Name,
    Term,
    add,
    as_integer,
    call,
    divide,
    fold,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    power,
)
from scarab.engine.terms.names import split_derived, split_indices

MAX_WORDS = 20_000
Word = tuple[tuple[Term, int], ...]  # factors with whole exponents
Sum = dict[Word, Term]


class Noncommuting:
    """Which terms may fail to commute. A declared `A` covers `A_1` and `A(t)` too."""

    def __init__(self, declared: Iterable[Term]) -> None:
        self._declared = frozenset(declared)
        self._known: dict[Term, bool] = {}

    def is_declared(self, name: Name) -> bool:
        bare = Name(name.name.rstrip("'"))
        return bare in self._declared or split_indices(bare)[0] in self._declared

    def __call__(self, term: Term) -> bool:
        def combine(part: Term, inner: list[bool]) -> bool:
            if part not in self._known:
                names = free_names(part) if is_packed(part) or not part.head else frozenset()
                if heads.is_function(part.head):
                    names = frozenset([Name(split_derived(part)[0])])
                self._known[part] = any(inner) or any(map(self.is_declared, names))
            return self._known[part]

        return fold(term, combine, stop=lambda part: part in self._known or is_packed(part))


def sum_of_words(term: Term, is_ordered: Noncommuting) -> Sum:
    """Multiplied out. What is neither arithmetic nor a whole power stays one factor."""

    def is_whole(part: Term) -> bool:
        return not is_ordered(part) or part.head not in heads.ARITHMETIC

    def combine(part: Term, operands: list[Sum]) -> Sum:
        if not is_ordered(part):
            return {(): part}
        if part.head == heads.ADD:
            return _gathered(item for operand in operands for item in operand.items())
        if part.head == heads.NEGATE:
            return {word: negate(scale) for word, scale in operands[0].items()}
        if part.head == heads.MULTIPLY:
            return _product(operands)
        if part.head == heads.DIVIDE:
            return _product([operands[0], _inverse(operands[1], part.args[1])])
        exponent = as_integer(part.args[1]) if part.head == heads.POWER else None
        if exponent is None:
            return {((part, 1),): ONE}
        base = operands[0] if exponent >= 0 else _inverse(operands[0], part.args[0])
        if len(base) == 1 and len(word := next(iter(base))) == 1 and exponent:
            scale = base[word] if base[word] is ONE else power(base[word], number(abs(exponent)))
            return {((word[0][0], word[0][1] * abs(exponent)),): scale}
        _require(abs(exponent))
        return _product([base] * abs(exponent))

    return fold(term, combine, stop=is_whole)


def _require(count: int) -> None:
    if count > MAX_WORDS:
        raise LimitError(
            f"Multiplied out, this passes the limit of {MAX_WORDS:,} ordered products."
        )


def _gathered(items: Iterable[tuple[Word, Term]]) -> Sum:
    scales: dict[Word, list[Term]] = {}
    for word, scale in items:
        scales.setdefault(word, []).append(scale)
    return {word: add(*found) for word, found in scales.items()}


def _product(factors: list[Sum]) -> Sum:
    total: Sum = {(): ONE}
    for factor in factors:
        _require(len(total) * len(factor))
        total = _gathered(
            (_joined(left, right), multiply(first, second))
            for left, first in total.items()
            for right, second in factor.items()
        )
    return total


def _joined(left: Word, right: Word) -> Word:
    while left and right and left[-1][0] is right[0][0]:
        if exponent := left[-1][1] + right[0][1]:
            return (*left[:-1], (right[0][0], exponent), *right[1:])
        left, right = left[:-1], right[1:]
    return left + right


def _inverse(value: Sum, written: Term) -> Sum:
    if len(value) != 1:
        return {((written, -1),): ONE}
    [(word, scale)] = value.items()
    return {tuple((factor, -exponent) for factor, exponent in reversed(word)): divide(ONE, scale)}


def word_term(word: Word) -> Term:
    return multiply(*[power(factor, number(exponent)) for factor, exponent in word])


def ordered_quotient(term: Apply, is_ordered: Noncommuting) -> Term | None:
    """A/B is A B⁻¹. Written so, no arithmetic on fractions can move B past a later factor."""
    if term.head != heads.DIVIDE or not is_ordered(term.args[1]):
        return None
    return multiply(term.args[0], call(heads.POWER, term.args[1], negate(ONE)))
