"""What to offer for a part of a worksheet: its own actions, and what other steps can add."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

from scarab.engine import clock
from scarab.engine.commands.declaration import Action
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.search import Search
from scarab.engine.kernel.jobs import Offer, Preview, Report, Suggest
from scarab.engine.manipulation.gestures import can_substitute
from scarab.engine.outcome import Outcome
from scarab.engine.plotting.description import plot_of
from scarab.engine.terms import WHOLE, Name, Selection, Term, free_names, heads
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Input, Step, Target, Transformation
from scarab.engine.worksheet.work import transform_for

_NEAR = 12  # steps, among which a substitution is looked for
_LARGEST = 400  # nodes
_MOST_SUBSTITUTIONS = 3
_SUBSTITUTION_SECONDS = 0.4
_GLANCE_STINT, _GLANCE_LONGEST = 0.05, 0.8  # seconds; a click waits for the job under way
_SUBSTITUTE = Action("substitute")


@dataclass(frozen=True)
class Substitution:
    title: str
    recipe: Transformation
    preview: Preview


@dataclass(frozen=True)
class SubstitutionOffer(Offer):
    """It involves a second step, so it brings its whole recipe."""

    recipe: Transformation


@dataclass(frozen=True)
class Suggestions:
    """Reports each `Offer`, and answers with the job that goes on from there, if there is more."""

    own: Suggest
    outgoing: tuple[Substitution, ...]
    incoming: tuple[Substitution, ...]
    search: Search

    def perform(self, report: Report) -> "Suggestions | None":
        from scarab.engine.evaluation.actions import offers

        self._substitute(self.outgoing, report)
        own, search = self.own, self.search
        for found in offers(own.source, own.selection, own.scope, search):
            report(Offer(*found))
        if not search.is_over:
            return replace(self, outgoing=())
        self._substitute(self.incoming, report)
        return None

    def _substitute(self, substitutions: tuple[Substitution, ...], report: Report) -> None:
        for each in substitutions:
            if outcome := clock.attempt(partial(_tried, each.preview), _SUBSTITUTION_SECONDS):
                action = replace(_SUBSTITUTE, title=each.title)
                report(SubstitutionOffer(action, self.own.selection, outcome, each.recipe))


def _tried(preview: Preview) -> Outcome | None:
    """None also if it comes to `6 = 0`: that value was never meant for that equation."""
    from scarab.engine.evaluation.context import Context
    from scarab.engine.evaluation.truth import truth

    try:
        outcome = preview.perform(lambda _: None)
        is_numeric = outcome and outcome.term.head == heads.EQUAL and not free_names(outcome.term)
        return (
            None if outcome and is_numeric and truth(outcome.term, Context()) is False else outcome
        )
    except ScarabError:
        return None


def suggestions(sheet: Worksheet, target: Target, *, is_glance: bool = False) -> Suggestions:
    """A glance is at a result that nobody has pointed at. It is a chain of short jobs."""
    own = Suggest(sheet.source_of(target), target.selection, sheet.scope_at())
    search = Search(_GLANCE_STINT, _GLANCE_LONGEST) if is_glance else Search()
    if own.source.term.size > _LARGEST:
        return Suggestions(own, (), (), search)
    place = sheet.index(target.step)
    near = sheet.steps[max(place - _NEAR, 0) : place + _NEAR]
    others = [step for step in reversed(near) if step.id != target.step and is_formula(step)]
    outgoing = tuple(islice(_outgoing(sheet, target, others), _MOST_SUBSTITUTIONS))
    return Suggestions(own, outgoing, tuple(islice(_incoming(sheet, target, others), 1)), search)


def is_formula(step: Step) -> bool:
    """Whether it has a result of ordinary size that commands can act on."""
    if step.outcome is None or not (step.is_valid and step.has_value):
        return False
    return step.outcome.term.size <= _LARGEST and plot_of(step.outcome.term) is None


def _gives_values(term: Term) -> bool:
    if term.head == heads.AND:
        return any(map(_gives_values, term.args))
    is_equation = term.head == heads.EQUAL and isinstance(term.args[0], Name)
    return is_equation and term.args[0] not in free_names(term.args[1])


def _takes(formula: Term, values: Term) -> bool:
    is_same_unknown = _gives_values(formula) and formula.args[0] is values.args[0]
    return formula.head != heads.OR and not is_same_unknown and can_substitute(values, formula)


def _outgoing(sheet: Worksheet, target: Target, others: list[Step]) -> Iterator[Substitution]:
    """A solution goes into the formulas that were typed, which are what it is wanted for."""
    part = sheet.part(target)
    choices = [(target, "Substitute")]
    if part.head == heads.OR and not target.selection.operands:
        path = target.selection.path
        choices = [
            (replace(target, selection=Selection((*path, n))), f"Substitute solution {n + 1}")
            for n in range(min(len(part.args), _MOST_SUBSTITUTIONS))
        ]
    for step in others:
        if not isinstance(step.recipe, Input):
            continue
        formula = sheet.part(into := Target(step.id))
        if len(choices) > 1 and formula.head in heads.RELATIONS:
            continue  # each would only say that 0 = 0
        for using, verb in choices:
            if _gives_values(values := sheet.part(using)) and _takes(formula, values):
                yield _substitution(sheet, f"{verb} into step {sheet.number(step.id)}", into, using)


def _incoming(sheet: Worksheet, target: Target, others: list[Step]) -> Iterator[Substitution]:
    for step in others if target.selection == WHOLE else ():
        values = sheet.part(using := Target(step.id))
        if _gives_values(values) and _takes(sheet.part(target), values):
            yield _substitution(sheet, f"Substitute step {sheet.number(step.id)}", target, using)


def _substitution(sheet: Worksheet, title: str, into: Target, using: Target) -> Substitution:
    recipe = Transformation(into, _SUBSTITUTE, using)
    return Substitution(title, recipe, Preview(transform_for(sheet, recipe, None)))
