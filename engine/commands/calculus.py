"""Derivatives."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import NOT_VERIFIED, Outcome
from scarab.engine.terms import Name, Term, as_integer

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


@command(
    menu=Menu.CALCULUS,
    title="Differentiate",
    applies=shapes.is_differentiable,
    rewrites=False,
    maps=False,
    rank=40,
    aliases=("D", "Derivative"),
)
def diff(formula: Term, variable: Name, *more: Term, context: Context) -> Outcome:
    """Differentiate by a variable. An order may follow it, and so may further variables.

    `diff(e, x, 2, y)` differentiates twice by x and once by y.

    >>> diff(x^2 sin(x), x)
    2*x*sin(x) + x^2*cos(x)
    """
    from scarab.engine.algebra.derivative import Differentiator
    from scarab.engine.algebra.outcomes import polynomial_judgement, settled
    from scarab.engine.branches.conditions import lost_conditions

    result, judgement = formula, polynomial_judgement(formula, context)
    conditions: list[Term] = []
    for name, order in _orders(variable, more):
        differentiator = Differentiator(name, context.scope, lambda part: settled(part, context))
        result = differentiator.derivative(result, order)
        conditions += differentiator.conditions
        judgement = judgement if differentiator.is_rational else NOT_VERIFIED
    conditions += lost_conditions(formula, result, context.scope)
    return Outcome(result, tuple(dict.fromkeys(conditions)), judgement, _notes(more))


def _orders(variable: Name, more: tuple[Term, ...]) -> list[tuple[Name, int]]:
    orders = [(variable, 1)]
    for previous, argument in zip((variable, *more), more, strict=False):
        order = as_integer(argument)
        if isinstance(argument, Name):
            orders.append((argument, 1))
        elif order is not None and order >= 0 and isinstance(previous, Name):
            orders[-1] = (previous, order)
        else:
            message = "After its variable, diff takes an order from 0 up, or another variable."
            raise ScarabError(message, argument)
    return orders


def _notes(more: tuple[Term, ...]) -> tuple[str, ...]:
    """Whoever writes `diff(e, x, n)` hopes for the nth derivative, not for one by n."""
    if len(more) == 1 and more[0] in [Name(letter) for letter in "nkm"]:
        return (f"{more[0]!r} was taken as a second variable. An order must be a number.",)
    return ()
