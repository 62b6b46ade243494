"""A proposed solution, put back into its differential equation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from flint import ctx

from scarab.engine.checking.identity import compare
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Verdict, weakest
from scarab.engine.solving.differential.problem import Differential, Family
from scarab.engine.solving.field import Field, tidy
from scarab.engine.solving.values import (
    REALS,
    ball,
    equal,
    generic_point,
    is_in,
    is_zero_at,
    names_in,
    put,
)
from scarab.engine.terms import (
    ZERO,
    Name,
    Term,
    add,
    divide,
    fresh_name,
    negate,
    number,
    substitute,
    subtract,
)

_EXACT = Judgement(Verdict.PROVED, "It was put back in, by exact arithmetic.")
_WRONG = Judgement(Verdict.REFUTED, "It does not satisfy the differential equation.")
_BITS = 8_000


def _is_zero(term: Term) -> bool:
    field = Field([term])
    return bool(field.reduced(field.quotient(term).top).is_zero())


def judged(family: Family, problem: Differential) -> tuple[Family, Judgement]:
    """A solution that holds only in a region gets that as a condition."""
    judgements, conditions = [_EXACT], list(family.conditions)
    try:
        for start in problem.starts:
            gap = problem.with_solution(start, family.values)
            if equal(gap) not in conditions and not _is_zero(gap):
                judgements.append(compare(gap, ZERO, problem.scope, conditions, quick=True))
        for equation in problem.equations:
            left, right = (problem.with_solution(side, family.values) for side in equation.args)
            judgements.append(_judged_sides(left, right, conditions, problem))
    except ScarabError:
        return family, _WRONG
    return replace(family, conditions=tuple(conditions)), weakest(judgements)


def _judged_sides(
    left: Term, right: Term, conditions: list[Term], problem: Differential
) -> Judgement:
    if _is_zero(subtract(left, right)):
        return _EXACT
    for more in ((), (is_in(problem.variable, REALS),)):
        found = compare(left, right, problem.scope, [*conditions, *more])
        if found.verdict is not Verdict.REFUTED:
            conditions += more
            return found
    if not _holds_locally(subtract(left, right), problem):
        return _WRONG
    conditions.append(equal(tidy(left), tidy(right)))
    return Judgement(Verdict.CHECKED, "It was put back in, and holds where its condition does.", 1)


def _holds_locally(gap: Term, problem: Differential) -> bool:
    """Just after the initial point, or just before it; with none, somewhere."""
    x = problem.variable
    others = [name for name in names_in(gap, *problem.points) if name is not x]
    point: dict[Name, Term] = {n: number(Fraction(7 + 3 * k, 5)) for k, n in enumerate(others)}
    centres = problem.points[:1] or [number(n) for n in (1, -3, 9, -20)]
    return any(
        all(
            is_zero_at(gap, point | {x: put(add(centre, number(Fraction(side, n))), point)})
            for n in (1_009, 100_003)
        )
        for centre in centres
        for side in (1, -1)
    )


def judge_implicit(relation: Term, slope: Term, problem: Differential) -> Judgement:
    """The relation's two sides must change alike along the slope, whatever the constant."""
    gap, y = subtract(*relation.args), problem.states[0]
    along = divide(negate(problem.derivative(gap)), problem.derivative(gap, by=y))
    plain = fresh_name(problem.functions[0], names_in(gap, slope))
    left, right = (substitute(side, {y: plain}) for side in (along, slope))
    return compare(left, right, problem.scope)


def judge_series(
    values: Sequence[Term], problem: Differential, centre: Term, power: float
) -> Judgement:
    """The residual must shrink like (x − centre) to this power."""
    x = problem.variable
    for term in problem.terms:
        residual = problem.with_solution(term, values)
        point = generic_point([name for name in names_in(residual, centre) if name is not x])
        places = [put(add(centre, number(Fraction(1, 2**n))), point) for n in (40, 50)]
        far, near = (ball(residual, point | {x: place}, _BITS) for place in places)
        if far is None or near is None:
            return Judgement(Verdict.UNCHECKED, "The equation could not be evaluated.")
        with ctx.workprec(_BITS):
            if not near.contains(0) and float((abs(far) / abs(near)).log_base(2)) < 10 * power - 2:
                return _WRONG
    return Judgement(Verdict.CHECKED, "It was put back in: the residual has the right order.", 2)
