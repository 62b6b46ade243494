"""Rearranging by hand. Dragging a part in the window runs these."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.manipulation.places import locate
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.terms import ZERO, Name, Term, free_names, heads, rewrite

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

GROUP = "Rearrange"
SIDE = Name("side")
_SAME_ON_BOTH_SIDES = Judgement(Verdict.PROVED, "The same was done to both sides.")


def _is_relation(formula: Term) -> bool:
    return formula.head in heads.RELATIONS


def _never(_formula: Term) -> bool:
    return False


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Isolate this",
    applies=_is_relation,
    offers=lambda part, _scope: [Action("isolate")] if free_names(part) else [],
    whole=True,
    maps=False,
    rank=12,
)
def isolate(relation: Term, part: Term, *, place: Term | None = None, context: Context) -> Outcome:
    """Bring a part of an equation or inequality to stand alone on the left.

    If the part occurs twice, `place` says which is meant, by operand numbers from the outside in.

    >>> isolate(2 sin(x) + 3 = y, sin(x))
    sin(x) = (y - 3)/2
    """
    from scarab.engine.manipulation.sides import isolated

    result = isolated(relation, locate(relation, part, place), context)
    return Outcome(result, judgement=_SAME_ON_BOTH_SIDES)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Move term across",
    applies=_is_relation,
    whole=True,
    maps=False,
    rank=13,
)
def move_term(
    relation: Term, part: Term, *, place: Term | None = None, context: Context
) -> Outcome:
    """Take a term to the other side, where its sign changes.

    >>> move_term(2x + b = 7, b)
    2x = 7 - b
    """
    from scarab.engine.manipulation.sides import term_moved

    result = term_moved(relation, locate(relation, part, place), context)
    return Outcome(result, judgement=_SAME_ON_BOTH_SIDES)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Move factor across",
    applies=_never,
    whole=True,
    maps=False,
    aliases=("divide", "multiply"),
)
def move_factor(
    relation: Term, part: Term, *, place: Term | None = None, context: Context
) -> Outcome:
    """Divide both sides by a factor, or multiply them by a divisor, which must not be zero.

    An inequality turns round if the factor is negative, so its sign must be known.

    >>> move_factor(3x < y, 3)
    x < y/3
    """
    from scarab.engine.manipulation.sides import factor_moved

    result = factor_moved(relation, locate(relation, part, place), context)
    return Outcome(result, judgement=_SAME_ON_BOTH_SIDES)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Do to both sides",
    applies=_never,
    whole=True,
    holds=2,
    maps=False,
)
def both_sides(relation: Term, operation: Term = SIDE, *, context: Context) -> Outcome:
    """Say what becomes of each side, such as side - 3, side/2 or log(side).

    >>> both_sides(x + 3 = y, side - 3)
    x = y - 3
    """
    value = context.evaluate(relation)
    if value.head not in heads.RELATIONS | {heads.AND}:
        raise ScarabError("This needs an equation or an inequality.", relation)
    if SIDE not in free_names(operation):
        raise ScarabError("Write “side” for each side, as in side - 3 or side/2.", operation)
    result = context.evaluate(rewrite(operation, lambda part: value if part is SIDE else part))
    notes = (
        () if _is_reversible(operation) else ("The result may have more solutions than before.",)
    )
    return Outcome(result, judgement=_SAME_ON_BOTH_SIDES, notes=notes)


def _is_reversible(operation: Term) -> bool:
    """Whether it only adds, divides, and multiplies by numbers."""
    while operation is not SIDE:
        holders = [part for part in operation.args if SIDE in free_names(part)]
        others = [part for part in operation.args if part not in holders]
        is_scaling = operation.head == heads.MULTIPLY and not any(
            free_names(part) or part is ZERO for part in others
        )
        if len(holders) != 1 or not (
            is_scaling or operation.head in (heads.ADD, heads.NEGATE, heads.DIVIDE)
        ):
            return False
        operation = holders[0]
    return True


@command(
    menu=Menu.ALGEBRA, group=GROUP, title="Reorder term", applies=_never, whole=True, maps=False
)
def reorder(formula: Term, part: Term, position: int, *, place: Term | None = None) -> Outcome:
    """Give a term another position in its sum, counted from 1.

    >>> reorder(a + b + c, c, 1)
    c + a + b
    """
    from scarab.engine.manipulation.parts import reordered

    return reordered(formula, locate(formula, part, place), position)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Distribute this factor",
    applies=shapes.can_expand,
    whole=True,
    maps=False,
    rank=22,
)
def distribute(
    formula: Term,
    part: Term,
    bracket: Term | None = None,
    *,
    place: Term | None = None,
    context: Context,
) -> Outcome:
    """Multiply a factor into a bracket beside it, or divide each term of a numerator.

    >>> distribute(a*b*(x + y), b)
    a*(b*x + b*y)
    """
    from scarab.engine.manipulation.parts import distributed

    return distributed(formula, locate(formula, part, place), bracket, context)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Substitute",
    applies=_never,
    whole=True,
    holds=True,
    maps=False,
    aliases=("subs", "subst", "ReplaceAll"),
)
def substitute(formula: Term, equation: Term, *, context: Context) -> Outcome:
    """Put the right side of an equation, such as a = 2 or %3, in place of its left side.

    >>> substitute(a x + a^2, a = 3)
    3x + 9
    """
    from scarab.engine.manipulation.parts import substituted

    return Outcome(substituted(formula, equation, context), judgement=EXACT)


@command(
    menu=Menu.ALGEBRA, group=GROUP, title="Name this part", applies=_never, whole=True, maps=False
)
def name_part(formula: Term, part: Term, name: Name, *, context: Context) -> Outcome:
    """Write a new name wherever the part occurs, and say beside the formula what it stands for.

    >>> name_part((x + 1)^2 + sin(x + 1), x + 1, u)
    u^2 + sin(u) where u = x + 1
    """
    from scarab.engine.manipulation.parts import named

    locate(formula, part)
    return named(formula, part, name, context)


@command(
    menu=Menu.ALGEBRA,
    group=GROUP,
    title="Rewrite as",
    applies=_never,
    offers=lambda part, _scope: [Action("rewrite_as", (part,))] if part.size < 200 else [],
    holds=2,
    maps=False,
)
def rewrite_as(formula: Term, replacement: Term, *, context: Context) -> Outcome:
    """Type your own form of it. The verdict says whether the two are equal.

    >>> rewrite_as(x^2 + 2x, (x + 1)^2 - 1)
    (x + 1)^2 - 1
    """
    from scarab.engine.manipulation.parts import rewritten_as

    return rewritten_as(formula, replacement, context)
