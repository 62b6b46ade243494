"""Taking a part of a formula by name, as a click does in the window."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Command, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import ONE, Term, call, heads, negate, split_sign

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def _part(title: str, *aliases: str, maps: bool) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group="Parts",
        title=title,
        applies=lambda part: False,
        rewrites=False,
        maps=maps,
        aliases=aliases,
    )


def _as_fraction(formula: Term, context: Context) -> tuple[Term, Term]:
    if split_sign(formula)[1].head != heads.DIVIDE:
        formula = context.evaluate(call("together", formula))
    is_negative, size = split_sign(formula)
    if size.head != heads.DIVIDE:
        return formula, ONE
    top, bottom = size.args
    return negate(top) if is_negative else top, bottom


def _side(relation: Term, index: int) -> Outcome:
    if relation.head == heads.LIST:
        sides = [_side(entry, index).term for entry in relation.args]
        return Outcome(call(heads.LIST, *sides), judgement=EXACT)
    if relation.head not in heads.RELATIONS:
        raise ScarabError("Only one equation or inequality has two sides.", relation)
    return Outcome(relation.args[index], judgement=EXACT)


@_part("Numerator", "numer", "num", maps=True)
def numerator(formula: Term, *, context: Context) -> Outcome:
    """The top of a fraction as it stands, with its sign. Anything else is first made one fraction.

    >>> numerator((x + 1)/(x - 2))
    x + 1
    """
    return Outcome(_as_fraction(formula, context)[0], judgement=EXACT)


@_part("Denominator", "denom", maps=True)
def denominator(formula: Term, *, context: Context) -> Outcome:
    """The bottom of a fraction as it stands. Anything else is first made one fraction.

    >>> denominator(1/x + 1/y)
    x*y
    """
    return Outcome(_as_fraction(formula, context)[1], judgement=EXACT)


@_part("Left side", maps=False)
def lhs(relation: Term) -> Outcome:
    """The left side of an equation or inequality.

    >>> lhs(x^2 = 4)
    x^2
    """
    return _side(relation, 0)


@_part("Right side", maps=False)
def rhs(relation: Term) -> Outcome:
    """The right side of an equation or inequality.

    >>> rhs(solve(2x = 6, x))
    3
    """
    return _side(relation, 1)
