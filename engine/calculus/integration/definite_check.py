"""The check of a definite integral: quadrature, at several values of the parameters."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from flint import ctx

from scarab.engine.checking.ball_functions import NoValueError
from scarab.engine.checking.balls import Point, ball_value, truth_value
from scarab.engine.checking.parameter_values import parameter_values, tallied, with_test_functions
from scarab.engine.checking.quadrature import timely_integral_value
from scarab.engine.checking.sampling import constraints_on, variables
from scarab.engine.clock import attempt
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import Term

_BITS = 56
_QUICK_BITS = 36  # for each of several points
_AGREEING_BITS = 20
_SECONDS = 3.0
_POINTS = 10


def check_integral(
    integral: Term,
    value: Term,
    conditions: Sequence[Term],
    scope: Scope,
    first: Point | None = None,
) -> Judgement:
    """Where quadrature works at the `first` point, failing at another counts against the value."""
    integral, value = with_test_functions(integral, value)
    claims = constraints_on([integral], scope, conditions)
    points = parameter_values(variables(integral), claims, _POINTS + 2 * len(variables(integral)))
    if first and all(truth_value(claim, first) for claim in claims):
        points.insert(0, first)
    answers: list[tuple[Point, bool | None]] = []
    for point in points:
        works = any(answer for _, answer in answers)
        answer = attempt(partial(_agrees, integral, value, point, works), _SECONDS, 0.4)
        answers.append((point, answer))
        if answer is False or (not works and answer is None and len(answers) > 1):
            break
    if not points:
        return Judgement(Verdict.UNCHECKED, "No values of the parameters meet the conditions.")
    return tallied(answers, "Quadrature")


def agrees_at(integral: Term, value: Term, point: Point) -> bool:
    with suppress(NoValueError):
        if ball_value(value, point, _BITS).is_finite():
            return bool(attempt(partial(_agrees, integral, value, point, False), _SECONDS, 0.2))
    return False


def _agrees(integral: Term, value: Term, point: Point, must_converge: bool) -> bool | None:
    with suppress(NoValueError), ctx.workprec(2 * _BITS):
        claimed = ball_value(value, point, 4 * _BITS)
        found = timely_integral_value(integral, point, _QUICK_BITS if point else _BITS)
        if found is None:
            return None
        if not claimed.is_finite():
            return (
                False if found.is_finite() and found.rel_accuracy_bits() > _AGREEING_BITS else None
            )
        if not found.is_finite():
            return False if must_converge else None
        if not found.overlaps(claimed):
            return False
        scale = claimed.abs_lower() if not claimed.contains(0) else 1
        return bool(found.rad() * 2**_AGREEING_BITS < scale) or None
    return None
