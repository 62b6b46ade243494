"""Choosing one value of a result that has generated integers."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import EXACT, Outcome
from scarab.engine.terms import Name, Term, call, heads, number, operands_of, sorted_names

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_MOST_OFFERED = 6


def _integers(formula: Term) -> list[Name]:
    claims = operands_of(heads.AND, formula)
    whole = [c.args[0] for c in claims if c.head == heads.MEMBER and c.args[1] is Name("Integers")]
    return [n for n in sorted_names(formula) if n in whole or re.fullmatch(r"n_\d+", n.name)]


def _offers(formula: Term, _scope: Scope) -> list[Action]:
    from scarab.engine.branches.integers import period

    actions = []
    for integer in _integers(formula)[:2]:
        count = period(formula, integer)
        for value in range(min(count, _MOST_OFFERED)) if count else (0, 1, 2, -1):
            choice = call(heads.EQUAL, integer, number(value))
            label = integer.name.translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉", "_"))
            title = f"Pick the value at {label} = {value}".replace("-", "−")
            actions.append(Action("pick_branch", (choice,), title))
    return actions


@command(
    menu=Menu.COMPLEX,
    title="Pick a branch",
    applies=lambda formula: bool(_integers(formula)),
    offers=_offers,
    whole=True,
    holds=2,
    maps=False,
    rank=8,
)
def pick_branch(formula: Term, choice: Term, *, context: Context) -> Outcome:
    """Give a value to an integer that numbers branches or periods.

    >>> pick_branch(log(2) + 2 pi i n_1, n_1 = 0)
    log(2)
    """
    flagged_before = set(context.findings.flagged)
    value = context.evaluate(call(heads.WHERE, formula, choice))
    if context.findings.flagged != flagged_before:
        raise ScarabError(f"There is no such branch: {context.findings.notes[-1]}", choice)
    return Outcome(value, judgement=EXACT)
