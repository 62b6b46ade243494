"""A differential expression as textbooks print it."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import (
    from_powers,
    joined,
    product_of,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.rational import expanded
from scarab.engine.algebra.simplification import simplified
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.calculus.unknown_functions.partials import unknown_calls
from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.terms import ONE, ZERO, Term, call, contains, heads, negate, split_sign
from scarab.engine.terms.names import split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_LARGEST_TIDIED = 3_000  # nodes


def tidied_by_derivatives(total: Term, context: Context) -> Term:
    """A sum over the products of derivatives, highest first, each with its simplest factor."""
    if total.size > _LARGEST_TIDIED:
        return total
    groups: dict[Term, list[Term]] = {}
    for part in summands(expanded(total, context.scope.digits)):
        coefficient, powers = split_powers(part)
        own = {base: powers[base] for base in sorted(filter(is_unknown_call, powers), key=repr)}
        rest = {base: n for base, n in powers.items() if base not in own}
        groups.setdefault(from_powers(Fraction(1), own), []).append(from_powers(coefficient, rest))
    pieces = []
    for key in sorted(groups, key=_highest_order, reverse=True):
        negative, factor = split_sign(context.record(simplified(joined(groups[key]), context)))
        if factor is not ZERO:
            is_bracketed = factor.head == heads.ADD and key is not ONE
            piece = call(heads.MULTIPLY, factor, key) if is_bracketed else product_of(factor, key)
            pieces.append(negate(piece) if negative else piece)
    grouped = joined(pieces)
    others = [sum_of(summands(total))]
    if contains(
        total, lambda part: part.head == heads.DIVIDE and bool(unknown_calls(part.args[1]))
    ):
        others.append(context.record(simplified(total, context)))
    shortest = min(others, key=length)
    value = shortest if 3 * length(shortest) < 2 * length(grouped) else grouped
    context.findings.conditions += lost_conditions(total, value, context.scope)
    return context.evaluate(value)


def _highest_order(term: Term) -> int:
    return max((sum(split_derived(part)[1]) for part in unknown_calls(term)), default=-1)
