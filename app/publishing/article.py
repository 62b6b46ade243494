"""A worksheet as a reader meets it: headings, paragraphs, chains of steps, and figures."""

import unicodedata
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeAlias

from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.references import references_in, value_of, with_references
from scarab.engine.notation.abridging import abridged_row
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import Outcome
from scarab.engine.plotting.description import Plot, plot_of
from scarab.engine.plotting.view import View
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    WHOLE,
    Integer,
    Name,
    Selection,
    Term,
    call,
    heads,
    list_of,
    selected,
)
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.prose import pieces
from scarab.engine.worksheet.references import referent
from scarab.engine.worksheet.step import Heading, Input, State, Step, StepId, Text, Transformation

Prose: TypeAlias = tuple[str | Row, ...]


@dataclass(frozen=True)
class Section:
    title: Prose
    level: int


@dataclass(frozen=True)
class Paragraph:
    """Its words may hold line breaks."""

    prose: Prose


@dataclass(frozen=True)
class Entry:
    """A numbered step. `recipe` is a statement that gives it, in which each `%` has its number.

    If that gives only a part, `context` has the formula and the place in it that the part takes.
    """

    number: int
    scope: Scope
    outcome: Outcome | None = None
    recipe: Term | None = None
    context: tuple[Term, Selection] | None = None
    action: Action | None = None
    source: int | None = None  # the step that an action was done to
    part: Term | None = None  # what was selected there, unless it was all
    earlier: tuple[tuple[Term, Term], ...] = ()  # what each `%` in a statement stands for
    typed: Row = ()
    notes: tuple[str, ...] = ()
    is_stale: bool = False

    @property
    def sources(self) -> set[int | None]:
        return {self.source, *(references_in(self.recipe).values() if self.recipe else ())}


@dataclass(frozen=True)
class Chain:
    entries: tuple[Entry, ...]


@dataclass(frozen=True)
class Figure:
    entry: Entry
    term: Term
    plot: Plot
    view: View

    @property
    def values(self) -> dict[Name, Term]:
        """Where its sliders stand."""
        return {
            name: read_term(f"{self.view.value_of(name):.12g}") for name in self.plot.parameters
        }


Block: TypeAlias = Section | Paragraph | Chain | Figure


@dataclass(frozen=True)
class Article:
    title: Prose
    blocks: tuple[Block, ...]

    @property
    def figures(self) -> list[Figure]:
        return [block for block in self.blocks if isinstance(block, Figure)]


def article_of(sheet: Worksheet, name: str) -> Article:
    """A top heading that opens the worksheet, and is its only one, is the title; else `name` is."""
    blocks: list[Block] = []
    for step in sheet.steps:
        match step.recipe:
            case Heading(text, level) if text.strip():
                blocks.append(Section(_prose(" ".join(text.split())), level))
            case Text(text):
                paragraphs = "\n".join(line.strip() for line in text.splitlines()).split("\n\n")
                blocks += [Paragraph(_prose(each.strip())) for each in paragraphs if each.strip()]
            case Input() | Transformation():
                _add(blocks, _entry(sheet, step), sheet.view_of(step))
    tops = [block for block in blocks if isinstance(block, Section) and block.level == 1]
    if len(tops) != 1 or tops[0] is not blocks[0]:
        return Article((printable(" ".join(name.split())),), tuple(blocks))
    raised = [replace(b, level=b.level - 1) if isinstance(b, Section) else b for b in blocks[1:]]
    return Article(tops[0].title, tuple(raised))


def printable(text: str) -> str:
    """Without control characters, which no format can be trusted to pass on."""
    unfit = ("Cc", "Cs", "Zl", "Zp")
    kept = [" " if c != "\n" and unicodedata.category(c) in unfit else c for c in text]
    return unicodedata.normalize("NFC", "".join(kept))


def _prose(text: str) -> Prose:
    return tuple(pieces(printable(text)))


def _add(blocks: list[Block], entry: Entry, view: View) -> None:
    """A chain is steps that build on one another, or else a run of steps that stand alone."""
    if entry.outcome and (plot := plot_of(entry.outcome.term)):
        blocks.append(Figure(entry, entry.outcome.term, plot, view))
        return
    if not (blocks and isinstance(last := blocks[-1], Chain)):
        blocks.append(Chain((entry,)))
        return
    earlier = last.entries
    is_linked = len(earlier) > 1 and earlier[-2].number in earlier[-1].sources
    if is_linked and earlier[-1].number not in entry.sources:
        blocks.append(Chain((entry,)))
    else:
        blocks[-1] = Chain((*earlier, entry))


def reference(number: int) -> Term:
    return call(heads.REFERENCE, Integer(number))


def _entry(sheet: Worksheet, step: Step) -> Entry:
    is_current = step.state in (State.DONE, State.CHECKING)
    outcome = None if step.is_edited else step.outcome
    notes = list(step.notes) if outcome else []
    if not is_current:
        why = f" {step.failure.message}" if step.failure else ""
        lacking = "This step has no result." if step.failure else "This step has not been run."
        notes.insert(0, ("This result is out of date." if outcome else lacking) + why)
    entry = Entry(
        sheet.number(step.id),
        sheet.scope_at(step.id),
        outcome,
        notes=tuple(printable(" ".join(note.split())) for note in notes),
        is_stale=outcome is not None and not is_current,
    )
    if isinstance(recipe := step.recipe, Input):
        entry = replace(entry, typed=abridged_row(recipe.row))
    with suppress(ScarabError):  # what it built on is gone, which its note says
        if isinstance(recipe, Transformation):
            entry = replace(entry, action=recipe.action)
            return _transformed(entry, sheet, step.id, recipe)
        if step.reading is not None:
            marks = {mark: reference(sheet.number(to)) for mark, to in step.reading.references}
            entry = replace(entry, recipe=with_references(step.reading.statement, marks))
            references = step.reading.references if is_current else ()
            values = [(marks[mark], value_of(sheet.outcome_of(to))) for mark, to in references]
            return replace(entry, earlier=tuple(values))
    return entry


def _transformed(entry: Entry, sheet: Worksheet, step_id: StepId, recipe: Transformation) -> Entry:
    target, action = recipe.target, recipe.action
    source, whole = sheet.number(target.step), sheet.source_of(target).term
    given = list_of(action.arguments)
    marks = {
        mark: reference(sheet.number(step.id))
        for mark, number in references_in(given).items()
        if (step := referent(sheet, step_id, number))
    }
    arguments = with_references(given, marks).args
    if (using := recipe.using) is not None:
        is_all = using.selection == WHOLE and not using.in_input
        arguments += (reference(sheet.number(using.step)) if is_all else sheet.part(using),)
    entry = replace(entry, source=source, action=replace(action, arguments=arguments))
    if entry.is_stale or entry.outcome is None:
        return entry
    part, command = selected(whole, target.selection), commands().get(action.command)
    formula = whole if target.in_input else reference(source)
    if part is not whole or target.in_input:
        entry = replace(entry, part=part)
    if command is not None and command.whole:
        subjects = (formula, part) if command.takes_part else (formula,)
        return replace(entry, recipe=call(action.command, *subjects, *arguments))
    if command is not None and command.rewrites and part is not whole:
        entry = replace(entry, context=(whole, target.selection))
    return replace(entry, recipe=call(action.command, entry.part or formula, *arguments))
