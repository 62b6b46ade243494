"""A step: a recipe, and what last came of it."""

from dataclasses import dataclass
from enum import Enum
from typing import NewType, TypeAlias

from scarab.engine.commands.declaration import Action
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span
from scarab.engine.outcome import Outcome
from scarab.engine.terms import WHOLE, Selection, Term

StepId = NewType("StepId", int)  # stays with a step, whereas its number is its place on the page


@dataclass(frozen=True, slots=True)
class Target:
    """A part of a step's result or, with `in_input`, of the statement that gave the result."""

    step: StepId
    selection: Selection = WHOLE
    in_input: bool = False


@dataclass(frozen=True, slots=True)
class Input:
    """A statement as it was typed."""

    row: Row


@dataclass(frozen=True, slots=True)
class Transformation:
    """An action on a part of an earlier step. What it is `using` is its last argument."""

    target: Target
    action: Action
    using: Target | None = None


Recipe: TypeAlias = Input | Transformation


class State(Enum):
    WAITING = "waiting"  # for the kernel, or in it
    CHECKING = "checking"  # its result is known, and its verdict not yet
    DONE = "done"
    FAILED = "failed"
    STOPPED = "stopped"


@dataclass(frozen=True, slots=True)
class Failure:
    message: str
    span: Span | None = None  # in the input's row
    cases: tuple[Term, ...] = ()  # assuming any one of these would let it go on


@dataclass(frozen=True, slots=True)
class Reading:
    """What an input meant when it was run, and the step that each `%` in it stood for."""

    statement: Term
    references: tuple[tuple[Term, StepId], ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Step:
    id: StepId
    recipe: Recipe
    state: State = State.WAITING
    reading: Reading | None = None
    outcome: Outcome | None = None
    failure: Failure | None = None

    @property
    def is_pending(self) -> bool:
        return self.state in (State.WAITING, State.CHECKING)

    @property
    def has_value(self) -> bool:
        """Whether `%` can stand for it."""
        return self.outcome is not None and self.outcome.declaration is None

    @property
    def notes(self) -> tuple[str, ...]:
        read = self.reading.notes if self.reading else ()
        return tuple(dict.fromkeys((*read, *(self.outcome.notes if self.outcome else ()))))
