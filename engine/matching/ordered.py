"""Matching where some factors do not commute.

Those of a product are closed up into one word. What is left commutes, so the plain matcher is
sound on it. A pattern that is a product may also match a run of a word's factors.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from scarab.engine.matching.matcher import Match, is_wildcard, matches
from scarab.engine.terms import (
    Apply,
    Integer,
    Term,
    heads,
    list_of,
    multiply,
    operands_of,
    power,
    rewrite,
    split_sign,
)

IsOrdered = Callable[[Term], bool]
_WORD = "?word"
_LONGEST_OPENED = 64  # the exponent of a power that is read as so many factors


def ordered_matches(
    pattern: Term, subject: Term, is_ordered: IsOrdered | None, defaults: bool = True
) -> Iterator[Match]:
    if is_ordered is None or not is_ordered(subject):
        yield from matches(pattern, subject, defaults=defaults)
        return
    wanted = _closed(pattern, is_ordered)
    for match in matches(wanted, _closed(subject, is_ordered), defaults=defaults):
        is_split = match.among == heads.MULTIPLY and match.rest and is_ordered(match.rest)
        if not is_split:
            yield _opened_match(match)
    factors, parts = _factors(subject, is_ordered), _factors(pattern, is_ordered)
    if subject.head not in (heads.MULTIPLY, heads.POWER) or len(parts) < 2:
        return
    scalars = [factor for factor in factors if not is_ordered(factor)]
    word = [factor for factor in factors if is_ordered(factor)]
    closed = [_closed(part, is_ordered) for part in parts]
    for start in range(len(word) - len(parts) + 1):
        run = [_closed(factor, is_ordered) for factor in word[start : start + len(parts)]]
        for match in matches(list_of(closed), list_of(run), among=False, defaults=defaults):
            before, after = [*scalars, *word[:start]], word[start + len(parts) :]
            yield replace(_opened_match(match), around=(_product(before), _product(after)))


def _factors(term: Term, is_ordered: IsOrdered) -> list[Term]:
    found: list[Term] = []
    for factor in operands_of(heads.MULTIPLY, term):
        match factor:
            case Apply(heads.MULTIPLY, _):
                found += _factors(factor, is_ordered)
            case Apply(heads.POWER, (base, Integer(count))) if (
                is_ordered(base) and not is_wildcard(base) and 0 < count <= _LONGEST_OPENED
            ):
                found += _factors(base, is_ordered) * count
            case _:
                found.append(factor)
    return found


def _product(factors: list[Term]) -> Term:
    return multiply(*[power(factor, Integer(len(list(run)))) for factor, run in groupby(factors)])


def _closed(term: Term, is_ordered: IsOrdered) -> Term:
    def closed(part: Term) -> Term:
        if part.head != heads.MULTIPLY:
            return part
        # The matcher opens signs and quotients, so their factors must go into the word too.
        factors = [f for operand in part.args for f in _spread(operand, is_ordered)]
        word = [inner for f in factors if is_ordered(f) for inner in operands_of(_WORD, f)]
        if len(word) < 2:
            return part
        return multiply(*[f for f in factors if not is_ordered(f)], Apply(_WORD, word))

    return rewrite(term, closed)


def _spread(factor: Term, is_ordered: IsOrdered) -> list[Term]:
    negative, magnitude = split_sign(factor)
    if not is_ordered(factor) or not (negative or factor.head == heads.MULTIPLY):
        return [factor]
    parts = operands_of(heads.MULTIPLY, magnitude)
    sign = [Apply(heads.NEGATE, [Integer(1)])] * negative
    return [*sign, *[inner for part in parts for inner in _spread(part, is_ordered)]]


def _opened(term: Term) -> Term:
    def opened(part: Term) -> Term:
        return multiply(*part.args) if part.head in (_WORD, heads.MULTIPLY) else part

    return rewrite(term, opened)


def _opened_match(match: Match) -> Match:
    values = {name: _opened(value) for name, value in match.values.items()}
    return replace(match, values=values, rest=match.rest and _opened(match.rest))
