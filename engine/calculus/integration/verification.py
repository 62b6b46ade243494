"""The check of an antiderivative: its derivative, and that it has no jump of its own."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from scarab.engine.algebra.derivative import Differentiator
from scarab.engine.checking.balls import Point
from scarab.engine.checking.identity import compare
from scarab.engine.checking.jumps import jumps
from scarab.engine.checking.normal_form import proof_of_equality
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, call, contains

_PROOF_SIZE = 600
_COSTLY = frozenset({"polylog", "hyper", "elliptic_e", "elliptic_f"})
_SECONDS_IF_COSTLY = 2.0  # after which fewer points must do


def check_derivative(
    found: Term, integrand: Term, variable: Name, scope: Scope, conditions: Sequence[Term] = ()
) -> Judgement:
    """By exact arithmetic if that can be, and otherwise by differences at sample points."""
    if found.size < _PROOF_SIZE:
        differentiator = Differentiator(variable, scope, lambda part: part)
        with suppress(ScarabError):
            rate = differentiator.derivative(found)
            if differentiator.is_rational and proof_of_equality(rate, integrand):
                return Judgement(Verdict.PROVED, "Its derivative is the integrand, exactly.")
    check = partial(compare, call("diff", found, variable), integrand, scope, conditions)
    if contains(found, lambda part: part.head in _COSTLY):
        full = attempt(check, _SECONDS_IF_COSTLY, 0.4)
        judgement = full if full and full.verdict is not Verdict.UNCHECKED else check(quick=True)
    else:
        judgement = check()
    if judgement.verdict is Verdict.REFUTED:
        return judgement
    reason = f"Its derivative was compared with the integrand. {judgement.reason}"
    return Judgement(judgement.verdict, reason, judgement.points, judgement.points_on_cuts)


def check_continuity(
    found: Term, integrand: Term, variable: Name, point: Point
) -> Judgement | None:
    """A refutation, if it jumps on the real line where the integrand is continuous."""
    for place in jumps(found, integrand, variable, point):
        where = f"{variable.name} = {round(place, 6) + 0.0:g}"
        return Judgement(
            Verdict.REFUTED, f"It jumps at {where}, where the integrand is continuous."
        )
    return None
