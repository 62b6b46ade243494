"""The limit of a Riemann sum, as an integral."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from scarab.engine.algebra.rational import cancelled
from scarab.engine.branches.conditions import domain_conditions
from scarab.engine.branches.reasoning import decide
from scarab.engine.checking.terms_of_sums import slope
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome, Verdict, weakest
from scarab.engine.terms import (
    ZERO,
    Name,
    Term,
    add,
    as_integer,
    call,
    free_names,
    heads,
    multiply,
    number,
    rewrite,
    substitute,
    subterms,
    subtract,
)
from scarab.engine.terms.binding import bound_variable

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_MARGIN = number(Fraction(1, 1_000))


def as_integral(term: Term, count: Name, context: Context) -> Outcome | None:
    """The sum of f(k/n)/n tends to the integral of f, if f has no pole in the range."""
    sums = [part for part in subterms(term) if part.head == "sum"]
    if len(sums) != 1 or not isinstance(index := bound_variable(sums[0]), Name):
        return None
    whole, marker = sums[0], Name("?sum")
    outside = rewrite(term, lambda part: marker if part is whole else part)
    scale = slope(outside, marker)
    if scale is None or cancelled(substitute(outside, {marker: ZERO})) is not ZERO:
        return None
    ends = [share for end in whole.args[2:] if (share := _share(end, count)) is not None]
    if (
        len(ends) < 2
        or index in free_names(scale)
        or not decide(call(heads.LESS, *ends), context.scope)
    ):
        return None
    t = Name("?t")
    # A little beyond the range too, where a few of the terms may lie.
    low, high = subtract(ends[0], _MARGIN), add(ends[1], _MARGIN)
    within = [call(heads.AT_MOST, low, t), call(heads.AT_MOST, t, high)]
    scope = context.scope.assuming(call(heads.GREATER, count, ZERO), *within)
    trial = context.aside()
    with suppress(ScarabError):
        stretched = multiply(count, scale, substitute(whole.args[0], {index: multiply(count, t)}))
        height = trial.within(scope).evaluate(call("simplify", stretched))
        is_bounded = all(decide(condition, scope) for condition in domain_conditions(height))
        if count in free_names(height) or not is_bounded:
            return None
        trial = context.aside()
        value = trial.evaluate(call("integrate", substitute(height, {t: index}), index, *ends))
        found = trial.findings
        judgement = weakest([*found.judgements, *[check() for check in found.checks]])
        if judgement.verdict in (Verdict.PROVED, Verdict.CHECKED):
            reason = f"It is a Riemann sum, whose limit is an integral. {judgement.reason}"
            return Outcome(value, tuple(found.conditions), replace(judgement, reason=reason))
    return None


def _share(end: Term, count: Name) -> Term | None:
    """The a of an end a n + b."""
    if as_integer(end) is not None:
        return ZERO
    found = slope(end, count)
    return None if found is None or as_integer(found) is None else found
