"""The actions that a command offers for a selected part, without asking for more."""

from scarab.engine.commands.declaration import Action, Command
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.scope import Scope
from scarab.engine.terms import Term

_MOST_VARIABLES = 3


def default_actions(command: Command, part: Term, scope: Scope) -> list[Action]:
    """Empty when the command needs arguments that only the user can give."""
    if command.offers is not None:
        return list(command.offers(part, scope))
    needed = [parameter for parameter in command.further_parameters if parameter.required]
    if not needed:
        return [Action(command.name, title=command.title)]
    if [parameter.kind for parameter in needed] not in (["variable"], ["variables"]):
        return []
    variables = likely_variables(part)[:_MOST_VARIABLES]
    joint = "by" if command.name == "diff" else "for" if command.name == "solve" else "in"
    return [Action(command.name, (v,), f"{command.title} {joint} {v.name}") for v in variables]
