"""A rewriting as a command's outcome, with its verdict and the poles that it lost."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.algebra.inside import throughout
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import Apply, Term

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

POLYNOMIAL_ARITHMETIC = Judgement(Verdict.PROVED, "Exact arithmetic on polynomials.")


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
    result = throughout(
        term, lambda part: change(part, digits), lambda part: settled(part, context)
    )
    conditions = lost_conditions(term, result, context.scope)
    return Outcome(result, conditions, polynomial_judgement(term, context))
