"""Arithmetic on one node whose operands are evaluated. The first reducer that answers wins."""

from collections.abc import Callable
from functools import partial, reduce
from math import prod

from scarab.engine.calculus.series.reducer import series_arithmetic
from scarab.engine.domains import hooks
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.constants import exact_value
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.hidden_zeros import guard_divisor
from scarab.engine.evaluation.lists import list_arithmetic
from scarab.engine.evaluation.numbers import fold_numbers
from scarab.engine.evaluation.primed import primed_value
from scarab.engine.evaluation.relations import on_both_sides
from scarab.engine.evaluation.sets import tidy_set
from scarab.engine.knowledge.functions import functions
from scarab.engine.rules.properties import by_properties
from scarab.engine.rules.words import Noncommuting, ordered_quotient
from scarab.engine.terms import Apply, Integer, Name, Term, contains, heads, is_packed
from scarab.engine.terms.names import closed_subscript, subscripted
from scarab.engine.topology.chains import chain_arithmetic

Reducer = Callable[[Apply, Context], Term | None]
_SHORT_PRODUCT = 1_000_000  # bits; a longer one must pass the limit on digits


def _notation(term: Apply, context: Context) -> Term | None:
    if term.head == heads.SUBSCRIPT and isinstance(term.args[1], Integer):
        return subscripted(*term.args)
    if term.head == heads.CALL and term.args and isinstance(term.args[0], Name):
        return closed_subscript(term)
    if term.head == heads.CROSS:
        return context.reduce(heads.MULTIPLY, *term.args)
    return None


def _raised_t(term: Apply, context: Context) -> Term | None:
    if term.head != heads.POWER or term.args[1] is not Name("T") or term.args[0].head != heads.LIST:
        return None
    context.note("A raised T on a matrix or a vector is read as its transpose.")
    return context.evaluate(Apply("transpose", term.args[:1]))


def _in_order(term: Apply, context: Context) -> Term | None:
    """Keep the reducers that follow from moving a noncommuting factor."""
    if not context.scope.noncommuting or term.head not in heads.ARITHMETIC:
        return None
    is_ordered = Noncommuting(context.scope.noncommuting)
    if not is_ordered(term) or any(part.head in heads.RELATIONS for part in term.args):
        return None
    if term.head != heads.ADD and contains(term, lambda part: part.head == "O"):
        raise ScarabError("Series cannot be multiplied while they hold noncommuting names.")
    if (product := ordered_quotient(term, is_ordered)) is not None:
        return context.evaluate(product)
    has_list = any(part.head == heads.LIST for part in term.args)
    if term.head == heads.MULTIPLY and has_list and len(term.args) > 2:
        return reduce(partial(context.reduce, heads.MULTIPLY), term.args)
    return None


def _whole_numbers(term: Apply) -> Term | None:
    """A recurrence adds whole numbers at each of its levels."""
    if is_packed(term):
        return None
    values = [part.value for part in term.args if isinstance(part, Integer)]
    if len(values) != len(term.args):
        return None
    if term.head == heads.ADD:
        return Integer(sum(values))
    is_short = sum([value.bit_length() for value in values]) < _SHORT_PRODUCT
    return Integer(prod(values)) if is_short else None


_REDUCERS: tuple[Reducer, ...] = (
    _in_order,
    by_properties,
    tidy_set,
    on_both_sides,
    hooks.element_arithmetic,
    _raised_t,
    list_arithmetic,
    chain_arithmetic,
    _notation,
    series_arithmetic,
    fold_numbers,
    exact_value,
    primed_value,
)


def reduce_node(term: Apply, context: Context) -> Term:
    if term.head in (heads.ADD, heads.MULTIPLY) and (total := _whole_numbers(term)) is not None:
        return total
    _check_arity(term)
    guard_divisor(term, context)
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
