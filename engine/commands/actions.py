"""The actions that a command offers for a selected part, without asking for more."""

from scarab.engine.commands.declaration import Action, Command, Menu
from scarab.engine.commands.parameters import likely_variables
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, free_names, list_of, subterms

_MOST_VARIABLES = 3
_OF_INDEPENDENT_NAMES = frozenset({"jacobian", "hessian", "stationary_points"})


def default_actions(command: Command, part: Term, scope: Scope) -> list[Action]:
    """Empty when the command needs arguments that only the user can give."""
    dependence = scope.vocabulary.dependence
    behind = set[Name]().union(*map(dependence.behind, free_names(part) if dependence else ()))
    if behind and (command.menu is Menu.PLOT or command.name in _OF_INDEPENDENT_NAMES):
        return []
    if command.offers is not None:
        return list(command.offers(part, scope))
    needed = [parameter for parameter in command.further_parameters if parameter.required]
    if not needed:
        return [Action(command.name, title=command.title)]
    if [parameter.kind for parameter in needed] not in (["variable"], ["variables"]):
        return []
    variables = likely_variables(part)
    if behind and command.menu is Menu.CALCULUS:  # first by t, in a formula in θ and θ̇
        variables = [*likely_variables(list_of(behind - dependence.variables.keys())), *variables]
        differentiated = [p.args[0] for p in subterms(part, open_packed=False) if p.head == "diff"]
        variables = [name for name in dict.fromkeys(variables) if name not in differentiated]
    variables = variables[:_MOST_VARIABLES]
    joint = "by" if command.name == "diff" else "for" if command.name == "solve" else "in"
    return [Action(command.name, (v,), f"{command.title} {joint} {v.name}") for v in variables]
