"""Residues: read off a Laurent series, and confirmed by an integral round the point."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import acb, arb, ctx

from scarab.engine.algebra.outcomes import undone
from scarab.engine.algebra.simplification import simplified
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.calculus.series.expansion import coefficients_of
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.checking.sampling import sample_points
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.terms import (
    INFINITY,
    ONE,
    TWO,
    ZERO,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    fresh_name,
    heads,
    negate,
    power,
    split_sign,
    substitute,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_SMALL_RADII = (16, 80)  # in bits below 1; the second is for a close neighbour of the pole
_NODES = 24  # on a small circle, beyond the order of the pole
_NODES_ON_UNIT_CIRCLE = 200
_PARAMETER_POINTS = 3


def residue_at(term: Term, variable: Name, point: Term, context: Context) -> Outcome:
    whole = call("residue", term, variable, point)
    if variable in free_names(point):
        raise ScarabError(f"The point must not depend on {variable.name}.", point)
    # The series looks all round the point, whatever is assumed of the variable.
    trial = context.within(context.scope.without(variable)).aside()
    if split_sign(point)[1] is INFINITY:
        turned = substitute(term, {variable: divide(ONE, variable)})
        term, point = negate(divide(turned, power(variable, TWO))), ZERO
    try:
        found = coefficients_of(term, variable, point, 0, trial)
    except LimitError:
        raise
    except ScarabError as problem:
        value = _at_essential_singularity(term, variable, point, trial)
        if value is None:
            return undone(whole, f"The residue was not found. {problem.message}")
        circles = [(0, _NODES_ON_UNIT_CIRCLE)]
    else:
        if any(n.denominator != 1 or variable in free_names(c) for n, c in found.items()):
            raise ScarabError("This is a branch point, so there is no residue.", point)
        value = found.get(Fraction(-1), ZERO)
        circles = [(bits, _NODES - int(min(found, default=0))) for bits in _SMALL_RADII]
    conditions = tuple(trial.findings.conditions)
    judgement = _integrated(term, variable, point, value, circles, trial)
    if judgement is None:
        judgement = weakest([*trial.findings.judgements, *[c() for c in trial.findings.checks]])
    if judgement.verdict is Verdict.REFUTED:
        why = "No residue was found: the point may lie on a cut, or not be an isolated singularity."
        return undone(whole, why)
    short = simplified(value, context)
    return Outcome(short.term, conditions + short.conditions, weakest([short.judgement, judgement]))


def _at_essential_singularity(
    term: Term, variable: Name, point: Term, context: Context
) -> Term | None:
    """If it is the only singularity, the series at infinity is the Laurent series."""
    offset = fresh_name("w", free_names(term) | free_names(point))
    moved = simplified(substitute(term, {variable: add(point, offset)}), context).term
    poles = [pole for pole in domain_conditions(moved) if offset in free_names(pole)]
    if poles != [call(heads.UNEQUAL, offset, ZERO)]:
        return None
    try:
        far = substitute(moved, {offset: divide(ONE, offset)})
        return coefficients_of(far, offset, ZERO, 2, context).get(Fraction(1), ZERO)
    except ScarabError:
        return None


def _integrated(
    term: Term,
    variable: Name,
    point: Term,
    value: Term,
    circles: Sequence[tuple[int, int]],
    context: Context,
) -> Judgement | None:
    """None if nothing can be evaluated, as with an unknown function."""
    others = sorted((free_names(term) | free_names(point)) - {variable}, key=repr)
    conditions = [*context.findings.conditions, *domain_conditions(value)]
    samples = sample_points(others, context.scope, conditions, count=12) if others else [{}]
    agreed = 0
    for sample in samples:
        try:
            results = (_agrees(term, variable, point, value, sample, *c) for c in circles)
            answer = next((a for a in results if a is not False), False)
        except NoValueError:
            return None
        if answer is False:
            return Judgement(Verdict.REFUTED, "The integral round the point has another value.")
        agreed += bool(answer)
        if agreed == _PARAMETER_POINTS:
            break
    reason = "The integral round a circle about the point has this value."
    return Judgement(Verdict.CHECKED, reason, agreed) if agreed else None


def _agrees(
    term: Term, variable: Name, point: Term, value: Term, sample: Any, depth: int, nodes: int
) -> bool | None:
    """By the trapezoidal rule, whose error falls as a power of the radius."""
    bits = 256 + depth * (nodes - _NODES + 8)
    with ctx.workprec(bits):
        centre, claimed = (ball_value(part, sample, bits) for part in (point, value))
        total = acb(0)
        for k in range(nodes):
            # Off the axes, where cuts lie.
            step = (acb(4 * k + 1) / (2 * nodes)).exp_pi_i() * arb(2) ** -depth
            total += ball_value(term, {**sample, variable: centre + step}, bits) * step
        gap = abs(total / nodes - claimed)
        if not gap.is_finite():
            return None
        return bool(gap < (1 + abs(claimed)) * arb(2) ** (-4 * max(depth, 16)))
