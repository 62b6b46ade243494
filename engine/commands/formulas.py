"""The knowledge base's formulas, used as rewritings."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import Outcome
from scarab.engine.terms import E, Name, Term, as_integer, call, contains, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.knowledge.fitting import Use
    from scarab.engine.scope import Scope

_BACKWARDS = call(heads.EQUAL, Name("direction"), Name("backwards"))


def action_of(use: Use) -> Action:
    formula = use.formula
    if use.is_backwards:
        title = f"{formula.title} ({formula.entry}), backwards"
        return Action("use_formula", (Name(formula.name), _BACKWARDS), title)
    return Action("use_formula", (Name(formula.name),), f"{formula.title} ({formula.entry})")


def _has_function(part: Term) -> bool:
    """A whole power does not count: nobody wants x^2 as an exponential."""

    def is_function(node: Term) -> bool:
        if node.head == heads.POWER:
            return node.args[0] is E or as_integer(node.args[1]) is None
        return node.head in functions()

    return contains(part, is_function)


def _offers(part: Term, scope: Scope) -> list[Action]:
    from scarab.engine.knowledge.fitting import fitting_uses

    return [action_of(use) for use in fitting_uses(part)]


@command(
    menu=Menu.ALGEBRA,
    title="Use a formula",
    applies=_has_function,
    offers=_offers,
    holds=1,
    rank=85,
)
def use_formula(
    formula: Term, name: str, *, direction: str = "forwards", context: Context
) -> Outcome:
    """Rewrite by a formula of the knowledge base, at the largest part that it fits.

    The formula's conditions become the result's. direction=backwards reads it from right to left.

    >>> use_formula(gamma(x) gamma(1 - x), gammaReflection)
    pi/sin(pi*x)
    """
    from scarab.engine.algebra.by_formula import by_formula

    if direction not in ("forwards", "backwards"):
        raise ScarabError("direction is forwards or backwards.")
    return by_formula(formula, name, direction == "backwards", context)
