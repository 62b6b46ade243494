"""A step: a recipe, and what last came of it."""

from dataclasses import dataclass
from enum import Enum
from typing import NewType, TypeAlias

from scarab.engine.commands.declaration import Action
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Declaration
from scarab.engine.terms import WHOLE, Selection, Term

StepId = NewType("StepId", int)  # stays with a step, whereas its number is its place on the page


@dataclass(frozen=True, slots=True)
class Target:
    """A part of a step's result or, with `in_input`, of the statement that gave the result.

    `made_in` is the formula that the selection was made in, if that has changed since.
    """

    step: StepId
    selection: Selection = WHOLE
    in_input: bool = False
    made_in: Term | None = None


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

    @property
    def targets(self) -> tuple[Target, ...]:
        return (self.target,) if self.using is None else (self.target, self.using)


@dataclass(frozen=True, slots=True)
class Heading:
    text: str  # as in `Text`
    level: int = 1  # up to DEEPEST_HEADING


@dataclass(frozen=True, slots=True)
class Text:
    """A paragraph. Formulas stand in it between dollar signs: see `prose.pieces`."""

    text: str


DEEPEST_HEADING = 3
Prose: TypeAlias = Heading | Text
Recipe: TypeAlias = Input | Transformation | Prose


class State(Enum):
    WAITING = "waiting"  # for the kernel, or in it
    CHECKING = "checking"  # its result is known, and its verdict not yet
    DONE = "done"
    FAILED = "failed"
    STOPPED = "stopped"
    STALE = "stale"  # it could not be replayed, and shows its old value, on which nothing may build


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
    """While it waits to be replayed, a step keeps its last outcome."""

    id: StepId
    recipe: Recipe
    state: State = State.WAITING
    reading: Reading | None = None
    outcome: Outcome | None = None
    failure: Failure | None = None
    was_stale: bool = False  # when it began to wait, so what it declares is not yet in force

    @staticmethod
    def new(step_id: StepId, recipe: Recipe) -> "Step":
        return Step(step_id, recipe, State.DONE if isinstance(recipe, Prose) else State.WAITING)

    @property
    def is_prose(self) -> bool:
        return isinstance(self.recipe, Prose)

    @property
    def is_valid(self) -> bool:
        """Whether it has a result that is up to date."""
        return self.outcome is not None and self.state in (State.DONE, State.CHECKING)

    @property
    def is_edited(self) -> bool:
        """Whether its input has not been read since it was typed, so any outcome is another's."""
        return isinstance(self.recipe, Input) and self.reading is None

    @property
    def declaration(self) -> Declaration | None:
        is_in_force = self.state is not State.STALE and not self.was_stale
        return self.outcome.declaration if self.outcome and is_in_force else None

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
