"""Numerical values."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Menu, command
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Term

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


@command(
    name="N",
    menu=Menu.ALGEBRA,
    title="Numerical value",
    applies=shapes.has_inexact_value,
    maps=False,
    holds=True,
    rank=25,
    aliases=("evalf", "float", "bfloat"),
)
def numerical_value(formula: Term, digits: int | None = None, *, context: Context) -> Outcome:
    """Write each constant as a decimal. Every digit shown is correct, however much cancels.

    >>> N(pi, 30)
    3.14159265358979323846264338328
    """
    from scarab.engine.checking.numeric_form import numeric_form

    return numeric_form(formula, context.scope.digits if digits is None else digits, context)
