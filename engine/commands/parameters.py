"""A command's parameters, read from its signature, and the matching of arguments to them.

A parameter is a `Term`, a `Name` (a variable), `Variables`, `Unknowns` or an `int`, and may have
a default. `*rest: Term` takes any number. One after `*` is an option, given as `side=left`; a
`str` option takes a bare word. The kernel supplies `context`. A variable that is left out is the
only one there.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    CONSTANTS,
    Constant,
    Name,
    Term,
    as_integer,
    heads,
    operands_of,
    sorted_names,
)
from scarab.engine.terms.binding import as_variables

ParameterKind = Literal["term", "variable", "variables", "integer", "word"]
Variables: TypeAlias = "Term"  # a name, or a list of names
Unknowns: TypeAlias = "Term"  # as Variables, and each may be a call such as y'(x), unevaluated
_KINDS: dict[str, ParameterKind] = {
    "Name": "variable",
    "Variables": "variables",
    "Unknowns": "variables",
    "int": "integer",
    "str": "word",
}
_USUAL_VARIABLES = "xtzyusrnk"
_USUAL_CONSTANTS = "abcdgm"


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    kind: ParameterKind
    required: bool
    is_option: bool = False
    repeats: bool = False
    default: Any = None
    takes_calls: bool = False


def parameters_of(function: Callable[..., Any]) -> tuple[Parameter, ...]:
    found = []
    for name, declared in inspect.signature(function).parameters.items():
        if name != "context":
            written = getattr(declared.annotation, "__name__", str(declared.annotation))
            repeats = declared.kind is declared.VAR_POSITIONAL
            has_default = declared.default is not declared.empty
            found.append(
                Parameter(
                    name=name,
                    kind=_KINDS.get(written.removesuffix(" | None").rpartition(".")[2], "term"),
                    required=not has_default and not repeats,
                    is_option=declared.kind is declared.KEYWORD_ONLY,
                    repeats=repeats,
                    default=declared.default if has_default else None,
                    takes_calls="Unknowns" in written,
                )
            )
    return tuple(found)


def usage(command: str, parameters: Sequence[Parameter]) -> str:
    words = [p.name + "=…" * p.is_option + "…" * p.repeats for p in parameters]
    return f"{command}({', '.join(words)})"


def likely_variables(term: Term) -> list[Name]:
    """The term's free names, with those that are usually variables first."""
    usual = {letter: place for place, letter in enumerate(_USUAL_VARIABLES)}
    usual |= dict.fromkeys(_USUAL_CONSTANTS, len(usual) + 1)
    other = len(_USUAL_VARIABLES)
    return sorted(sorted_names(term), key=lambda name: usual.get(name.name, other))


def match_arguments(
    command: str, parameters: Sequence[Parameter], arguments: Sequence[Term]
) -> list[tuple[Parameter, Term]]:
    """Pair each argument with its parameter, in the order given."""
    options = {p.name: p for p in parameters if p.is_option}
    waiting = [p for p in parameters if not p.is_option]
    pairs: list[tuple[Parameter, Term]] = []
    for argument in arguments:
        key = argument.args[0] if argument.head == heads.EQUAL and pairs else None
        if isinstance(key, Name) and key.name in options:
            pairs.append((options[key.name], argument.args[1]))
        elif waiting:
            pairs.append((waiting[0] if waiting[0].repeats else waiting.pop(0), argument))
        else:
            problem = (
                f"has no option {key.name}" if isinstance(key, Name) else "has too many arguments"
            )
            raise ScarabError(f"{command} {problem}. Write {usage(command, parameters)}.", argument)
    return pairs


def python_arguments(
    command: str, parameters: Sequence[Parameter], pairs: Sequence[tuple[Parameter, Term]]
) -> tuple[list[Any], dict[str, Any]]:
    """The positional and keyword values for the command's function, without `context`."""
    positional = [_convert(command, p, term) for p, term in pairs if not p.is_option]
    options = {p.name: _convert(command, p, term) for p, term in pairs if p.is_option}
    given = {p.name for p, _ in pairs}
    for parameter in parameters:
        if parameter.required and parameter.name not in given:
            names = (
                sorted_names(pairs[0][1]) if pairs and parameter.kind.startswith("variable") else []
            )
            if len(names) != 1 or names[0] in positional[1:]:
                needs = parameter.name.replace("_", " ")
                raise ScarabError(f"{command} needs its {needs}: {usage(command, parameters)}.")
            positional.append(names[0])
    return positional, options


def _convert(command: str, parameter: Parameter, term: Term) -> Term | int | str:
    if parameter.kind == "term" or (command == "diff" and term.head == heads.LIST):
        return term  # for diff, a variable with its order
    if parameter.kind == "variables":
        for entry in operands_of(heads.LIST, term):
            if not isinstance(entry, Name | Constant) and not parameter.takes_calls:
                message = f"The {parameter.name} of {command} must be a name or a list of names."
                raise ScarabError(message, entry)
        return as_variables(term, CONSTANTS)
    if parameter.kind == "integer" and (value := as_integer(term)) is not None:
        return value
    if parameter.kind != "integer" and isinstance(term, Name | Constant):
        return Name(term.name) if parameter.kind == "variable" else term.name
    wanted = {"integer": "a whole number", "variable": "a name", "word": "a word"}[parameter.kind]
    raise ScarabError(
        f"The {parameter.name.replace('_', ' ')} of {command} must be {wanted}.", term
    )
