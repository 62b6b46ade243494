"""The reducer for nodes that hold a series. It loads no backend until one does."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.constant_terms import is_scalar
from scarab.engine.calculus.series.order_terms import is_series
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import Apply, Term, heads, is_packed

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def series_arithmetic(term: Apply, context: Context) -> Term | None:
    if is_packed(term) or not (term.head == "O" or any(map(is_series, term.args))):
        return None
    from scarab.engine.calculus.series.arithmetic import combined, settled_bound

    if term.head == "O":
        return settled_bound(term, context) or term
    is_operation = term.head in heads.ARITHMETIC or term.head in functions()
    if not is_operation or not all(is_scalar(part) or part.head == "O" for part in term.args):
        return None
    return combined(term, context) or term
