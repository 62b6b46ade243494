"""Definite integrals that come down to simpler ones: over one period, or of a derivative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import floor

from scarab.engine import terms
from scarab.engine.calculus.integration.angles import CIRCULAR, common_unit
from scarab.engine.calculus.integration.expressions import (
    ONE,
    PI,
    ZERO,
    E,
    Expr,
    expanded,
    factors,
    is_arithmetic,
    parts_of,
    replaced,
    symbol,
    transformed,
)
from scarab.engine.calculus.integration.fields import factored
from scarab.engine.calculus.integration.functions import derivative, exp, read, slope
from scarab.engine.calculus.integration.problem import Problem
from scarab.engine.calculus.integration.search import Sample, calls
from scarab.engine.calculus.integration.values import tidied
from scarab.engine.calculus.integration.writing import written
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import Outcome, Verdict, weakest
from scarab.engine.terms import INFINITY, Name, Term, call, heads

_MANY_PERIODS = 12


def _integral(f: Term, variable: Name, low: Term, high: Term, context: Context) -> Outcome | None:
    from scarab.engine.calculus.integration.definite import definite_integral

    found = definite_integral(f, variable, low, high, context)
    return None if found is None or found.judgement.verdict is Verdict.UNCHECKED else found


def by_periods(problem: Problem, ends: tuple[Term, Term], context: Context) -> Outcome | None:
    """Over many periods; or to infinity, if each period gives a fixed share of the one before."""
    f, x, sample = problem.f, problem.x, Sample({}, {})
    rates = [slope(wave.args[0], x) for wave in calls(f, x, CIRCULAR)]
    if not rates or None in rates or not (unit := common_unit(list(filter(None, rates)))):
        return None
    period, low = 2 * PI / (unit if sample.value(unit).real > 0 else -unit), read(ends[0])
    share = _shifted(f, x, period) / f
    if share.has(x) or not sample.value(period).imag.is_zero():
        return None
    if ends[1] is INFINITY:
        if not (calls(f, x, {"abs", "sign"}) and abs(sample.value(share)) < 1):
            return None
        stretches = [(1 / (1 - share), low + period)]
    else:
        turns = sample.value((read(ends[1]) - low) / period).real
        if share is not ONE or not _MANY_PERIODS < turns < 1e12:
            return None
        count = floor(float(turns) + 0.01)
        stretches = [(count * ONE, low + period), (ONE, read(ends[1]) - count * period)]
    total, judgements = ZERO, []
    for weight, high in stretches:
        found = _integral(problem.integrand, problem.variable, ends[0], written(high), context)
        if found is None or found.notes:
            return found if found and terms.split_sign(found.term)[1] is INFINITY else None
        total += weight * read(found.term)
        judgements.append(found.judgement)
    judgement = weakest(judgements)
    reason = f"It follows from the integral over one period. {judgement.reason}"
    value = context.aside().evaluate(written(tidied(total, context.scope)))
    return Outcome(value, judgement=replace(judgement, reason=reason))


def _shifted(f: Expr, x: Expr, step: Expr) -> Expr:
    def change(part: Expr) -> Expr | None:
        if part.head in CIRCULAR or part.args[:1] == (E,):
            inner = part.args[-1]
            return replaced(part, {inner: expanded(replaced(inner, {x: x + step}))})
        return x + step if part is x else None

    moved = transformed(f, change)
    rise = moved / f
    return f * exp(expanded(rise.args[1])) if rise.args[:1] == (E,) else moved


def under_the_sign(
    problem: Problem, ends: tuple[Term, Term], parameters: Sequence[Name], context: Context
) -> Iterator[tuple[Expr, list[Term]]]:
    """Candidates from the derivative by a parameter, at whose zero the integrand vanishes."""
    f, x = problem.f, problem.x
    for name in parameters:
        with suppress(ArithmeticError, ScarabError):
            p, t = symbol(name), terms.fresh_name("t", {*parameters, problem.variable})
            rate = factored(replaced(derivative(f, p), {p: symbol(t)}))
            is_in_ends = name in terms.sorted_names(*ends)
            if is_in_ends or replaced(f, {p: ZERO}) is not ZERO or not _is_simpler(rate, f, x):
                continue
            signs = [call(heads.GREATER, each, terms.ZERO) for each in parameters]
            between = [call(heads.GREATER, t, terms.ZERO)]
            inner = context.within(context.scope.assuming(*signs, *between))
            if (first := _integral(written(rate), problem.variable, *ends, inner)) is None:
                continue
            outer = context.within(context.scope.assuming(*signs))
            if (second := _integral(first.term, t, terms.ZERO, name, outer)) is not None:
                needs = [c for c in first.conditions if c.head != heads.UNEQUAL]
                needs = [terms.substitute(need, {t: name}) for need in needs]
                yield read(second.term), [*signs, *needs, *second.conditions]


def _is_simpler(rate: Expr, f: Expr, x: Expr) -> bool:
    """It has lost a function or a divisor."""

    def obstacles(e: Expr) -> int:
        functions = [part for part in parts_of(e, x) if part is not x and not is_arithmetic(part)]
        return len(functions) + (1 / x in factors(e))

    return obstacles(rate) < obstacles(f)
