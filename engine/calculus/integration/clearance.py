"""Conditions that keep a singularity off the range when the parameters change.

A break that is real at the sample, in closed form, has its place compared with the ends by
`stretches`. Here are the others: the pole of 1/(e^x + a) is real only for negative a.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, floor, inf

from flint import ctx

from scarab.engine import terms
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.integration.breaks import critical_factors, has_closed_zeros, zeros
from scarab.engine.calculus.integration.ends import NotFoundError, positive
from scarab.engine.calculus.integration.expressions import ZERO, Expr, as_expr, replaced
from scarab.engine.calculus.integration.functions import derivative
from scarab.engine.calculus.integration.hidden_zeros import hidden_zeros
from scarab.engine.calculus.integration.indefinite import real
from scarab.engine.calculus.integration.search import BITS
from scarab.engine.calculus.integration.stretches import Range
from scarab.engine.calculus.integration.univariate import coefficients_in
from scarab.engine.calculus.integration.writing import written
from scarab.engine.terms import Term, call, heads

_STEPS = 100  # to a unit, for a bound that stands in for a zero with no closed form


def clearance(span: Range) -> list[Term]:
    """Raises if no such conditions were found."""
    x = span.problem.x
    found: list[Term] = []
    with ctx.workprec(BITS):
        for g in critical_factors(span.problem.f, x):
            if g.symbols == x.symbols:
                found += [] if has_closed_zeros(g, x) else _short_of_zeros(g, span)
            elif not (has_closed_zeros(g, x) and any(zeros(g, x, span.sample))):
                found += _keeping_its_sign(g, span)
    return found


def _short_of_zeros(g: Expr, span: Range) -> Iterator[Term]:
    ends = [end for end in (span.low, span.high) if end is not None and end.symbols]
    if not ends:
        return
    low, high = span.span
    x = span.problem.x
    below = hidden_zeros(g, x, span.sample, -inf, float(low)) if low > -inf else []
    above = hidden_zeros(g, x, span.sample, float(high), inf) if high < inf else []
    for end in ends:
        for zero in below[-1:]:
            yield positive(end - Fraction(ceil(zero * _STEPS), _STEPS))
        for zero in above[:1]:
            yield positive(Fraction(floor(zero * _STEPS), _STEPS) - end)


def _keeping_its_sign(g: Expr, span: Range) -> list[Term]:
    """It has one sign at the ends, and where it is stationary."""
    x = span.problem.x
    middle = as_expr(span.inner_places()[8])
    inside = span.sample.value(replaced(g, {x: middle}))
    if not inside.imag.contains(0):
        return []
    g = g if inside.real > 0 else -g
    if _is_positive(g, span, []):
        return []
    try:
        extremes = [*_at_the_ends(g, span), *_where_stationary(g, span)]
    except ArithmeticError:
        extremes = None
    if extremes is not None:
        values = {e: span.sample.value(e).real for e in extremes if e.symbols}
        if not any(value < 0 for value in values.values()):
            return [positive(e) for e, value in values.items() if value > 0]
    signs: list[Term] = [call(heads.GREATER, name, terms.ZERO) for name in span.point]
    if _is_positive(g, span, signs):
        return signs
    raise NotFoundError


def _is_positive(g: Expr, span: Range, given: list[Term]) -> bool:
    variable = span.problem.variable
    claims = [real(name) for name in (variable, *span.point)]
    for end, head in ((span.low, heads.AT_LEAST), (span.high, heads.AT_MOST)):
        claims += [call(head, variable, written(end))] if end and not end.symbols else []
    scope = span.context.scope.assuming(*claims, *given)
    return bool(decide(call(heads.GREATER, written(g), terms.ZERO), scope))


def _at_the_ends(g: Expr, span: Range) -> Iterator[Expr]:
    x = span.problem.x
    for end, side in ((span.low, 1), (span.high, -1)):
        if end is not None:
            yield replaced(g, {x: end})
        elif coefficients := coefficients_in(g, x):
            yield coefficients[-1] * (-side) ** (len(coefficients) - 1)
        else:
            raise NotFoundError


def _where_stationary(g: Expr, span: Range) -> Iterator[Expr]:
    x, (low, high) = span.problem.x, span.span
    is_fixed = not any(end and end.symbols for end in (span.low, span.high))
    for factor in critical_factors(1 / derivative(g, x), x):
        places = list(zeros(factor, x, span.sample))
        is_own = factor.symbols == x.symbols
        if not has_closed_zeros(factor, x):
            window = (float(low), float(high)) if is_fixed else (-inf, inf)
            if not is_own or hidden_zeros(factor, x, span.sample, *window):
                raise NotFoundError
        elif not (places or is_own):
            raise NotFoundError
        for each in places:
            if each.period is None or not (is_fixed and is_own and high - low < inf):
                near = [each.place, each.place + (each.period or ZERO)]
            else:
                near = each.between(float(low), float(high), span.sample)
            is_placed = is_fixed and is_own and (each.period is None or high - low < inf)
            for place in near:
                if not is_placed or low < span.size(place) < high:
                    yield replaced(g, {x: place})
