"""The work that the window and `Session` ask of the worker.

The worker keeps no state: a job carries all that it needs, so any worker can take any job.
"""

import gc
import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from scarab.engine.commands.declaration import Action
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Scope
from scarab.engine.terms import Selection, Term

_REHEARSED = ("log(x y)", "sin(x)^2 cos(x)", "1/(x^2 - 1)", "x^2 + x = 1")

T_co = TypeVar("T_co", covariant=True)
Report = Callable[[Any], None]


class Job(Protocol[T_co]):
    """Any picklable object with this method. It imports what is heavy inside the method."""

    def perform(self, report: Report) -> T_co:
        """Run in the worker. What is passed to `report` reaches the client at once."""


@dataclass(frozen=True)
class Evaluate:
    """Run one statement. It may report its `Outcome` early, while the check is still running.

    `source` is the notation that `statement` was read from. `references` gives the earlier result
    for each `%` or `%3` term in it: see `references_in`.
    """

    statement: Term
    source: Row
    scope: Scope
    references: Mapping[Term, Outcome] = field(default_factory=dict)

    def perform(self, report: Report) -> Outcome:
        from scarab.engine.evaluation.statements import run_statement

        return run_statement(self.statement, self.source, self.scope, self.references, report)


@dataclass(frozen=True)
class Transform:
    """Run an action on a part of an earlier result. It may report early, as `Evaluate` does."""

    source: Outcome
    selection: Selection
    action: Action
    scope: Scope

    def perform(self, report: Report) -> Outcome:
        from scarab.engine.evaluation.actions import transform

        return transform(self.source, self.selection, self.action, self.scope, report)


@dataclass(frozen=True)
class Preview:
    """What a `Transform` would give, without its deferred checks."""

    of: Transform

    def perform(self, report: Report) -> Outcome:
        from scarab.engine.evaluation.actions import transform

        job = self.of
        return transform(job.source, job.selection, job.action, job.scope, None)


@dataclass(frozen=True)
class Offer:
    """An action that would change something, with what the selected part would become."""

    action: Action
    selection: Selection
    preview: Outcome


@dataclass(frozen=True)
class Suggest:
    """Report an `Offer` for each action that applies to the selection, the most useful first.

    A lone name or number has little to offer, so for one the offers are for the part round it.
    """

    source: Outcome
    selection: Selection
    scope: Scope

    def perform(self, report: Report) -> None:
        from scarab.engine.evaluation.actions import offers

        for action, selection, preview in offers(self.source, self.selection, self.scope):
            report(Offer(action, selection, preview))


@dataclass(frozen=True)
class Warm:
    """Load the backends, so that the first command that needs them does not wait.

    With `previews`, also rehearse a click, which loads the algorithms and formulas behind offers.
    """

    previews: bool = False

    def perform(self, report: Report) -> None:
        from scarab.engine.reading import read_term

        for module in ("flint", "scarab.engine.backends.sympy_terms"):
            importlib.import_module(module)
        for text in _REHEARSED * self.previews:
            Suggest(Outcome(read_term(text)), Selection(), Scope()).perform(lambda offer: None)
        gc.freeze()  # or each full collection would walk all of SymPy
