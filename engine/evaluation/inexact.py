"""Values of constants that hold a decimal. FLINT is imported only when one is computed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import decimal_parts, longest_decimal, rounded_judgement
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Decimal, Term

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_NUMBER_SIZE = 12  # the nodes in `-1.5 - 2.5i`, with room to spare


def has_decimal(term: Term) -> bool:
    """Whether an evaluated operand may be an approximate number. Those are all short."""
    if isinstance(term, Decimal):
        return True
    return term.size <= _NUMBER_SIZE and any(map(has_decimal, term.args))


def is_decimal_zero(term: Term) -> bool:
    return isinstance(term, Decimal) and decimal_parts(term)[0] == "0"


def rounded_value(constant: Term, context: Context) -> Term | None:
    """The value to the digits set, or to its longest decimal's; None if they cannot be found."""
    from scarab.engine.checking.approximation import approximate

    digits = max(context.scope.digits, longest_decimal(constant))
    found = approximate(constant, digits)
    if found is None:
        return None
    if not found.is_exact:
        context.record(Outcome(found.term, judgement=rounded_judgement(digits), notes=found.notes))
    return found.term
