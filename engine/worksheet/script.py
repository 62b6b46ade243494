"""A plain script as a worksheet, each statement a step that has yet to run."""

from pathlib import Path

from scarab.engine.decoding import decode_text
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Kind, Token
from scarab.engine.reading import read_notation, split_statements
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Failure, Input, State, Step, StepId


def read_script(path: Path, first_id: int = 1) -> Worksheet:
    try:
        script = decode_text(path.read_bytes())
    except OSError as error:
        raise ScarabError(f"Cannot open {path}: {error.strerror}.") from error
    texts = [text for _, text in split_statements(script)]
    steps = [_step(StepId(number), text) for number, text in enumerate(texts, first_id)]
    return Worksheet(tuple(steps), first_id + len(steps))


def _step(step_id: StepId, text: str) -> Step:
    try:
        return Step(step_id, Input(read_notation(text)))
    except ScarabError as error:
        recipe = Input((Token(Kind.TEXT, " ".join(text.split())),))
        return Step(step_id, recipe, State.FAILED, failure=Failure(error.message))
