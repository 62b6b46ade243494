"""The steps of a worksheet, in order. Every change makes a new document."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome, weakest
from scarab.engine.plotting.view import View
from scarab.engine.scope import Scope
from scarab.engine.terms import Term, is_packed, rewrite, selected
from scarab.engine.worksheet.step import Heading, Recipe, State, Step, StepId, Target

DELETED = "A step that this one builds on has been deleted."


@dataclass(frozen=True)
class Worksheet:
    """Its methods change what they name and no more; `editing` makes the other steps follow."""

    steps: tuple[Step, ...] = ()
    next_id: int = 1
    folded: frozenset[StepId] = frozenset()
    # Each with the plot that it was made for.
    views: Mapping[StepId, tuple[Term, View]] = field(default_factory=dict, hash=False)

    @cached_property
    def _indices(self) -> dict[StepId, int]:
        return {step.id: index for index, step in enumerate(self.steps)}

    @cached_property
    def _scopes(self) -> list[Scope]:
        """The scope before each step, as far down as has been asked for."""
        return [Scope()]

    @cached_property
    def numbered(self) -> tuple[Step, ...]:
        """Headings and text have no number, so `%3` means the same here and in a script."""
        return tuple(step for step in self.steps if not step.is_prose)

    @cached_property
    def numbers(self) -> dict[StepId, int]:
        return {step.id: number for number, step in enumerate(self.numbered, 1)}

    def drop_caches(self) -> None:
        """For a document that is only kept for undo."""
        for name in ("_indices", "numbered", "numbers"):
            vars(self).pop(name, None)

    def find(self, step_id: StepId) -> Step | None:
        index = self._indices.get(step_id)
        return None if index is None else self.steps[index]

    def index(self, step_id: StepId | None) -> int:
        """The step's place in `steps`. None stands for the end of the page."""
        if step_id is None:
            return len(self.steps)
        if step_id not in self._indices:
            raise ScarabError(DELETED)
        return self._indices[step_id]

    def number(self, step_id: StepId) -> int:
        """What the page shows beside the step, from 1."""
        if step_id not in self.numbers:
            raise ScarabError(DELETED)
        return self.numbers[step_id]

    def above(self, step_id: StepId | None) -> tuple[Step, ...]:
        return self.steps[: self.index(step_id)]

    def section(self, step_id: StepId) -> tuple[Step, ...]:
        """The step and, if it is a heading, all that stands under it."""
        start = self.index(step_id)
        end, first = start + 1, self.steps[start].recipe
        while isinstance(first, Heading) and end < len(self.steps):
            recipe = self.steps[end].recipe
            if isinstance(recipe, Heading) and recipe.level <= first.level:
                break
            end += 1
        return self.steps[start:end]

    def unhidden(self) -> list[Step]:
        """The steps that are under no folded heading."""
        hidden = {
            step.id for top in self.folded if self.find(top) for step in self.section(top)[1:]
        }
        return [step for step in self.steps if step.id not in hidden]

    def with_steps(self, steps: Iterable[Step]) -> Worksheet:
        sheet = replace(self, steps=tuple(steps))
        for old, new, scope in zip(self.steps, sheet.steps, self._scopes[1:], strict=False):
            if old is not new and old.declaration != new.declaration:
                break
            sheet._scopes.append(scope)
        return sheet

    def appended(self, recipe: Recipe, before: StepId | None = None) -> Worksheet:
        index, step = self.index(before), Step.new(StepId(self.next_id), recipe)
        longer = self.with_steps((*self.steps[:index], step, *self.steps[index:]))
        views = {key: view for key, view in self.views.items() if key != step.id}  # of one undone
        sheet = replace(longer, next_id=self.next_id + 1, views=views)
        sheet._scopes[:] = longer._scopes
        return sheet

    def with_step(self, step: Step) -> Worksheet:
        """With this in place of the step that has its id."""
        return self.with_steps(step if old.id == step.id else old for old in self.steps)

    def without(self, step_id: StepId) -> Worksheet:
        return self.with_steps(step for step in self.steps if step.id != step_id)

    def view_of(self, step: Step) -> View:
        """A plot that has changed since keeps its sliders, and shows its own region again."""
        if step.id not in self.views or step.outcome is None:
            return View()
        plot, view = self.views[step.id]
        return view if plot is step.outcome.term else replace(view, region=None)

    def with_views(self, views: Mapping[StepId, tuple[Term, View]]) -> Worksheet:
        if all(self.views.get(step_id) == view for step_id, view in views.items()):
            return self
        sheet = replace(self, views={**self.views, **views})
        sheet._scopes[:] = self._scopes
        return sheet

    def first_pending(self) -> Step | None:
        return next((step for step in self.steps if step.is_pending), None)

    def scope_at(self, step_id: StepId | None = None) -> Scope:
        """What the steps above have declared."""
        scopes, index = self._scopes, self.index(step_id)
        for step in self.steps[len(scopes) - 1 : index]:
            scopes.append(scopes[-1].after(step.declaration))
        return scopes[index]

    def outcome_of(self, step_id: StepId) -> Outcome:
        number = self.number(step_id)
        if (outcome := self.numbered[number - 1].outcome) is None:
            raise ScarabError(f"Step {number} has no result.")
        return outcome

    def require(self, source: StepId, user: StepId | None) -> None:
        """Raise unless the step `user` may build on the step `source`."""
        number = self.number(source)
        if self.index(source) >= self.index(user):
            raise ScarabError(f"This builds on step {number}, which is no longer above it.")
        if self.numbered[number - 1].state is State.STALE:
            raise ScarabError(f"This builds on step {number}, which is stale.")
        self.outcome_of(source)

    def source_of(self, target: Target) -> Outcome:
        """The whole formula in which the target lies, with its conditions."""
        reading = self.steps[self.index(target.step)].reading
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
