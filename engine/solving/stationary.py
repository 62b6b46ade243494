"""Stationary points, told apart by the first derivative that is not zero there."""

from dataclasses import replace

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.solving import answers
from scarab.engine.terms import FALSE, ZERO, Name, Term, call, free_names, heads, substitute

_REALS = Name("Reals")
_HIGHEST_ORDER = 8
_MOST_DESCRIBED = 8


def stationary(formula: Term, variable: Name, context: Context) -> Outcome:
    if formula.head in heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}:
        raise ScarabError("Stationary points are those of one formula, such as x^3 - 3x.", formula)
    real = context.within(context.scope.assuming(call(heads.MEMBER, variable, _REALS)))
    known_before = len(context.findings.conditions)
    slope = real.evaluate(call("diff", formula, variable))
    needed = [c for c in context.findings.conditions[known_before:] if variable in free_names(c)]
    found = answers.solve(call(heads.EQUAL, slope, ZERO), [variable], real.scope)
    if found.term is FALSE:
        return replace(found, notes=(f"The derivative is 0 at no real {variable.name}.",))
    notes = []
    for solution in (found.solutions or ())[:_MOST_DESCRIBED]:
        there = Context(real.scope.assuming(*solution.conditions))
        for _, point in solution.values:
            if any(truth(substitute(c, {variable: point}), there) is False for c in needed):
                raise ScarabError(
                    f"This may have a corner or a jump at {_at(variable, point)}, where its "
                    "derivative cannot tell. Plot it, or take each piece by itself."
                )
            notes += _described(formula, variable, point, there)
    return replace(found, notes=(*found.notes, *notes))


def _described(formula: Term, variable: Name, point: Term, context: Context) -> list[str]:
    """Its kind, if the function is known to be real there and a sign can be decided."""

    def at_point(term: Term) -> Term:
        return context.evaluate(substitute(term, {variable: point}))

    try:
        value = at_point(formula)
        if not (is_real := truth(call(heads.MEMBER, value, _REALS), context)):
            return [] if is_real is None else [f"At {_at(variable, point)} its value is not real."]
        derivative = context.evaluate(call("diff", formula, variable))
        for order in range(2, _HIGHEST_ORDER + 1):
            derivative = context.evaluate(call("diff", derivative, variable))
            size = at_point(derivative)
            if not truth(call(heads.EQUAL, size, ZERO), context):
                kind = _kind(order, size, context)
                where, height = _at(variable, point), term_text(value)
                return [f"There is {kind} at {where}, where the value is {height}."] if kind else []
    except ScarabError:  # a derivative that has no value there decides nothing
        pass
    return []


def _at(variable: Name, point: Term) -> str:
    return term_text(call(heads.EQUAL, variable, point))


def _kind(order: int, derivative: Term, context: Context) -> str:
    for head, kind in ((heads.LESS, "a local maximum"), (heads.GREATER, "a local minimum")):
        if truth(call(head, derivative, ZERO), context):
            return "a point of inflection" if order % 2 else kind
    return ""
