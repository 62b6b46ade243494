"""The pages of commands, from the registry."""

from functools import cache

from scarab.engine.commands.declaration import Command, Menu
from scarab.engine.commands.parameters import Parameter, usage
from scarab.engine.commands.registry import commands
from scarab.engine.domains.in_commands import takes_a_domain
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.entries import entries
from scarab.engine.knowledge.pages.blocks import (
    Address,
    Block,
    Example,
    Fact,
    Link,
    Page,
    Prose,
    section,
)
from scarab.engine.reading import read_term
from scarab.engine.terms import Term

COMMANDS = Link("Commands", Address("command"))
_KINDS = {
    "term": "A formula",
    "variable": "A name",
    "variables": "A name, or a list of names",
    "integer": "A whole number",
    "word": "A word",
}
_BY_NAME = {
    **dict.fromkeys(("over", "domain"), "A domain, such as GF(5)"),
    "generators": "A list of polynomials or equations",
    "simplices": "A list of simplices, or a chain",
    "matrix": "A matrix",
}
_OVER = Parameter("over", "term", required=False, is_option=True)
# A command says what it applies to by a test, so the page reports which of these pass it.
_SPECIMENS = {
    "numbers": ("360", "3/4", "2 + 3i", "1/(1 + sqrt(2))"),
    "polynomials": ("x^2 + 6x + 1", "(x + 1)^2 (y - 2)", "a x + b x + x y"),
    "fractions": ("(x^2 - 1)/(x - 1)", "1/x + 1/y"),
    "powers and roots": ("sqrt(x y)", "x^a x^b", "e^(x + y)"),
    "logarithms": ("log(x y)", "log(x) + log(y)"),
    "trigonometric functions": ("sin(x + y)", "sin(x) cos(x)"),
    "special functions": ("gamma(x + 1)",),
    "equations": ("x^2 = 2x + 3", "x^2 + y^2 = 1", "sqrt(z^2) = z"),
    "inequalities": ("x^2 < 4",),
    "systems": ("[x + y = 1, x - y = t]",),
    "differential equations": ("y'(x) = y(x)",),
    "integrals": ("integrate(x e^x, x)",),
    "series": ("x + x^2 + O(x^3)",),
    "lists": ("[x y, x + y]", "[12, 18]"),
    "matrices": ("[[1, 2], [3, 4]]",),
    "domains": ("GF(5)",),
    "elements of domains": ("2 :: GF(5)",),
    "chains": ("simplex(1, 2) + simplex(2, 3)",),
}
_ALGEBRAIC = ("domains", "elements of domains", "chains")  # named only where nothing else fits


def command_link(name: str) -> Link:
    return Link(name, Address("command", name))


@cache
def _specimens() -> dict[str, list[Term]]:
    return {kind: list(map(read_term, texts)) for kind, texts in _SPECIMENS.items()}


def _accepts(command: Command, term: Term) -> bool:
    try:
        return command.applies(term)
    except ScarabError:
        return False


def _applies_to(command: Command) -> str:
    kinds = [k for k, terms in _specimens().items() if any(_accepts(command, t) for t in terms)]
    if plain := [kind for kind in kinds if kind not in _ALGEBRAIC]:
        kinds = plain
    subject = "the whole formula" if command.whole else "the selection"
    if not kinds:
        return f"It acts on {subject}, which must be like that of the example."
    offered = "any formula" if len(kinds) == len(_SPECIMENS) - len(_ALGEBRAIC) else ", ".join(kinds)
    return f"It acts on {subject}, and is offered for {offered}."


def _parameter(parameter: Parameter) -> Fact:
    text = _BY_NAME.get(parameter.name, _KINDS[parameter.kind])
    if parameter.repeats:
        text += "; any number of them"
    elif isinstance(default := parameter.default, int | str | Term) and default != "":
        text += f"; {default} unless it is given"
    elif not parameter.required:
        text += "; it may be left out"
    return Fact(parameter.name + "=" * parameter.is_option, f"{text}.")


def command_page(name: str) -> Page:
    command = commands()[name]
    place = " › ".join(filter(None, (command.menu.value, command.group, command.title)))
    closing: list[Block] = [Fact("Menu", place), Fact("Module", command.function.__module__)]
    if command.aliases:
        closing.append(Fact("Also called", ", ".join(command.aliases)))
    if name in entries():
        closing.append(Fact("Function", links=(Link(name, Address("function", name)),)))
    parameters = (*command.parameters, *[_OVER] * takes_a_domain(name))
    blocks = (
        *map(Prose, command.help.split("\n\n")),
        *section("Example", [Example(tuple(command.examples))] if command.examples else []),
        *section(
            "Parameters",
            [Prose(usage(name, parameters)), *map(_parameter, parameters)],
        ),
        *section("What it applies to", [Prose(_applies_to(command))]),
        *section("Where it is", closing),
    )
    return Page(command.title, blocks, COMMANDS)


def commands_page() -> Page:
    blocks: list[Block] = []
    for menu in Menu:
        members = [command for command in commands().values() if command.menu is menu]
        blocks += section(
            menu.value, [Fact(c.title, links=(command_link(c.name),)) for c in members]
        )
    return Page("Commands", tuple(blocks))
