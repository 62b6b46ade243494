"""From a step's recipe to a job for the kernel, and from the kernel's answer back to the step."""

from dataclasses import dataclass, replace

from scarab.engine.commands.declaration import UndecidedError
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.references import references_in, value_of, with_references
from scarab.engine.kernel.jobs import Evaluate, Job, Transform
from scarab.engine.manipulation.gestures import conditions_round
from scarab.engine.notation.parser import parse
from scarab.engine.notation.written import Written
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.terms import list_of
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Failure, Reading, State, Step, StepId, Transformation


@dataclass(frozen=True)
class Work:
    job: Job[Outcome]
    reading: Reading | None = None
    written: Written | None = None  # to find the place that an error is about


def work_for(sheet: Worksheet, step: Step) -> Work:
    """Raises ScarabError if the input cannot be read, or needs a result that is not there."""
    scope, recipe = sheet.scope_at(step.id), step.recipe
    if isinstance(recipe, Transformation):
        return Work(transform_for(sheet, recipe, step.id))
    parsed = parse(recipe.row, scope.vocabulary)
    sources = {}
    for mark, number in references_in(parsed.term).items():
        try:
            sources[mark] = _referred_to(sheet.above(step.id), number)
        except ScarabError as error:
            error.span = parsed.find(mark)
            raise
    results = {mark: sheet.outcome_of(source) for mark, source in sources.items()}
    reading = Reading(parsed.term, tuple(sources.items()), tuple(parsed.notes))
    return Work(Evaluate(parsed.term, recipe.row, scope, results), reading, parsed)


def transform_for(sheet: Worksheet, recipe: Transformation, step_id: StepId | None) -> Transform:
    """Arguments that come from other steps bring their conditions and verdicts along."""
    source, given = sheet.source_of(recipe.target), list_of(recipe.action.arguments)
    others = {
        mark: sheet.outcome_of(_referred_to(sheet.above(step_id), number))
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


def _referred_to(above: tuple[Step, ...], number: int | None) -> StepId:
    if number is None:
        if (last := next((step for step in reversed(above) if step.has_value), None)) is None:
            raise ScarabError("% stands for the previous result, and there is none yet.")
        return last.id
    if not 1 <= number <= len(above):
        raise ScarabError(f"There is no step {number} above this one.")
    if not above[number - 1].has_value:
        raise ScarabError(f"Step {number} has no result.")
    return above[number - 1].id


def answered(step: Step, work: Work, outcome: Outcome, state: State = State.DONE) -> Step:
    return replace(step, state=state, reading=work.reading, outcome=outcome, failure=None)


def failed(step: Step, work: Work | None, error: ScarabError, state: State = State.FAILED) -> Step:
    """A step that ends while it is being checked keeps its result, unchecked."""
    if step.state is State.CHECKING and step.outcome is not None and state is State.STOPPED:
        judgement = Judgement(Verdict.UNCHECKED, "The check was stopped before it ended.")
        return replace(step, state=State.DONE, outcome=replace(step.outcome, judgement=judgement))
    span = work.written.span_of_error(error) if work and work.written else error.span
    cases = error.cases if isinstance(error, UndecidedError) else ()
    return replace(step, state=state, outcome=None, failure=Failure(error.message, span, cases))
