"""Limits and series."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from scarab.engine.calculus.series.order_terms import (
    centre_of,
    is_series,
    known_part,
    order_terms_in,
)
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    Name,
    Term,
    contains,
    free_names,
    heads,
    is_packed,
    rewrite,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_LARGEST_OFFERED = 60  # nodes


def _is_curved(part: Term) -> bool:
    """Whether it is a short formula that is more than a polynomial."""

    def bends(inner: Term) -> bool:
        if inner.head in (heads.DIVIDE, heads.POWER):
            return bool(free_names(inner.args[1])) or inner.args[1].head != ""
        return heads.is_function(inner.head) and bool(free_names(inner))

    is_value = part.head in heads.ARITHMETIC or heads.is_function(part.head)
    if not is_value or part.size > _LARGEST_OFFERED or not free_names(part):
        return False
    return contains(part, bends) and not contains(part, is_series)


def _is_quotient(part: Term) -> bool:
    is_delicate = part.head in (heads.DIVIDE, heads.POWER) and all(map(free_names, part.args))
    return is_delicate and len(free_names(part)) == 1 and _is_curved(part)


def _require_side(side: str | None) -> None:
    if side not in (None, "left", "right"):
        raise ScarabError("The side is left or right.")


def _limit_offers(part: Term, scope: Scope) -> Sequence[Action]:
    x = likely_variables(part)[0]
    points = {"0": ZERO, "∞": INFINITY}
    return [Action("limit", (x, a), f"Limit as {x.name} → {text}") for text, a in points.items()]


def _series_offers(part: Term, scope: Scope) -> Sequence[Action]:
    x = likely_variables(part)[0]
    return [Action("series", (x, ZERO), f"Series about {x.name} = 0")]


def _revert_offers(part: Term, scope: Scope) -> Sequence[Action]:
    centre = centre_of(order_terms_in(part)[0])
    return [Action("revert", (centre.variable,), "Revert the series")] if centre else []


@command(
    menu=Menu.CALCULUS,
    title="Limit",
    applies=_is_quotient,
    offers=_limit_offers,
    rewrites=False,
    holds=True,
    rank=90,
    aliases=("Limit", "lim"),
)
def limit(
    formula: Term, variable: Name, point: Term, *, side: str | None = None, context: Context
) -> Outcome:
    """The value that a formula tends to, along the real direction.

    Without `side=left` or `side=right`, the two sides must agree.

    >>> limit(sin(3x)/x, x, 0)
    3
    """
    _require_side(side)
    from scarab.engine.calculus.limits import limit_of_written

    return limit_of_written(formula, variable, point, side, context)


@command(
    menu=Menu.CALCULUS,
    title="Series",
    applies=_is_curved,
    offers=_series_offers,
    rewrites=False,
    rank=80,
    aliases=("taylor", "Series", "laurent"),
)
def series(
    formula: Term,
    variable: Name,
    point: Term = ZERO,
    order: int = 6,
    *,
    side: str | None = None,
    context: Context,
) -> Outcome:
    """The Taylor, Laurent or Puiseux series about a point or inf: the terms below that power.

    If it holds on one side only, a condition says so, and `side` chooses which.

    >>> series(cos(x)/x, x, 0, 4)
    1/x - x/2 + x^3/24 + O(x^4)
    """
    _require_side(side)
    from scarab.engine.calculus.series.expansion import series_of

    found = series_of(formula, variable, point, order, context, side)
    context.supersede(formula, found.term)
    return found


@command(
    menu=Menu.CALCULUS,
    title="Revert a series",
    applies=is_series,
    offers=_revert_offers,
    rewrites=False,
    rank=45,
    aliases=("InverseSeries", "reversion"),
)
def revert(series: Term, variable: Name, *, context: Context) -> Outcome:
    """The series of the inverse function, in the same variable.

    >>> revert(x + x^2 + O(x^4), x)
    x - x^2 + 2x^3 + O(x^4)
    """
    from scarab.engine.calculus.series.arithmetic import inverse_series

    return inverse_series(series, variable, context)


@command(
    menu=Menu.CALCULUS,
    title="Drop the order term",
    applies=lambda part: contains(part, is_series),
    rewrites=False,
    rank=20,
    aliases=("Normal", "removeO", "truncate"),
)
def drop_order(series: Term) -> Outcome:
    """The known terms of a series, as a formula that can be evaluated and plotted.

    >>> drop_order(series(e^x, x, 0, 3))
    1 + x + x^2/2
    """
    known = rewrite(
        series, lambda part: part if part.head == "O" else known_part(part), stop=is_packed
    )
    judgement = Judgement(Verdict.PROVED, "Its terms, as they are.")
    return Outcome(known_part(known), judgement=judgement)
