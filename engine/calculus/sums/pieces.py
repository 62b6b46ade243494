"""Ranges whose terms change their formula on the way, as |k − 5| and cases do."""

from __future__ import annotations

from dataclasses import replace
from math import floor
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import sum_of
from scarab.engine.algebra.rational import cancelled
from scarab.engine.algebra.simplification import shortest_rational_form
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.sums.ranges import Range
from scarab.engine.checking.terms_of_sums import slope
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    negate,
    number,
    rewrite,
    split_sign,
    substitute,
    subterms,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_BY_SIGN = frozenset({"abs", "sign", "heaviside"})
_BY_COMPARISON = heads.RELATIONS | {"min", "max"}


def with_choices_made(body: Term, scope: Scope) -> Term:
    """Each min, max and step that the range settles, as the formula that it is there."""

    def chosen(part: Term) -> Term:
        if part.head in ("min", "max") and len(part.args) == 2:
            for low, high in (part.args, part.args[::-1]):
                if low is high or decide(call(heads.AT_MOST, low, high), scope):
                    return low if part.head == "min" else high
        if part.head == "heaviside" and len(part.args) == 1:
            for relation, value in ((heads.LESS, ZERO), (heads.GREATER, ONE)):
                if decide(call(relation, part.args[0], ZERO), scope):
                    return value
        return part

    return rewrite(body, chosen)


def by_pieces(whole: Range, context: Context) -> Outcome | None:
    """Before the first change, at it, and after it. None if a piece stays undone."""
    place = next((p for p in _changes(whole) if not _is_outside(p, whole, context.scope)), None)
    if place is None:
        return None
    pieces = [
        replace(whole, last=sum_of([place, negate(ONE)])).term,
        with_choices_made(whole.at(place), context.scope),
        replace(whole, first=sum_of([place, ONE])).term,
    ]
    trial = context.aside()
    values = [trial.evaluate(piece) for piece in pieces]
    if any(contains(value, lambda part: part.head == whole.head) for value in values):
        return None
    if {INFINITY, negate(INFINITY)} <= set(values):
        return None
    found, own = trial.findings, context.findings
    own.conditions += found.conditions
    own.judgements += found.judgements
    own.checks += found.checks
    own.notes += found.notes
    total = context.reduce_all(heads.ADD if whole.is_sum else heads.MULTIPLY, values)
    if not contains(total, lambda part: part is INFINITY):
        total = shortest_rational_form(total, context.scope.digits)
    return Outcome(total, judgement=AS_WRITTEN)


def _changes(whole: Range) -> list[Term]:
    found = []
    for part in subterms(whole.body):
        if part.head in _BY_SIGN or (part.head in _BY_COMPARISON and len(part.args) == 2):
            gap = part.args[0] if part.head in _BY_SIGN else subtract(*part.args)
            if (rate := slope(gap, whole.index)) is not None:
                root = cancelled(divide(substitute(gap, {whole.index: ZERO}), negate(rate)))
                if (value := as_rational(root)) is not None:
                    found.append(number(floor(value)))
                elif free_names(root) and not contains(root, lambda p: p.head == heads.DIVIDE):
                    found.append(root)
    return found


def _is_outside(place: Term, whole: Range, scope: Scope) -> bool:
    pairs = [(place, whole.first), (whole.last, place)]
    finite = [pair for pair in pairs if all(split_sign(end)[1] is not INFINITY for end in pair)]
    return any(decide(call(heads.LESS, cancelled(subtract(*pair)), ZERO), scope) for pair in finite)
