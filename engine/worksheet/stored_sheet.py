"""A worksheet as the text of a `.scarab` file, and back, as far as the text can be read."""

import json
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.references import references_in
from scarab.engine.plotting.view import View
from scarab.engine.terms import Term
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.recognition import FORMAT
from scarab.engine.worksheet.references import GONE, referent, renumbered
from scarab.engine.worksheet.script import typed_step, unreadable_step
from scarab.engine.worksheet.step import Step, StepId
from scarab.engine.worksheet.stored_steps import DAMAGE, Data, bare_step, step_to_data, whole_step
from scarab.engine.worksheet.stored_views import view_from_data, view_to_data

VERSION = 1
_VERSION = re.compile(r'"version"\s*:\s*(\d{1,9})')
_STEP_START = re.compile(r'^ {2}\{$|\{\s*(?="id"\s*:)', re.MULTILINE)
_KEY_LINE = re.compile(r'^\s*"(\w+)"\s*:\s*(.*?),?\s*$', re.MULTILINE)
_SAFE_ALONE = ("id", "heading", "level", "text", "input", "notation", "command")
_LOST = "This step could not be read from the file."


class SheetWriter:
    """It remembers each step's text, so that saving again costs only what has changed."""

    def __init__(self) -> None:
        self._known: dict[StepId, tuple[Step, str]] = {}

    def text(self, sheet: Worksheet) -> str:
        known, self._known = self._known, {}
        for step in sheet.steps:
            is_known = step.id in known and known[step.id][0] is step
            self._known[step.id] = (
                known[step.id] if is_known else (step, _lines(step_to_data(step), "   "))
            )
        steps = ",\n".join(
            _step_text(text, sheet.view_of(step)) for step, text in self._known.values()
        )
        folded = [step.id for step in sheet.steps if step.id in sheet.folded]
        head = {"format": FORMAT, "version": VERSION, "folded": folded}
        return f'{{\n{_lines(head, " ")},\n "steps": [\n{steps}\n ]\n}}\n'


def _lines(data: Data, indent: str) -> str:
    """A key a line, so that a diff shows what changed and damage spoils little."""
    return ",\n".join(
        f'{indent}"{key}": {json.dumps(value, ensure_ascii=False)}' for key, value in data.items()
    )


def _step_text(lines: str, view: View) -> str:
    if data := view_to_data(view):
        lines += ",\n" + _lines({"view": data}, "   ")
    return f"  {{\n{lines}\n  }}"


def sheet_from_text(text: str, name: str) -> tuple[Worksheet, list[str]]:
    """The worksheet, and in words what could not be read."""
    problems: list[str] = []
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        place = f" from line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
        problems.append(f"The file is damaged{place}.")
        data = _salvaged(text)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ScarabError(f"{name} is not a Scarab worksheet.")
    if type(version := data.get("version")) is not int or version < 1:
        problems.append("It does not say which format it has.")
    elif version > VERSION:
        raise ScarabError(
            f"{name} is in worksheet format {version}, and this Scarab reads up to format"
            f" {VERSION}. Open it with a newer Scarab."
        )
    if not isinstance(entries := data.get("steps"), list):
        problems.append("It has no list of steps.")
        entries = []
    sheet = _sheet([entry if isinstance(entry, dict) else {} for entry in entries], problems)
    folded = data["folded"] if isinstance(data.get("folded"), list) else []
    sheet = replace(sheet, folded=frozenset(step.id for step in sheet.steps if step.id in folded))
    return _with_references_kept(sheet), problems


def _salvaged(text: str) -> Data:
    starts = [match.start() for match in _STEP_START.finditer(text)]
    chunks = [text[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False)]
    version = _VERSION.search(text)
    return {
        "format": FORMAT if chunks or FORMAT in text else None,
        "version": version and int(version[1]),
        "steps": [_salvaged_step(chunk) for chunk in chunks],
    }


def _salvaged_step(chunk: str) -> Any:
    with suppress(ValueError, RecursionError):
        return json.JSONDecoder().raw_decode(chunk.lstrip())[0]
    # A result that has lost a line may have lost its conditions, and a command its arguments.
    data: Data = {"state": "damaged"}
    for key, value in _KEY_LINE.findall(chunk):
        with suppress(ValueError, RecursionError):
            if key in _SAFE_ALONE:
                data.setdefault(key, json.loads(value))
    return data


def _sheet(entries: list[Data], problems: list[str]) -> Worksheet:
    mentioned = [entry.get("id") for entry in entries]
    for entry in entries:  # an id that a deleted step had must not be given out again
        targets = [entry.get(key) for key in ("on", "using")]
        mentioned += [target.get("step") for target in targets if isinstance(target, dict)]
    next_id = max((each for each in mentioned if type(each) is int), default=0) + 1
    steps: dict[StepId, Step] = {}
    views: dict[StepId, tuple[Term, View]] = {}
    count = 0
    for entry in entries:
        given = entry.get("id")
        if type(given) is not int or given in steps:
            given, next_id = next_id, next_id + 1
        step, problem = _step(StepId(given), entry)
        steps[step.id] = step
        count += not step.is_prose
        if problem:
            problems.append(problem.format(count))
        if "view" in entry and step.outcome is not None:
            try:
                views[step.id] = step.outcome.term, view_from_data(entry["view"])
            except DAMAGE:
                problems.append(f"The view of the plot in step {count} could not be read.")
    return Worksheet(tuple(steps.values()), next_id, views=views)


def _step(step_id: StepId, entry: Data) -> tuple[Step, str]:
    try:
        step = bare_step(step_id, entry)
    except DAMAGE:
        text = str(entry.get("input", entry.get("command", ""))).encode(errors="replace").decode()
        if "input" in entry:
            return typed_step(step_id, text), "Step {} was read from its text, without its result."
        return unreadable_step(step_id, text, _LOST), "Step {} could not be read."
    try:
        return whole_step(step, entry), ""
    except DAMAGE:
        return step, "The result of step {} could not be read."


def _with_references_kept(sheet: Worksheet) -> Worksheet:
    """If steps have been lost or merged in, each `%3` still gets the step that it stood for."""
    return sheet.with_steps([_with_own_sources(sheet, step) for step in sheet.steps])


def _with_own_sources(sheet: Worksheet, step: Step) -> Step:
    changes: dict[int | None, int] = {}
    for mark, source in step.reading.references if step.reading and step.is_valid else ():
        for number in references_in(mark).values():
            if (found := referent(sheet, step.id, number)) is None or found.id != source:
                changes[number] = sheet.numbers.get(source, GONE)
    return renumbered(step, lambda number: changes.get(number, number)) if changes else step
