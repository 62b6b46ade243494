"""Where a function has its maxima and minima."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, free_names

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_LARGEST_PREVIEW = 30  # nodes


def _is_short_curve(part: Term) -> bool:
    return shapes.is_formula(part) and part.size < _LARGEST_PREVIEW and len(free_names(part)) == 1


@command(
    menu=Menu.CALCULUS,
    title="Stationary points",
    applies=_is_short_curve,
    offers=lambda part, _scope: [
        Action("stationary_points", (name,), "Stationary points")
        for name in free_names(part)
        if name.name not in ("z", "w", "s")  # which are complex by custom
    ],
    rewrites=False,
    maps=False,
    rank=79,
    aliases=("maximum", "minimum", "maximize", "minimize", "extrema", "critical points"),
)
def stationary_points(formula: Term, variable: Name, *, context: Context) -> Outcome:
    """Find the real points where the derivative is 0, and say which are maxima and minima.

    An extreme value may also lie at a corner, or at an end of a range: those are not looked at.

    >>> stationary_points(x^3 - 3x, x)
    x = -1 or x = 1
    """
    from scarab.engine.solving.stationary import stationary

    return stationary(formula, variable, context)
