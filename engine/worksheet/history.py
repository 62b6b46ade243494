"""Undo and redo: a list of documents, and a place in it."""

import operator

from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.editing import settled
from scarab.engine.worksheet.step import Step, StepId


class History:
    def __init__(self, first: Worksheet | None = None) -> None:
        self._documents = [first or Worksheet()]
        self._place = 0

    @property
    def current(self) -> Worksheet:
        return self._documents[self._place]

    @property
    def can_undo(self) -> bool:
        return self._place > 0

    @property
    def can_redo(self) -> bool:
        return self._place < len(self._documents) - 1

    def push(self, document: Worksheet) -> None:
        """Record a change that the user made."""
        self.current.drop_caches()
        self._place += 1
        self._documents[self._place :] = [document]

    def amend(self, document: Worksheet) -> None:
        """Record a change that is none to undo."""
        self._documents[self._place] = document

    def start_over(self, document: Worksheet) -> None:
        self._documents, self._place = [document], 0

    def undo(self) -> None:
        self._go_to(self._place - self.can_undo)

    def redo(self) -> None:
        self._go_to(self._place + self.can_redo)

    def _go_to(self, place: int) -> None:
        """Moving a plot is no change to undo, so the plots stay as they are."""
        views, self._place = self.current.views, place
        self.amend(self.current.with_views(views))

    def just_added(self, step_id: StepId) -> bool:
        """Whether the last change was the one that brought this step, and no other."""
        before = self._documents[self._place - self.can_undo]
        ids = [step.id for step in self.current.steps]
        return ids == [*(step.id for step in before.steps), step_id]

    def retract(self) -> None:
        """Undo the last change, leaving nothing to redo."""
        self.undo()
        del self._documents[self._place + 1 :]

    def settle(self, old: Step, new: Step) -> None:
        """Record a result. It is no change to undo, so each document that awaited it gets it."""
        basis = (*self.current.above(old.id), old)
        earlier, later = range(self._place, -1, -1), range(self._place + 1, len(self._documents))
        for places in (earlier, later):
            for place in places:
                steps = self._documents[place].steps
                # Under other steps, the same recipe may have another result.
                if len(steps) < len(basis) or not all(map(operator.is_, steps, basis)):
                    break
                self._documents[place] = settled(self._documents[place], new)
