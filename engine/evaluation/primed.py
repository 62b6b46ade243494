"""A known function with primes, as in sin'(x), is its derivative there."""

from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import Apply, Name, Term, call, contains, substitute
from scarab.engine.terms.names import split_derived

_SLOT = Name("?primed")


def primed_value(term: Apply, context: Context) -> Term | None:
    """None for a derivative that has no other formula, such as that of zeta."""
    if not term.head.endswith("'") or len(term.args) != 1:
        return None
    name, (order,) = split_derived(term)
    known, vocabulary = functions().get(name), context.scope.vocabulary
    is_users = vocabulary.is_users(name) or Name(name) in vocabulary.dependence.variables
    if known is None or 1 not in known.arities or is_users or name == "zeta":
        return None
    from scarab.engine.algebra.derivative import Differentiator

    rules = Differentiator(_SLOT, context.scope, context.aside().evaluate)
    slope = rules.derivative(call(name, _SLOT), order)
    if contains(slope, lambda part: part.head == "diff" or part.head.endswith("'")):
        return None
    values = {_SLOT: term.args[0]}
    for condition in rules.conditions:
        context.require(substitute(condition, values))
    return context.evaluate(substitute(slope, values))
