"""What the kernel answers: a term, where it is valid, and how that is known."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING

from scarab.engine.terms import Name, Selection, Term

if TYPE_CHECKING:
    from scarab.engine.scope import Declaration


class Verdict(StrEnum):
    """From the strongest to the weakest."""

    PROVED = "proved"
    CHECKED = "checked"
    UNCHECKED = "unchecked"
    REFUTED = "refuted"


@dataclass(frozen=True, slots=True)
class Judgement:
    """A verdict with its grounds. `reason` says what was done, or why nothing could be."""

    verdict: Verdict
    reason: str = ""
    points: int = 0
    points_on_cuts: int = 0
    counterexample: tuple[tuple[Name, Term], ...] = ()


NOT_VERIFIED = Judgement(Verdict.UNCHECKED, "Nothing has verified this result.")
BEING_CHECKED = Judgement(Verdict.UNCHECKED, "Its check has not finished.")
AS_WRITTEN = Judgement(Verdict.PROVED, "It stands as written.")
EXACT = Judgement(Verdict.PROVED, "Exact arithmetic.")


def weakest(judgements: Iterable[Judgement]) -> Judgement:
    """A chain of steps is as sure as its least sure one; among equals, the last one speaks."""
    order = list(Verdict)
    telling = [judgement for judgement in judgements if judgement != AS_WRITTEN]
    return max(reversed(telling), key=lambda j: order.index(j.verdict), default=AS_WRITTEN)


@dataclass(frozen=True, slots=True)
class Solution:
    values: tuple[tuple[Name, Term], ...]
    conditions: tuple[Term, ...] = ()
    integers: tuple[Name, ...] = ()


@dataclass(frozen=True, slots=True)
class Outcome:
    """The result of a command, a statement or a step."""

    term: Term
    conditions: tuple[Term, ...] = ()  # relations under which it holds, beyond the assumptions
    judgement: Judgement = NOT_VERIFIED
    notes: tuple[str, ...] = ()
    integers: tuple[Name, ...] = ()  # generated to number branches or periods
    solutions: tuple[Solution, ...] | None = None
    complete: bool | None = None
    changed: Selection | None = None  # the part of `term` that an action on a selection made
    declaration: Declaration | None = None  # from `:=`, `assume` and the like: add it to the scope
    # Conditions that the term or the assumptions make plain: not shown, but inherited.
    latent: tuple[Term, ...] = ()
    # A command may hand over its check undone, so that its result can be shown meanwhile.
    check: Callable[[], Judgement] | None = field(default=None, compare=False)
