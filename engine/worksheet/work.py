"""From a step's recipe to a job for the kernel, and from the kernel's answer back to the step."""

from dataclasses import dataclass, replace

from scarab.engine.commands.declaration import UndecidedError
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.references import references_in, value_of, with_references
from scarab.engine.kernel.jobs import Evaluate, Job, Transform
from scarab.engine.manipulation.gestures import conditions_round
from scarab.engine.notation.nodes import Kind, Token
from scarab.engine.notation.parser import parse
from scarab.engine.notation.written import Written
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.reading import read_notation
from scarab.engine.terms import list_of
from scarab.engine.worksheet.document import DELETED, Worksheet
from scarab.engine.worksheet.fitting import refitted
from scarab.engine.worksheet.references import PREVIOUS, referent
from scarab.engine.worksheet.step import (
    Failure,
    Input,
    Reading,
    State,
    Step,
    StepId,
    Transformation,
)


@dataclass(frozen=True)
class Work:
    job: Job[Outcome]
    reading: Reading | None = None
    written: Written | None = None  # to find the place that an error is about
    recipe: Transformation | None = None  # with its selections where they now lie


def work_for(sheet: Worksheet, step: Step) -> Work:
    """Raises ScarabError if the input cannot be read, or needs a result that is not there."""
    scope, recipe = sheet.scope_at(step.id), step.recipe
    if isinstance(recipe, Transformation):
        for target in recipe.targets:
            sheet.require(target.step, step.id)
        using = recipe.using and refitted(sheet, recipe.using)
        recipe = Transformation(refitted(sheet, recipe.target), recipe.action, using)
        return Work(transform_for(sheet, recipe, step.id), recipe=recipe)
    assert isinstance(recipe, Input)
    if len(recipe.row) == 1 and isinstance(kept := recipe.row[0], Token) and kept.kind is Kind.TEXT:
        read_notation(kept.text)  # text that a file held and could not be read: this says why
    parsed = parse(recipe.row, scope.vocabulary)
    sources = {}
    for mark, number in references_in(parsed.term).items():
        try:
            sources[mark] = _referred_to(sheet, step.id, number)
        except ScarabError as error:
            error.span = parsed.find(mark)
            raise
    results = {mark: sheet.outcome_of(source) for mark, source in sources.items()}
    notes = list(parsed.notes)
    if (previous := sources.get(PREVIOUS)) is not None:
        between = sheet.numbered[sheet.number(previous) : sheet.number(step.id) - 1]
        if any(other.outcome is None for other in between):
            number = sheet.number(previous)
            notes.append(f"% is the result of step {number}, because a later step failed.")
    reading = Reading(parsed.term, tuple(sources.items()), tuple(notes))
    return Work(Evaluate(parsed.term, recipe.row, scope, results), reading, parsed)


def transform_for(sheet: Worksheet, recipe: Transformation, step_id: StepId | None) -> Transform:
    """Arguments that come from other steps bring their conditions and verdicts along."""
    source, given = sheet.source_of(recipe.target), list_of(recipe.action.arguments)
    others = {
        mark: sheet.outcome_of(_referred_to(sheet, step_id, number))
        for mark, number in references_in(given).items()
    }
    arguments = with_references(given, {mark: value_of(o) for mark, o in others.items()}).args
    sources = [source, *others.values()]
    if recipe.using is not None:
        arguments += (sheet.part(recipe.using),)
        used = sheet.source_of(recipe.using)
        joined = conditions_round(used.term, recipe.using.selection)
        sources.append(replace(used, conditions=(*used.conditions, *joined)))
    source = replace(
        source,
        conditions=tuple(dict.fromkeys(c for each in sources for c in each.conditions)),
        latent=tuple(dict.fromkeys(c for each in sources for c in each.latent)),
        judgement=weakest(each.judgement for each in sources),
        integers=tuple(dict.fromkeys(n for each in sources for n in each.integers)),
    )
    action = replace(recipe.action, arguments=arguments)
    return Transform(source, recipe.target.selection, action, sheet.scope_at(step_id))


def _referred_to(sheet: Worksheet, step_id: StepId | None, number: int | None) -> StepId:
    source = referent(sheet, step_id, number)
    if number is None and source is None:
        raise ScarabError("% stands for the previous result, and there is none yet.")
    if source is None or sheet.index(source.id) >= sheet.index(step_id):
        raise ScarabError(DELETED if number == 0 else f"There is no step {number} above this one.")
    sheet.require(source.id, step_id)
    return source.id


def answered(step: Step, work: Work, outcome: Outcome, state: State = State.DONE) -> Step:
    return Step(step.id, work.recipe or step.recipe, state, work.reading, outcome)


def failed(step: Step, work: Work | None, error: ScarabError, state: State = State.FAILED) -> Step:
    """A step whose check is stopped keeps its result, unchecked; a replayed one keeps it, stale."""
    if step.state is State.CHECKING and step.outcome is not None and state is State.STOPPED:
        judgement = Judgement(Verdict.UNCHECKED, "The check was stopped before it ended.")
        return replace(step, state=State.DONE, outcome=replace(step.outcome, judgement=judgement))
    span = work.written.span_of_error(error) if work and work.written else error.span
    cases = error.cases if isinstance(error, UndecidedError) else ()
    failure = Failure(error.message, span, cases)
    if step.outcome is not None and step.state is State.WAITING and not step.is_edited:
        return replace(step, state=State.STALE, failure=failure, was_stale=False)
    return replace(step, state=state, outcome=None, failure=failure, was_stale=False)
