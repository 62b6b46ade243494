"""A sum or product over a range. Between numbers it is written out, term by term."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.algebra.like_terms import sum_of
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Integer,
    Name,
    Term,
    add,
    as_integer,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    number,
    rewrite,
    split_sign,
    substitute,
    subterms,
    subtract,
)

_MOST_WRITTEN_OUT = 1_000  # terms; for more, a closed form is tried first
_MOST_FRACTIONS = 100_000  # terms added up by FLINT before a closed form is tried


@dataclass(frozen=True, slots=True)
class Range:
    """A sum or product, by `head`."""

    head: str
    body: Term
    index: Name
    first: Term
    last: Term

    @property
    def term(self) -> Term:
        return call(self.head, self.body, self.index, self.first, self.last)

    @property
    def is_sum(self) -> bool:
        return self.head == "sum"

    @property
    def is_infinite(self) -> bool:
        return INFINITY in (split_sign(self.first)[1], split_sign(self.last)[1])

    def at(self, place: Term) -> Term:
        def with_order(part: Term) -> Term:
            """The k of diff(f, x, k) is an order here, and no second variable."""
            if part.head != "diff" or as_integer(place) is None:
                return part
            later = [place if operand is self.index else operand for operand in part.args[2:]]
            return call("diff", *part.args[:2], *later)

        def is_closed(part: Term) -> bool:
            return is_packed(part) or self.index not in free_names(part)

        return substitute(rewrite(self.body, with_order, stop=is_closed), {self.index: place})

    def at_each(self, places: list[Term]) -> list[Term]:
        """As `at`, but with one walk for all places where the body is plain arithmetic."""
        if not _is_arithmetic(self.body):
            return [self.at(place) for place in places]
        moving = [p for p in subterms(self.body) if p.args and self.index in free_names(p)]
        entries = []
        for place in places:
            values: dict[Term, Term] = {self.index: place}
            for part in moving:
                values[part] = Apply(part.head, [values.get(a, a) for a in part.args])
            entries.append(values.get(self.body, self.body))
        return entries

    def undefined_at(self, place: int, why: str = "") -> ScarabError:
        part = "term" if self.is_sum else "factor"
        return ScarabError(
            f"The {part} for {self.index.name} = {place} is undefined. {why}".strip()
        )


def over_range(
    head: str, body: Term, index: Name, first: Term, last: Term, context: Context
) -> Outcome:
    """`body` is not yet evaluated, since it may have a value only at whole numbers."""
    for end in (first, last):
        is_number = is_constant(end) or end.head == heads.LIST
        if is_number and as_integer(end) is None:
            message = f"The ends of a {head} must be whole numbers, and {term_text(end)} is not."
            raise ScarabError(message, end)
    whole = Range(head, body, index, first, last)
    if index not in free_names(first) | free_names(last):
        context = context.within(context.scope.without(index))
    low, high = as_integer(first), as_integer(last)
    if low is not None and high is not None:
        return _between_numbers(whole, low, high, context)
    if not whole.is_infinite and (gap := as_integer(_difference(last, first))) is not None:
        places = [sum_of([first, number(step)]) for step in range(min(gap + 1, _MOST_WRITTEN_OUT))]
        if gap < _MOST_WRITTEN_OUT:
            return _written_out(whole, places, context)
    from scarab.engine.calculus.sums.closed_forms import closed_form

    return closed_form(whole, context)


def _difference(left: Term, right: Term) -> Term:
    return sum_of([left, subtract(ZERO, right)])


def _between_numbers(whole: Range, low: int, high: int, context: Context) -> Outcome:
    count = high - low + 1
    if count < 0:
        context.note(f"The range from {low} to {high} runs backwards, so it is empty.")
    is_fraction = count > 0 and _is_rational_function(whole, context)
    if count > (_MOST_FRACTIONS if is_fraction else _MOST_WRITTEN_OUT):
        from scarab.engine.calculus.sums.closed_forms import closed_form

        trial = context.aside()
        found = closed_form(whole, trial)
        is_done = not contains(found.term, lambda part: part.head == whole.head)
        if is_done or count > MAX_LIST_LENGTH:
            context.findings.conditions += trial.findings.conditions
            return found
    if is_fraction:
        return Outcome(_of_fractions(whole, low, high), judgement=EXACT)
    return _written_out(whole, [number(place) for place in range(low, high + 1)], context)


def _is_arithmetic(term: Term) -> bool:
    return not contains(term, lambda p: is_packed(p) or p.head not in ("", *heads.ARITHMETIC))


@lru_cache(maxsize=2_048)
def _plain_value(entry: Term) -> Term | None:
    """None if anything comes along with it. Nested sums and products meet one entry many times."""
    trial = Context()
    value, found = trial.evaluate(entry), trial.findings
    return None if found.conditions or found.judgements or found.checks or found.notes else value


def _written_out(whole: Range, places: list[Term], context: Context) -> Outcome:
    if not places:
        return Outcome(ZERO if whole.is_sum else ONE, judgement=EXACT)
    entries = whole.at_each(places)
    try:
        if _is_arithmetic(whole.body) and not context.scope.declarations:
            values = [_plain_value(e) or context.evaluate(e) for e in entries]
        else:
            # In one evaluation, so that the terms of a recurrence share their work.
            values = list(context.evaluate(Apply(heads.TUPLE, entries)).args)
    except LimitError:
        raise
    except ScarabError as error:
        for place, entry in zip(places, entries, strict=True):
            if entry in error.within:
                error.message = f"For {whole.index.name} = {term_text(place)}: {error.message}"
                error.args = (error.message,)
                break
        raise
    for n, (place, value) in enumerate(zip(places, values, strict=True)):
        # An index that is still there came from a definition.
        if context.scope.definitions and whole.index in free_names(value) - free_names(place):
            values[n] = context.evaluate(substitute(value, {whole.index: place}))
    total = context.reduce_all(heads.ADD if whole.is_sum else heads.MULTIPLY, values)
    if whole.is_sum and total.head == heads.ADD:
        total = _collected(total)
    return Outcome(total, judgement=EXACT)


def _collected(total: Term) -> Term:
    """`x + 2x + 3x` as `6x`, unless a denominator, and with it a pole, could go."""

    def is_delicate(part: Term) -> bool:
        if part.head == heads.DIVIDE:
            return not isinstance(part.args[1], Integer)
        if part.head == heads.POWER:
            return not isinstance(part.args[1], Integer)
        return part is INFINITY or (bool(part.head) and part.head not in heads.ARITHMETIC)

    if contains(total, is_delicate):
        return total
    gathered = sum_of(add(*total.args).args or total.args)
    return gathered if gathered.size <= total.size else total


def _is_rational_function(whole: Range, context: Context) -> bool:
    """Whether the body is a quotient of polynomials in the index alone, with no decimals."""
    for part in subterms(whole.body):
        if part.head == heads.POWER:
            exponent = as_integer(part.args[1])
            if exponent is None or not 0 < abs(exponent) <= 1_000:
                return False
        elif not (
            part.head in heads.ARITHMETIC or isinstance(part, Integer) or part is whole.index
        ):
            return False
    return True


def _of_fractions(whole: Range, low: int, high: int) -> Term:
    from flint import fmpq

    from scarab.engine.algebra.gaussian import require_digits
    from scarab.engine.backends.polynomials import to_fraction
    from scarab.engine.checking.terms_of_sums import integer_poles, rational_function

    if poles := [pole for pole in integer_poles(whole.body, whole.index) if low <= pole <= high]:
        raise whole.undefined_at(poles[0], "It divides by zero.")
    quotient = rational_function(whole.body, whole.index)
    assert quotient is not None
    top, bottom = quotient
    combine = operator.add if whole.is_sum else operator.mul

    def between(start: int, stop: int) -> Any:
        if stop - start == 1:
            return fmpq(top(start)) / bottom(start)
        middle = (start + stop) // 2
        value = combine(between(start, middle), between(middle, stop))
        require_digits(value.height_bits() * 0.302)
        return value

    return number(to_fraction(between(low, high + 1)))
