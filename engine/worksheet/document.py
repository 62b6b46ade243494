"""The steps of a worksheet, in order. Every change makes a new document."""

from __future__ import annotations

from dataclasses import dataclass, replace

from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome, weakest
from scarab.engine.scope import Scope
from scarab.engine.terms import Term, is_packed, rewrite, selected
from scarab.engine.worksheet.step import Recipe, Step, StepId, Target


@dataclass(frozen=True)
class Worksheet:
    steps: tuple[Step, ...] = ()
    next_id: int = 1

    def find(self, step_id: StepId) -> Step | None:
        return next((step for step in reversed(self.steps) if step.id == step_id), None)

    def number(self, step_id: StepId) -> int:
        """The step's place on the page, from 1."""
        for index in reversed(range(len(self.steps))):
            if self.steps[index].id == step_id:
                return index + 1
        raise ScarabError("The step that this one came from is no longer in the worksheet.")

    def above(self, step_id: StepId | None) -> tuple[Step, ...]:
        """The steps before this one. None stands for the end of the page."""
        return self.steps if step_id is None else self.steps[: self.number(step_id) - 1]

    def appended(self, recipe: Recipe) -> Worksheet:
        return Worksheet((*self.steps, Step(StepId(self.next_id), recipe)), self.next_id + 1)

    def with_step(self, step: Step) -> Worksheet:
        """With this in place of the step that has its id."""
        return replace(self, steps=tuple(step if old.id == step.id else old for old in self.steps))

    def without(self, step_id: StepId) -> Worksheet:
        return replace(self, steps=tuple(step for step in self.steps if step.id != step_id))

    def first_pending(self) -> Step | None:
        return next((step for step in self.steps if step.is_pending), None)

    def scope_at(self, step_id: StepId | None = None) -> Scope:
        """What the steps above have declared."""
        scope = Scope()
        for step in self.above(step_id):
            if step.outcome is not None:
                scope = scope.after(step.outcome.declaration)
        return scope

    def outcome_of(self, step_id: StepId) -> Outcome:
        number = self.number(step_id)
        if (outcome := self.steps[number - 1].outcome) is None:
            raise ScarabError(f"Step {number} has no result.")
        return outcome

    def source_of(self, target: Target) -> Outcome:
        """The whole formula in which the target lies, with its conditions."""
        reading = self.steps[self.number(target.step) - 1].reading
        if not target.in_input or reading is None:
            return self.outcome_of(target.step)
        earlier = {mark: self.outcome_of(step_id) for mark, step_id in reading.references}
        values = {mark: outcome.term for mark, outcome in earlier.items()}
        return Outcome(
            rewrite(reading.statement, lambda part: values.get(part, part), stop=is_packed),
            tuple(dict.fromkeys(c for outcome in earlier.values() for c in outcome.conditions)),
            weakest([AS_WRITTEN, *(outcome.judgement for outcome in earlier.values())]),
            integers=tuple(dict.fromkeys(n for each in earlier.values() for n in each.integers)),
            latent=tuple(dict.fromkeys(c for each in earlier.values() for c in each.latent)),
        )

    def part(self, target: Target) -> Term:
        return selected(self.source_of(target).term, target.selection)
