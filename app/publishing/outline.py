"""An example's source: a script in which a line that starts with `#>` is an action.

    #> factor                             on all of the last result
    #> collect(x) on a x + b x in %2      on that part of step 2
    #> substitute using %3                with step 3 as its last argument

A part is named by what it is, so an outline still fits when a command orders its terms anew.
"""

import re
from dataclasses import replace

from scarab.engine.commands.actions import default_actions
from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.client import Kernel
from scarab.engine.manipulation.places import locate
from scarab.engine.reading import read_term, split_statements
from scarab.engine.terms import WHOLE, list_of
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.references import referent
from scarab.engine.worksheet.script import sheet_from_script
from scarab.engine.worksheet.step import Step, StepId, Target, Transformation
from scarab.engine.worksheet.work import answered, work_for

_ACTION = re.compile(
    r"#> *(?P<command>\w+)(?:\((?P<arguments>.*?)\))?(?: on (?P<part>.+?))?"
    r"(?: in %(?P<source>\d+))?(?: using %(?P<using>\d+))? *"
)


def sheet_from_outline(outline: str, kernel: Kernel) -> Worksheet:
    """With every step run. The first that fails raises ScarabError."""
    lines = outline.split("\n")
    script = "\n".join("0" if line.startswith("#>") else line for line in lines)
    sheet = sheet_from_script(script)
    for step, (line, _) in zip(sheet.numbered, split_statements(script), strict=True):
        try:
            if lines[line - 1].startswith("#>"):
                step = Step.new(step.id, _transformation(lines[line - 1], sheet, step.id))
                sheet = sheet.with_step(step)
            work = work_for(sheet, step)
            sheet = sheet.with_step(answered(step, work, kernel.run(work.job)))
        except ScarabError as error:
            raise ScarabError(f"Line {line}: {error.message}") from error
    return sheet


def _transformation(line: str, sheet: Worksheet, step_id: StepId) -> Transformation:
    if (found := _ACTION.fullmatch(line)) is None or found["command"] not in commands():
        raise ScarabError("Write an action as: #> command(arguments) on part in %2 using %3")
    scope, target = sheet.scope_at(step_id), _whole(sheet, step_id, found["source"])
    if found["part"]:
        whole = sheet.source_of(target).term
        target = replace(target, selection=locate(whole, read_term(found["part"], scope)))
    arguments = read_term(f"[{found['arguments']}]", scope) if found["arguments"] else list_of([])
    action = Action(found["command"], arguments.args)
    command = commands()[action.command]
    is_offered = not command.whole and command.applies(part := sheet.part(target))
    for offered in default_actions(command, part, scope) if is_offered else ():
        if replace(offered, title="") == action:
            action = offered
    using = _whole(sheet, step_id, found["using"]) if found["using"] else None
    return Transformation(target, action, using)


def _whole(sheet: Worksheet, step_id: StepId, number: str | None) -> Target:
    if (step := referent(sheet, step_id, int(number) if number else None)) is None:
        raise ScarabError("There is no such step above this one.")
    return Target(step.id, WHOLE)
