"""Integral transforms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, free_names, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_T, _S = Name("t"), Name("s")
_LARGEST_OFFERED = 40  # nodes


def _is_in(variable: Name, other: Name) -> Callable[[Term], bool]:
    def applies(part: Term) -> bool:
        is_value = part.head in heads.ARITHMETIC or heads.is_function(part.head)
        is_short = is_value and part.size <= _LARGEST_OFFERED
        return is_short and free_names(part) & {variable, other} == {variable}

    return applies


def _offering(action: Action) -> Callable[[Term, Scope], Sequence[Action]]:
    return lambda part, scope: [action]


@command(
    menu=Menu.CALCULUS,
    title="Laplace transform",
    applies=_is_in(_T, _S),
    offers=_offering(Action("laplace", (_T, _S), "Laplace transform")),
    rewrites=False,
    rank=95,
    aliases=("LaplaceTransform", "laplace_transform"),
)
def laplace(formula: Term, time: Name, frequency: Name, *, context: Context) -> Outcome:
    """The integral of e^(-s t) times the formula, over t from 0 up, and where it converges.

    >>> laplace(t e^(2t), t, s)
    1/(s - 2)^2
    """
    from scarab.engine.calculus.laplace import transform

    return transform(formula, time, frequency, context)


@command(
    menu=Menu.CALCULUS,
    title="Inverse Laplace transform",
    applies=_is_in(_S, _T),
    offers=_offering(Action("inverse_laplace", (_S, _T), "Inverse Laplace transform")),
    rewrites=False,
    rank=95,
    aliases=("InverseLaplaceTransform", "ilt", "inverse_laplace_transform"),
)
def inverse_laplace(formula: Term, frequency: Name, time: Name, *, context: Context) -> Outcome:
    """The function of t > 0 that has this Laplace transform.

    >>> inverse_laplace(1/(s^2 + 4), s, t)
    sin(2t)/2
    """
    from scarab.engine.calculus.laplace import inverse_transform

    return inverse_transform(formula, frequency, time, context)
