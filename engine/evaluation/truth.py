"""Three-valued truth of evaluated conditions: None is "unknown", and never counts as false."""

import operator
from math import inf

from scarab.engine.domains import hooks
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.hidden_zeros import is_hidden_zero
from scarab.engine.rules.words import Noncommuting
from scarab.engine.terms import FALSE, TRUE, Name, Term, as_rational, free_names, heads, subtract

_COMPARISONS = {
    heads.EQUAL: operator.eq,
    heads.UNEQUAL: operator.ne,
    heads.LESS: operator.lt,
    heads.AT_MOST: operator.le,
    heads.GREATER: operator.gt,
    heads.AT_LEAST: operator.ge,
}
_WHOLE_FROM: dict[Term, float] = {Name("Integers"): -inf, Name("Naturals"): 0}


def truth(condition: Term, context: Context) -> bool | None:
    """Numbers are compared at once, since a recurrence asks at each of its levels."""
    if condition in (TRUE, FALSE):
        return condition is TRUE
    if condition.head in heads.CONNECTIVES:
        values = [truth(part, context) for part in condition.args]
        if condition.head == heads.NOT and values[0] is not None:
            return not values[0]
        deciding = condition.head == heads.OR
        if deciding in values or None not in values:
            return deciding if deciding in values else not deciding
    if condition.head in _COMPARISONS:
        left, right = map(as_rational, condition.args)
        if left is not None and right is not None:
            return bool(_COMPARISONS[condition.head](left, right))
    is_membership = condition.head == heads.MEMBER and condition.args[1] in _WHOLE_FROM
    if is_membership and (value := as_rational(condition.args[0])) is not None:
        return value.denominator == 1 and value >= _WHOLE_FROM[condition.args[1]]
    if hooks.is_about_elements(condition):
        return hooks.truth_about_elements(condition, context)
    if context.scope.noncommuting and Noncommuting(context.scope.noncommuting)(condition):
        return None  # the reasoning below would take A B = B A for true
    from scarab.engine.branches.reasoning import decide

    decided = decide(condition, context.scope)
    is_open = decided is None and condition.head in _COMPARISONS and not free_names(condition)
    if is_open and is_hidden_zero(subtract(*condition.args)):
        # Equal sides that are not real have no order, so `<=` needs more than this.
        return {heads.EQUAL: True, heads.AT_MOST: None, heads.AT_LEAST: None}.get(
            condition.head, False
        )
    return decided
