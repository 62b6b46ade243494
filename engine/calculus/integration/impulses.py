"""Definite integrals that hold delta functions."""

from __future__ import annotations

from scarab.engine import terms
from scarab.engine.branches.corrections import reduce_corrections
from scarab.engine.calculus.integration.expressions import (
    add,
    as_expr,
    expanded,
    replaced,
    summands,
)
from scarab.engine.calculus.integration.functions import read
from scarab.engine.calculus.integration.indefinite import (
    real,
)
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.search import calls
from scarab.engine.calculus.integration.writing import written
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import INFINITY, Name, Term


def with_impulses(
    integrand: Term, variable: Name, ends: tuple[Term, Term], context: Context
) -> Outcome | None:
    """Each delta function picks a value; one at an end counts half, as heaviside(0) is 1/2."""
    from scarab.engine.calculus.integration.definite import definite_integral

    try:
        problem = Problem(integrand, variable, context.scope)
        x, parts = problem.x, summands(expanded(problem.f))
        impulses = add(*[part for part in parts if calls(part, x, {"diracdelta"})])
        steps = next(Problem(written(impulses), variable, context.scope).rounds(), None)
        smooth = written(add(*parts) - impulses)
        rest = definite_integral(smooth, variable, *ends, context)
        if steps is None or rest is None:
            return None
        value = read(rest.term)
        for end, sign in zip(ends, (-1, 1), strict=True):
            negative, magnitude = terms.split_sign(end)
            if magnitude is INFINITY:
                levels = dict.fromkeys(calls(steps, x, {"heaviside"}), as_expr(not negative))
                value += sign * replaced(steps, levels)
            else:
                value += sign * replaced(steps, {x: read(end)})
    except ArithmeticError:
        return None
    result = reduce_corrections(context.aside().evaluate(written(value)), context.scope)
    reason = "It follows from the delta function's definition, which quadrature cannot check."
    reals = [
        real(name)
        for step in calls(steps, x, {"heaviside"})
        for name in terms.sorted_names(written(step))
        if name is not variable
    ]
    return Outcome(result, (*rest.conditions, *reals), Judgement(Verdict.UNCHECKED, reason))
