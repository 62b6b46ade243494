"""The page at each address."""

from collections.abc import Callable

from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge import types as declared
from scarab.engine.knowledge.entries import entries, entry_name
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.knowledge.pages import functions, own, types
from scarab.engine.knowledge.pages.blocks import HOME, Address, Fact, Heading, Link, Page, Prose
from scarab.engine.knowledge.pages.commands import COMMANDS, command_page, commands_page
from scarab.engine.knowledge.search import named
from scarab.engine.knowledge.type_inference import domain_of
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope
from scarab.engine.terms import Name, Term, heads, split_sign
from scarab.engine.worksheet.document import Worksheet

SAMPLE_QUERIES = {
    "By any name": ("ArcSin", "ratsimp"),
    "By words": ("double angle",),
    "By formula": ("log(?a ?b)",),
    "By property": ("which types have gcd",),
    "By origin": ("where is inverse introduced",),
    "Regular expression": ("/^a.*h$/",),
}
_NO_SHEET = Worksheet()
_NAMED: dict[str, Callable[[str], Page]] = {
    "function": functions.function_page,
    "formula": lambda name: functions.function_page(formulas()[name].entry),
    "family": functions.family_page,
    "type": types.structure_page,
    "domain": types.constructor_page,
    "instance": types.instance_page,
    "command": command_page,
}


def _home() -> Page:
    counts = {
        functions.FUNCTIONS: f"{len(entries())}, with {len(formulas())} formulas.",
        types.TYPES: f"{len(declared.structures())} structures, "
        f"{len(declared.constructors())} domains.",
        COMMANDS: f"{len(commands())}, each with an example.",
        own.OWN: "Definitions, rules and assumptions.",
    }
    searches = [
        Fact(label, links=tuple(Link(query, Address("search", query)) for query in queries))
        for label, queries in SAMPLE_QUERIES.items()
    ]
    lead = Prose("What a thing is, what may be done with it, and when. F1 looks up the selection.")
    shelves = [Fact(link, text) for link, text in counts.items()]
    return Page("Knowledge", (lead, *shelves, Heading("Ways to search"), *searches))


_LISTS: dict[str, Callable[[], Page]] = {
    "home": _home,
    "function": functions.functions_page,
    "type": types.types_page,
    "command": commands_page,
}


def page_at(address: Address, sheet: Worksheet = _NO_SHEET) -> Page:
    kind, name = address
    if kind == "own":
        return own.own_page(name, sheet) if name else own.own_index(sheet)
    try:
        return _NAMED[kind](name) if name else _LISTS[kind]()
    except KeyError:
        raise ScarabError(f"There is no page for {name or kind}.") from None


def address_for(part: Term, scope: Scope) -> Address:
    """What F1 opens: the user's name, the function or the command, or else the part's type."""
    _, part = split_sign(part)
    if part.head in (heads.DEFINE, heads.SUBSCRIPT):
        return address_for(part.args[0], scope)
    name = part.name if isinstance(part, Name) else part.head
    if name in own.own_names(scope):
        return Address("own", name)
    domain = domain_of(part, scope)
    is_monomial = part.head == heads.POWER and domain is not None and bool(domain.args)
    if (entry := entry_name(part)) and not is_monomial:
        return Address("function", entry)
    if part.head in commands():
        return Address("command", part.head)
    if declared.constructor_of(part) is not None:
        return types.domain_link(part).address
    if domain is not None:
        return types.domain_link(domain).address
    if part.head in heads.RELATIONS:
        return Address("command", "solve")
    return own.OWN.address if heads.is_statement(part.head) else HOME


def addresses_named(name: str, scope: Scope | None = None) -> list[Address]:
    """The pages that these words name outright: `ln`, `types`, `Mod(6)`."""
    if (kind := name.casefold().removesuffix("s") or "home") in _LISTS:
        return [Address(kind)]
    if hits := named(name, scope or Scope()):
        return [hit.address for hit in hits]
    try:
        domain = read_term(name)
    except ScarabError:
        return []
    return [types.domain_link(domain).address] if declared.constructor_of(domain) else []
