"""Each candidate is put back into the equations. One that holds only sometimes says when."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.checking.identity import compare
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Judgement, Verdict, weakest
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.field import Field
from scarab.engine.solving.narrowing import narrowed, period_in
from scarab.engine.solving.values import equal, is_zero_at, names_in, put
from scarab.engine.terms import ZERO, Term, subtract

SUBSTITUTED = Judgement(Verdict.PROVED, "Each solution was put back in, by exact arithmetic.")
EVALUATED = Judgement(Verdict.CHECKED, "Each solution was put back in and evaluated.", 1)
_NOT_EVALUATED = Judgement(Verdict.UNCHECKED, "A solution could not be evaluated.")
_FALSE = Judgement(Verdict.REFUTED, "It does not satisfy the equation.")


def verified(case: Case, equations: Sequence[Term], search: Search) -> list[tuple[Case, Judgement]]:
    """What is left of the case: nothing, if it is a false solution."""
    judgements, doubts = [], []
    for equation in equations:
        try:
            sides = [put(side, dict(case.values)) for side in equation.args]
            judgement = _judged(sides[0], sides[1], case, search)
        except LimitError:
            raise
        except ScarabError:
            return []
        is_doubtful = judgement is None or judgement.verdict is Verdict.REFUTED
        if judgement is _FALSE:
            return []
        if is_doubtful or (judgement is _NOT_EVALUATED and search.may_invent):
            doubts.append(equal(*sides))
        judgements.append(EVALUATED if judgement is None or is_doubtful else judgement)
    cases = (
        narrowed(replace(case, conditions=(*case.conditions, *doubts)), search)
        if doubts
        else [case]
    )
    return [(kept, weakest([SUBSTITUTED, *judgements])) for kept in cases]


def _judged(left: Term, right: Term, case: Case, search: Search) -> Judgement | None:
    """None if the integers decide it, period by period."""
    gap = subtract(left, right)
    names = names_in(gap)
    if not names and (is_zero := is_zero_at(gap)) is not True:
        # Without a finite value, a known function is at a pole.
        return _FALSE if is_zero is False or is_constant(gap) else _NOT_EVALUATED
    field = Field([gap], search.scope)
    if field.reduced(field.quotient(gap).top).is_zero():
        return SUBSTITUTED
    if not names:
        return EVALUATED
    if len(names) == 1 and names[0] in case.integers and period_in(gap, names[0]):
        return None
    if equal(left, right) in case.conditions or equal(gap, ZERO) in case.conditions:
        return SUBSTITUTED
    quick = not search.may_invent
    found = compare(left, right, search.scope, case.conditions, quick=quick, integers=case.integers)
    return _NOT_EVALUATED if found.verdict is Verdict.UNCHECKED else found
