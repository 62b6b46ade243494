"""Each candidate is put back into the equations. One that holds only sometimes says when."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from scarab.engine.algebra.constant_terms import is_constant
from scarab.engine.checking.identity import compare
from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Judgement, Verdict, weakest
from scarab.engine.solving.cases import Case, Search
from scarab.engine.solving.field import Field
from scarab.engine.solving.narrowing import narrowed, period_in
from scarab.engine.solving.values import INTEGERS, ball, equal, is_in, is_zero_at, names_in, put
from scarab.engine.terms import ZERO, Term, subtract

_SECONDS = 8.0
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
        is_at_pole = is_constant(gap) and ball(gap) is None
        return _FALSE if is_zero is False or is_at_pole else _NOT_EVALUATED
    field = Field([gap], search.scope)
    if field.reduced(field.quotient(gap).top).is_zero():
        return SUBSTITUTED
    if not names:
        return EVALUATED
    if len(names) == 1 and names[0] in case.integers and period_in(gap, names[0]):
        return None
    if equal(left, right) in case.conditions or equal(gap, ZERO) in case.conditions:
        return SUBSTITUTED
    conditions = [*case.conditions, *[is_in(integer, INTEGERS) for integer in case.integers]]
    trial = partial(compare, left, right, search.scope, conditions, quick=not search.may_invent)
    # Points that meet narrow conditions can be slow to find, and then the next case is no better.
    found = attempt(trial, _SECONDS / (1 + 3 * search.slow_checks), 0.3)
    search.slow_checks += found is None
    return _NOT_EVALUATED if found is None or found.verdict is Verdict.UNCHECKED else found
