"""Derivatives."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import ONE, ZERO, Integer, Name, Term, free_names, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_USAGE = "After its variable, diff takes a whole order from 0 up, or another variable."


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

    `diff(e, x, 2, y)` differentiates twice by x and once by y. An order that is not a number
    goes in a list with its variable: `diff(e, [x, n])`.

    >>> diff(x^2 sin(x), x)
    2*x*sin(x) + x^2*cos(x)
    """
    from scarab.engine.algebra.derivative_orders import repeated_derivative

    return repeated_derivative(formula, _orders(variable, more, context), _notes(more), context)


def _orders(variable: Term, more: tuple[Term, ...], context: Context) -> list[tuple[Name, Term]]:
    orders: list[tuple[Name, Term]] = []
    for previous, argument in pairwise((ZERO, variable, *more)):
        match argument.args if argument.head == heads.LIST else (argument,):
            case [Name() as name]:
                orders.append((name, ONE))
            case [Name() as name, order]:
                orders.append((name, _order(context.evaluate(order))))
            case [order] if isinstance(previous, Name) and not free_names(order):
                orders[-1] = (previous, _order(order))
            case _:
                raise ScarabError(_USAGE, argument)
    return orders


def _order(order: Term) -> Term:
    if not (free_names(order) or isinstance(order, Integer)):
        raise ScarabError(_USAGE, order)
    return order


def _notes(more: tuple[Term, ...]) -> tuple[str, ...]:
    """Whoever writes `diff(e, x, n)` hopes for the nth derivative, not for one by n."""
    if len(more) == 1 and more[0] in [Name(letter) for letter in "nkm"]:
        order = repr(more[0])
        return (f"{order} was taken as a second variable. For an order, write [x, {order}].",)
    return ()
