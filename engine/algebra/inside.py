"""Carry a rewriting of rational expressions into the arguments of functions and roots."""

from collections.abc import Callable

from scarab.engine.algebra.like_terms import joined, summands
from scarab.engine.backends.generators import is_field_element, is_polynomial_operation
from scarab.engine.branches.conditions import hides_conditions, lost_conditions
from scarab.engine.terms import (
    Apply,
    Term,
    as_rational,
    fold,
    heads,
    is_packed,
    rewrite,
    with_operands,
)


def throughout(
    term: Term, change: Callable[[Term], Term], settle: Callable[[Term], Term] = lambda call: call
) -> Term:
    """Apply `change` to each maximal rational expression, the innermost first.

    `settle` gets each call or root whose arguments changed, as `sin(0)`, to give it its value.
    """
    # A call whose arguments were only sorted, so that like terms meet, gets its order back.
    spellings: dict[Term, Term] = {}

    def changed(part: Term) -> Term:
        if not isinstance(part, Apply) or as_rational(part) is not None:
            return part
        if is_field_element(part):
            return change(part) if part.head in heads.ARITHMETIC else part
        plain = [summand for summand in summands(part) if is_field_element(summand)]
        others = [summand for summand in summands(part) if not is_field_element(summand)]
        return joined([changed(joined(plain)), *others]) if plain else part

    def combine(part: Term, operands: list[Term]) -> Term:
        if not operands or is_polynomial_operation(part):
            return with_operands(part, operands)
        operands = [changed(operand) for operand in operands]
        if hides_conditions(part):
            pairs = zip(part.args, operands, strict=True)
            operands = [old if lost_conditions(old, new) else new for old, new in pairs]
        rebuilt = with_operands(part, operands)
        if rebuilt is part:
            return part
        if _in_any_order(rebuilt) is _in_any_order(part):
            spellings.setdefault(rebuilt, part)
        return settle(rebuilt)

    result = changed(fold(term, combine, stop=is_packed))
    if not spellings:
        return result
    return fold(
        result,
        lambda part, operands: spellings.get(part) or with_operands(part, operands),
        stop=is_packed,
    )


def _in_any_order(term: Term) -> Term:
    """One term for all that differ only in the order of their sums and products."""

    def ordered(part: Term) -> Term:
        commutes = part.head in (heads.ADD, heads.MULTIPLY) and not is_packed(part)
        return Apply(part.head, sorted(part.args, key=id)) if commutes else part

    return rewrite(term, ordered, stop=is_packed)
