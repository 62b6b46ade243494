"""`scarab run` on a worksheet: replay it, and compare each result with the stored one."""

import sys
import time
from contextlib import closing, suppress

from scarab.app.cli.running import print_results
from scarab.engine import Result
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.client import Kernel
from scarab.engine.notation.formatter import term_text
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.replay import differs, replay_each
from scarab.engine.worksheet.step import Input, Step, Transformation
from scarab.engine.worksheet.stored_sheet import sheet_from_text
from scarab.engine.worksheet.stored_steps import row_text, shown


def replay_text(text: str, name: str, seconds: float, as_json: bool) -> int:
    """The exit status is 1 if the file is damaged, a step fails, or a result differs."""
    stored, problems = sheet_from_text(text, name)
    for problem in problems:
        print(f"{name}: {problem}", file=sys.stderr)
    status, started = int(bool(problems)), time.perf_counter()
    with closing(Kernel(seconds)) as kernel:
        for old, (sheet, step) in zip(stored.numbered, replay_each(stored, kernel), strict=True):
            result = _result(sheet, step, round(time.perf_counter() - started, 4))
            status |= print_results([result], as_json, "step")
            if old.outcome is not None and differs(old, step):
                was = f"{shown(old.outcome) or 'another'}, {old.outcome.judgement.verdict}"
                print(f"step {result.line}: differs from the stored result: {was}", file=sys.stderr)
                status = 1
            started = time.perf_counter()
    return status


def _result(sheet: Worksheet, step: Step, seconds: float) -> Result:
    number, recipe = sheet.number(step.id), step.recipe
    given = row_text(recipe.row) if isinstance(recipe, Input) else ""
    given = recipe.action.command if isinstance(recipe, Transformation) else given
    if step.failure is not None or step.outcome is None:
        message = step.failure.message if step.failure else "It has no result."
        return Result(number, given, seconds, error={"message": message, "column": 1})
    vocabulary, text = sheet.scope_at(step.id).after(step.declaration).vocabulary, "…"
    with suppress(ScarabError):  # too large to write out
        text = term_text(step.outcome.term, vocabulary)
    return Result(number, given, seconds, text, list(step.notes), None, step.outcome, vocabulary)
