"""An integrand that holds commands, such as the inner integral of a double one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.terms import Term, call, free_names, heads, operands_of

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def evaluated_integrand(integral: Term, context: Context) -> Term:
    """The integrand's value on the range. No condition on the variable outlives the integral."""
    formula, variable, *ends = integral.args
    conditions = context.findings.conditions
    known = len(conditions)

    def unmet() -> list[Term]:
        """Single points change no integral, so `!=` is no obstacle."""
        new = [part for c in conditions[known:] for part in operands_of(heads.AND, c)]
        conditions[known:] = [c for c in new if variable not in free_names(c)]
        return [c for c in new if variable in free_names(c) and c.head != heads.UNEQUAL]

    value = context.evaluate(formula)
    if not unmet():
        return value
    from scarab.engine.branches.reasoning import decide

    del conditions[known:]
    low, high = map(context.evaluate, ends)
    if decide(call(heads.GREATER, low, high), context.scope):
        low, high = high, low
    inside = [call(heads.LESS, low, variable), call(heads.LESS, variable, high)]
    inner = context.within(context.scope.assuming(*inside))
    value = inner.evaluate(formula)
    if all(decide(condition, inner.scope) for condition in unmet()):
        if not decide(rising := call(heads.LESS, low, high), context.scope):
            conditions.append(rising)
        return value
    del conditions[known:]
    return formula
