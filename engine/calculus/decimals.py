"""Limits, series and closed forms are found exactly. Decimals go in as fractions, and come back."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import decimal_value, longest_decimal, rounded_judgement
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.terms import INFINITY, Decimal, Term, is_packed, number, rewrite, split_sign

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def exact(term: Term) -> Term:
    def as_fraction(part: Term) -> Term:
        value = decimal_value(part) if isinstance(part, Decimal) else None
        return part if value is None else number(value)

    return rewrite(term, as_fraction, stop=is_packed)


def rounded_like(given: Term, outcome: Outcome, context: Context) -> Outcome:
    """The outcome in decimals, if what was given has one."""
    longest = longest_decimal(given)
    if not longest or split_sign(outcome.term)[1] is INFINITY:
        return outcome
    from scarab.engine.checking.numeric_form import numeric_form

    digits = max(longest, context.scope.digits)
    term = numeric_form(outcome.term, digits, context.aside()).term
    is_proved = outcome.judgement.verdict is Verdict.PROVED
    return replace(
        outcome, term=term, judgement=rounded_judgement(digits) if is_proved else outcome.judgement
    )
