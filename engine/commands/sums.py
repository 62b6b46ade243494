"""Sums and products."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import INFINITY, ONE, Name, Term, free_names, heads, sorted_names

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_USUAL_INDICES = frozenset(map(Name, "kjn"))
_LARGEST_OFFERED = 30  # nodes


def _has_index(part: Term) -> bool:
    """Whether it is short, with a usual index below its bar or in its exponent."""
    if part.head not in (heads.DIVIDE, heads.POWER) or part.size > _LARGEST_OFFERED:
        return False
    return not _USUAL_INDICES.isdisjoint(free_names(part.args[1]))


def _sum_offers(part: Term, scope: Scope) -> Sequence[Action]:
    index = next(name for name in sorted_names(part) if name in _USUAL_INDICES)
    return [Action("sum", (index, ONE, INFINITY), f"Sum over {index.name} from 1 to ∞")]


@command(
    name="sum",
    menu=Menu.CALCULUS,
    title="Sum",
    applies=_has_index,
    offers=_sum_offers,
    rewrites=False,
    holds=True,
    rank=92,
    aliases=("Sum", "summation"),
)
def summation(formula: Term, index: Name, first: Term, last: Term, *, context: Context) -> Outcome:
    """Add up the terms from the first value of the index to the last, which may be inf.

    An infinite sum states where it converges. A range that runs backwards is empty.

    >>> sum(k^2, k, 1, n)
    n*(n + 1)*(2*n + 1)/6
    """
    from scarab.engine.calculus.sums.ranges import over_range

    return over_range("sum", formula, index, first, last, context)


@command(
    menu=Menu.CALCULUS,
    title="Product",
    applies=lambda part: False,
    rewrites=False,
    holds=True,
    rank=93,
    aliases=("Product", "prod"),
)
def product(formula: Term, index: Name, first: Term, last: Term, *, context: Context) -> Outcome:
    """Multiply the factors from the first value of the index to the last, which may be inf.

    >>> product(1 + 1/k, k, 1, 9)
    10
    """
    from scarab.engine.calculus.sums.ranges import over_range

    return over_range("product", formula, index, first, last, context)
