"""Arithmetic on one node whose operands are evaluated. The first reducer that answers wins."""

from collections.abc import Callable

from scarab.engine.calculus.series.reducer import series_arithmetic
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.constants import exact_value
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.lists import list_arithmetic
from scarab.engine.evaluation.numbers import fold_numbers
from scarab.engine.evaluation.relations import on_both_sides
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import Apply, Integer, Term, heads
from scarab.engine.terms.names import subscripted

Reducer = Callable[[Apply, Context], Term | None]


def _notation(term: Apply, context: Context) -> Term | None:
    if term.head == heads.SUBSCRIPT and isinstance(term.args[1], Integer):
        return subscripted(*term.args)
    if term.head == heads.CROSS:
        return context.reduce(heads.MULTIPLY, *term.args)
    return None


_REDUCERS: tuple[Reducer, ...] = (
    on_both_sides,
    list_arithmetic,
    _notation,
    series_arithmetic,
    fold_numbers,
    exact_value,
)


def reduce_node(term: Apply, context: Context) -> Term:
    _check_arity(term)
    if context.scope.real_domain:
        from scarab.engine.evaluation.real_domain import warn_if_not_real

        warn_if_not_real(term, context)
    for reducer in _REDUCERS:
        if (value := reducer(term, context)) is not None:
            return value
    return term


def _check_arity(term: Apply) -> None:
    function = functions().get(term.head)
    if function is None or term.count in function.arities or (term.count and not function.arities):
        return
    counts = " or ".join(map(str, function.arities)) or "some"
    noun = "argument" if function.arities == (1,) else "arguments"
    raise ScarabError(f"{term.head} takes {counts} {noun}, not {term.count}.")
