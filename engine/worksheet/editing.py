"""The changes that a user makes. References follow their steps, and what depends on one waits."""

from collections.abc import Collection
from dataclasses import replace

from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.worksheet.dependencies import invalidated, waiting
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.references import GONE, numbers_in, referent, renumbered
from scarab.engine.worksheet.step import Prose, Recipe, State, Step, StepId, Transformation


def inserted(sheet: Worksheet, recipe: Recipe, before: StepId | None = None) -> Worksheet:
    """The new step's own references are numbered as the page was."""
    longer = sheet.appended(recipe, before)
    if before is None or isinstance(recipe, Prose):
        return longer
    return _followed(sheet, longer, newcomer=StepId(sheet.next_id))


def edited(sheet: Worksheet, step_id: StepId, recipe: Recipe) -> Worksheet:
    old = waiting(sheet.steps[sheet.index(step_id)])
    step = replace(Step.new(step_id, recipe), outcome=old.outcome, was_stale=old.was_stale)
    return invalidated(sheet, sheet.with_step(step))


def deleted(sheet: Worksheet, step_id: StepId) -> Worksheet:
    gone = {step.id for step in _block(sheet, step_id)}
    return _followed(sheet, sheet.with_steps(step for step in sheet.steps if step.id not in gone))


def moved(sheet: Worksheet, step_id: StepId, direction: int) -> Worksheet:
    """Past the next step on the page, up (-1) or down (1). A folded section moves as one."""
    shown = [step.id for step in sheet.unhidden()]
    place = shown.index(step_id) + direction
    if not 0 <= place < len(shown):
        raise ScarabError(f"This is the {'first' if direction < 0 else 'last'} step already.")
    upper, lower = (_block(sheet, each) for each in (shown[place], step_id)[::-direction])
    for step in lower:
        if needed := _builds_on(sheet, step, {other.id for other in upper}):
            user, source = sheet.number(step.id), sheet.number(needed[0])
            raise ScarabError(f"Step {user} builds on step {source}, so it must stay below it.")
    start = sheet.index(upper[0].id)
    rest = sheet.steps[start + len(upper) + len(lower) :]
    return _followed(sheet, sheet.with_steps((*sheet.steps[:start], *lower, *upper, *rest)))


def fold_toggled(sheet: Worksheet, step_id: StepId) -> Worksheet:
    return replace(sheet, folded=sheet.folded ^ {step_id})


def revealed(sheet: Worksheet, step_id: StepId) -> Worksheet:
    """With the headings that hide this step unfolded."""
    hiding = {
        top
        for top in sheet.folded
        if sheet.find(top) and any(step.id == step_id for step in sheet.section(top)[1:])
    }
    return replace(sheet, folded=sheet.folded - hiding) if hiding else sheet


def rerun(sheet: Worksheet, step_id: StepId | None = None) -> Worksheet:
    """With one step waiting to run again, or all of them."""
    steps = (waiting(step) if step_id in (None, step.id) else step for step in sheet.steps)
    return invalidated(sheet, sheet.with_steps(steps))


@deep_recursion()
def settled(sheet: Worksheet, step: Step) -> Worksheet:
    """With a step's new result in it."""
    old, new = sheet.steps[sheet.index(step.id)], sheet.with_step(step)
    is_as_before = step.state is State.DONE and old.outcome == step.outcome and not old.is_edited
    is_as_before = is_as_before and old.reading == step.reading and not old.was_stale
    return new if is_as_before else invalidated(sheet, new)


def _block(sheet: Worksheet, step_id: StepId) -> tuple[Step, ...]:
    section = sheet.section(step_id)
    return section if step_id in sheet.folded else section[:1]


def _builds_on(sheet: Worksheet, step: Step, among: Collection[StepId]) -> list[StepId]:
    targets = step.recipe.targets if isinstance(step.recipe, Transformation) else ()
    referents = [referent(sheet, step.id, number) for number in numbers_in(step)]
    sources = [*(target.step for target in targets), *(each.id for each in referents if each)]
    return [source for source in sources if source in among]


def _followed(old: Worksheet, new: Worksheet, newcomer: StepId | None = None) -> Worksheet:
    steps = [step if step.id == newcomer else _kept(old, new, step, newcomer) for step in new.steps]
    return invalidated(old, new.with_steps(steps))


def _kept(old: Worksheet, new: Worksheet, step: Step, newcomer: StepId | None) -> Step:
    """A `%` that would come to stand for another step gets the number of its own."""

    def follow(number: int | None) -> int | None:
        if (source := referent(old, step.id, number)) is None:
            return number
        if number is None and (now := referent(new, step.id, None)) and now.id == source.id:
            between = new.steps[new.index(source.id) : new.index(step.id)]
            if all(other.id != newcomer for other in between):
                return None
        return new.numbers.get(source.id, GONE)

    is_moved = any(follow(number) != number for number in numbers_in(step))
    return renumbered(step, follow) if is_moved else step
