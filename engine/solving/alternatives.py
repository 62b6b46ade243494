"""A formula of `and` and `or`, taken apart into the ways in which it can hold."""

from itertools import product
from math import prod

from scarab.engine.errors import LimitError
from scarab.engine.terms import FALSE, TRUE, Term, heads

_MOST = 10_000


def alternatives(formula: Term) -> list[tuple[Term, ...]]:
    """`(x = 1 or x = 2) and y = 0` has two, each of two relations. A list counts as `and`."""
    if formula in (TRUE, FALSE):
        return [()] if formula is TRUE else []
    if formula.head == heads.OR:
        return [way for part in formula.args for way in alternatives(part)]
    if formula.head not in (heads.AND, heads.LIST, heads.SET):
        return [(formula,)]
    each = [alternatives(part) for part in formula.args]
    if prod(map(len, each)) > _MOST:
        raise LimitError(f"This has more than the limit of {_MOST:,} cases.")
    return [tuple(part for way in choice for part in way) for choice in product(*each)]
