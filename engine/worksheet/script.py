"""A plain script as a worksheet, each statement a step that has yet to run.

Two kinds of comment become steps too: `## Heading` (`###` and `####` are lower ones), and
`#: text`. Lines of text that follow one another are one paragraph.
"""

import re

from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Kind, Token
from scarab.engine.reading import read_notation, split_statements
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Failure, Heading, Input, Prose, State, Step, StepId, Text

_PROSE = re.compile(r"\s*(?:(#{2,4})\s+(?=[^#\s])|#:)(.*)")


def sheet_from_script(script: str) -> Worksheet:
    parts: dict[int, str | Prose] = {**_prose(script), **dict(split_statements(script))}
    steps = [_step(StepId(count), parts[line]) for count, line in enumerate(sorted(parts), 1)]
    return Worksheet(tuple(steps), len(steps) + 1)


def _prose(script: str) -> dict[int, Prose]:
    """By the number of its last line."""
    found: dict[int, Prose] = {}
    for number, line in enumerate(script.split("\n"), 1):
        if (match := _PROSE.match(line)) is None or not (text := match[2].strip()):
            continue
        if match[1]:
            found[number] = Heading(text, len(match[1]) - 1)
        elif isinstance(found.get(number - 1), Text):
            found[number] = Text(f"{found.pop(number - 1).text} {text}")
        else:
            found[number] = Text(text)
    return found


def typed_step(step_id: StepId, text: str) -> Step:
    try:
        return Step(step_id, Input(read_notation(text)))
    except ScarabError as error:
        return unreadable_step(step_id, text, error.message)


def unreadable_step(step_id: StepId, text: str, message: str) -> Step:
    """It keeps the text, and the number that later steps count on."""
    recipe = Input((Token(Kind.TEXT, " ".join(text.split()) or "…"),))
    return Step(step_id, recipe, State.FAILED, failure=Failure(message))


def _step(step_id: StepId, part: str | Prose) -> Step:
    return typed_step(step_id, part) if isinstance(part, str) else Step.new(step_id, part)
