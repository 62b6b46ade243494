"""Small questions about values: what a term comes to, whether it is zero, its decimal form."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, ctx

from scarab.engine.algebra.decimals import decimal_value, longest_decimal
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    ZERO,
    Apply,
    Decimal,
    I,
    Integer,
    Name,
    Term,
    add,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    multiply,
    number,
    rewrite,
    sorted_names,
    substitute,
    subterms,
)
from scarab.engine.terms.binding import bound_variable

REALS, INTEGERS = Name("Reals"), Name("Integers")
HALF = number(Fraction(1, 2))
_PRECISIONS = (128, 1_500)  # a value is taken for zero only if it looks so at both


def equal(left: Term, right: Term = ZERO) -> Term:
    return call(heads.EQUAL, left, right)


def is_in(term: Term, domain: Name) -> Term:
    return call(heads.MEMBER, term, domain)


def names_in(*terms: Term) -> list[Name]:
    """The free names, without those of the sets of numbers."""
    sets = ("Reals", "Integers", "Naturals", "Rationals", "Complexes")
    return [name for name in sorted_names(*terms) if name.name not in sets]


@lru_cache(maxsize=4096)
def settle(term: Term) -> Term:
    """With its arithmetic done, on principal branches. Raises ScarabError if it is undefined."""
    context = Context()

    def is_closed(part: Term) -> bool:
        return is_packed(part) or part.head == "cases" or bound_variable(part) is not None

    def reduced(part: Term) -> Term:
        if part.head == "cases":
            return context.evaluate(part)
        is_node = type(part) is Apply and not is_closed(part)
        return context.reduce(part.head, *part.args) if is_node else part

    return rewrite(term, reduced, stop=is_closed)


def put(term: Term, values: Mapping[Name, Term]) -> Term:
    return settle(substitute(term, values))


def ball(term: Term, point: Mapping[Name, Term] | None = None, bits: int = 128) -> Any:
    """None if it has no finite value that could be computed."""
    from scarab.engine.checking.balls import ball_value  # polynomial matrices never need it

    try:
        value = ball_value(term, point or {}, bits)
    except LimitError:
        raise
    except ScarabError:
        return None
    return value if value.is_finite() else None


def complex_value(term: Term, point: Mapping[Name, Term] | None = None) -> complex | None:
    value = ball(term, point)
    return None if value is None else complex(value)


def is_zero_at(term: Term, point: Mapping[Name, Term] | None = None) -> bool | None:
    """False is certain. True means zero to a hundred digits. None: undefined, or on a cut."""
    for bits in _PRECISIONS:
        value = ball(term, point, bits)
        if value is not None and (value.is_zero() or not value.contains(0)):
            return bool(value.is_zero())
    return True if value is not None and _is_tiny(value) else None


def sign_at(term: Term, point: Mapping[Name, Term] | None = None) -> int | None:
    """None if the value is not real, or not defined."""
    for bits in _PRECISIONS:
        value = ball(term, point, bits)
        if value is None:
            continue
        if not value.imag.contains(0):
            return None
        if value.is_zero():
            return 0
        if bits == _PRECISIONS[-1] and _is_tiny(value) and value.contains(0):
            return 0
        is_real = value.imag.is_zero() or (bits == _PRECISIONS[-1] and _is_tiny(value.imag))
        if is_real and not value.real.contains(0):
            return 1 if value.real > 0 else -1
    return None


def _is_tiny(value: Any) -> bool:
    with ctx.workprec(64):
        return bool(abs(value) < arb(2) ** (-_PRECISIONS[-1] // 4))


def generic_point(names: list[Name], turn: int = 0) -> dict[Name, Term]:
    """A point that lies on no cut, and meets no likely coincidence."""
    return {
        name: add(
            number(Fraction(37 + 29 * place + 11 * turn, 71 + 6 * place) * (-1) ** (turn & 1)),
            multiply(number(Fraction(13 + 17 * place**2 + 5 * turn, 101 + 10 * place)), I),
        )
        for place, name in enumerate(names)
    }


def vanishes(term: Term, scope: Scope) -> bool:
    """Whether it is zero for all values that the assumptions allow, as far as numbers can tell."""
    if isinstance(term, Integer | Name):
        return term is ZERO
    names = names_in(term)
    if not names:
        return bool(is_zero_at(term))
    is_free = all(free_names(claim).isdisjoint(names) for claim in scope.assumptions)
    if is_free and is_zero_at(term, generic_point(names)) is False:
        return False
    from scarab.engine.checking.identity import compare

    return compare(term, ZERO, scope, quick=True).verdict in (Verdict.PROVED, Verdict.CHECKED)


def exact(term: Term) -> Term:
    """With each decimal as the fraction that it spells."""

    def converted(part: Term) -> Term:
        value = decimal_value(part) if isinstance(part, Decimal) else None
        return part if value is None else number(value)

    return rewrite(term, converted, stop=is_packed) if longest_decimal(term) else term


def digits_for(term: Term, scope: Scope) -> int:
    """The digits that an answer to this should have, or 0 if the answer should be exact."""
    longest = longest_decimal(term)
    return max(longest, scope.digits) if longest else 0


def in_decimals(term: Term, digits: int) -> Term:
    """The term itself if `digits` is 0."""
    if not digits:
        return term
    if term.head in heads.RELATIONS | heads.CONNECTIVES | {heads.LIST, heads.TUPLE}:
        return Apply(term.head, [in_decimals(part, digits) for part in term.args])
    if term.head == heads.MEMBER or term is ZERO:
        return term
    from scarab.engine.checking.numeric_form import numeric_form

    return numeric_form(term, digits, Context()).term


def has_root_object(term: Term) -> bool:
    return contains(term, lambda part: part.head == "root_of")


def root_notes(*terms: Term) -> tuple[str, ...]:
    """A decimal for each root object, which says little by itself."""
    from scarab.engine.notation.formatter import term_text

    parts = [part for term in terms for part in subterms(term, open_packed=False)]
    notes = []
    for root in dict.fromkeys(part for part in parts if part.head == "root_of"):
        text = term_text(root)
        name = text if len(text) < 60 else f"{text[:30]}…{text[-20:]}"
        notes.append(f"{name} ≈ {term_text(in_decimals(root, 10))}")
    return tuple(notes)
