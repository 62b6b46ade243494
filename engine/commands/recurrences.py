"""Recurrences."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Name, Term, call, free_names, heads, operands_of, rewrite, subterms
from scarab.engine.terms.names import split_subscript, subscripted

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_LARGEST_PREVIEW = 200  # nodes


def _shifted_sequences(part: Term) -> list[Term]:
    """`a_n` for each `a_(n + 1)` in it, and `a(n)` for an `a(n + 1)` beside another call of a."""
    parts = list(subterms(part, open_packed=False))
    found: list[Term] = []
    for member in parts:
        if not member.args or member.args[-1].head != heads.ADD:
            continue
        if len(indices := free_names(member.args[-1])) != 1:
            continue
        if member.head == heads.SUBSCRIPT:
            found.append(subscripted(member.args[0], *indices))
        elif is_unknown_call(member) and sum(other.head == member.head for other in parts) > 1:
            found.append(call(member.head, *indices))
    return list(dict.fromkeys(found))


def _is_recurrence(part: Term) -> bool:
    if part.size > _LARGEST_PREVIEW:
        return False
    are_equations = all(entry.head == heads.EQUAL for entry in operands_of(heads.LIST, part))
    return are_equations and len(_shifted_sequences(part)) == 1


def _is_member(part: Term) -> bool:
    split = split_subscript(part)
    return isinstance(split[1], Name) if split else len(part.args) == 1 and is_unknown_call(part)


def _offers(part: Term, scope: Scope) -> list[Action]:
    if _is_recurrence(part):
        return [Action("rsolve", tuple(_shifted_sequences(part)), "Solve the recurrence")]
    letter = repr(split[0]) if (split := split_subscript(part)) else part.head
    return [Action("rsolve", title="Find a closed form")] if letter in scope.definitions else []


@command(
    menu=Menu.SOLVE,
    title="Solve a recurrence",
    applies=lambda part: _is_recurrence(part) or _is_member(part),
    offers=_offers,
    rewrites=False,
    maps=False,
    holds=2,
    rank=7,
    aliases=("RSolve", "solve_rec"),
)
def rsolve(problem: Term, sequence: Term | None = None, *, context: Context) -> Outcome:
    """A closed form for a linear recurrence, which may be listed with its starting values.

    For a family that is defined, give its member alone: `rsolve(F_n)`.

    >>> rsolve([a_(n+1) = 2a_n + 1, a_0 = 0], a_n)
    a_n = 2^n - 1
    """
    from scarab.engine.solving.recurrences import answers
    from scarab.engine.solving.recurrences.families import at_one_place

    if (placed := at_one_place(problem, context.scope)) is not None:
        outcome = answers.rsolve(placed[0], None, context.within(placed[1]))
        named = rewrite(outcome.term, lambda part: problem if part is placed[0] else part)
        return replace(outcome, term=named)
    if _is_member(problem) and (sequence is None or isinstance(sequence, Name)):
        return answers.rsolve(problem, None, context)
    if sequence is None or not (sequence.args or split_subscript(sequence)):
        found = _shifted_sequences(problem) or _shifted_sequences(context.aside().evaluate(problem))
        if len(found) != 1:
            raise ScarabError("rsolve needs its sequence, as in rsolve(a_(n+1) = 2a_n, a_n).")
        sequence = found[0]
    return answers.rsolve(problem, sequence, context)
