"""A rewriting as a command's outcome, with its verdict and the poles that it lost."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.algebra.inside import throughout
from scarab.engine.algebra.ordering import in_order
from scarab.engine.backends.generators import opaque_parts
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict
from scarab.engine.terms import Apply, Term, contains, free_names, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

POLYNOMIAL_ARITHMETIC = Judgement(Verdict.PROVED, "Exact arithmetic on polynomials.")
BY_IDENTITIES = Judgement(
    Verdict.PROVED, "Exact arithmetic, and identities that hold on every branch."
)


def settled(term: Term, context: Context) -> Term:
    """A node with its numbers worked out, as evaluation would leave it."""
    return context.reduce(term.head, *term.args) if type(term) is Apply else term


def polynomial_judgement(term: Term, context: Context) -> Judgement:
    """The verdict on polynomial arithmetic with this term, which decimals make approximate."""
    longest = longest_decimal(term)
    return (
        rounded_judgement(max(longest, context.scope.digits)) if longest else POLYNOMIAL_ARITHMETIC
    )


def rewritten(term: Term, change: Callable[[Term, int], Term], context: Context) -> Outcome:
    """Apply a function of `rational` to the term, and inside its functions and roots."""
    digits = context.scope.digits

    def changed(part: Term) -> Term:
        found = change(part, digits)
        # The square of √(1 − v²/c²) comes back as a fraction that has not yet met the others.
        is_opened = found is not part and any(map(_is_root_of_fraction, opaque_parts(part)))
        return change(found, digits) if is_opened else found

    with in_order(context.scope):
        result = throughout(term, changed, lambda part: settled(part, context))
    conditions = lost_conditions(term, result, context.scope)
    return Outcome(result, conditions, polynomial_judgement(term, context))


def _is_root_of_fraction(part: Term) -> bool:
    def is_fraction(inner: Term) -> bool:
        return inner.head == heads.DIVIDE and bool(free_names(inner.args[1]))

    return part.head in ("sqrt", heads.POWER) and contains(part.args[0], is_fraction)


def changed_conditions(before: Term, after: Term, context: Context) -> tuple[Term, ...]:
    """The poles that a rewriting lost, and those that it brought in."""
    lost = lost_conditions(before, after, context.scope)
    return tuple(dict.fromkeys([*lost, *lost_conditions(after, before, context.scope)]))


def unchanged(term: Term, why: str = "") -> Outcome:
    return Outcome(term, judgement=AS_WRITTEN, notes=(why,) if why else ())


def undone(call: Term, why: str) -> Outcome:
    return Outcome(call, judgement=Judgement(Verdict.UNCHECKED, why), notes=(why,))


def inexact_or(judgement: Judgement, term: Term, context: Context) -> Judgement:
    """The judgement, unless decimals in the term made the work approximate."""
    return polynomial_judgement(term, context) if longest_decimal(term) else judgement
