"""Questions about types: "which types have gcd", "where is inverse introduced"."""

import re

from scarab.engine.errors import ScarabError
from scarab.engine.knowledge import types
from scarab.engine.knowledge.index import Hit
from scarab.engine.knowledge.pages.blocks import Address, capitalised
from scarab.engine.knowledge.pages.types import rule_condition

_HAVING = re.compile(r"(?:which|what) \w+ (?:have|has|supports?) (?:an? |the )?(.+)")
_BEING = re.compile(r"(?:which|what) (?:types?|domains?) (?:are|is) (?:an? )?(.+)")
_WHERE = re.compile(r"where (?:is|are|was) (?:an? |the )?(.+?)(?: (?:intro\w*|defined))?")
_SYNONYMS = {"+": "sum", "*": "product", "/": "division", "-": "difference", "<": "less"}
_SYNONYMS |= {"addition": "sum", "multiplication": "product", "subtraction": "difference"}
_SYNONYMS |= {"order": "less", "determinant": "det", "factorisation": "factor", "=": "equality"}


def answer(query: str) -> list[Hit] | None:
    """None if it is no such question."""
    text = " ".join(query.casefold().rstrip("? ").split())
    if found := _WHERE.fullmatch(text):
        return [
            _structure_hit(o.introduced_in, f"Introduces {o.written}: {o.text}")
            for o in types.introducing(_operation(found[1]))
        ]
    if found := _HAVING.fullmatch(text):
        operation = _operation(found[1])
        places = {
            kind: [o.introduced_in for o in types.operations_of([kind]) if o.name == operation]
            for kind in types.structures()
        }
        return _hits({kind: at[-1] for kind, at in places.items() if at}, f"{operation} from")
    if found := _BEING.fullmatch(text):
        wanted = _kind(found[1])
        kinds = [kind for kind in types.structures() if wanted in types.with_ancestors([kind])]
        return _hits(dict.fromkeys(kinds, wanted), "a kind of")
    return None


def _operation(words: str) -> str:
    names = [o.name for structure in types.structures().values() for o in structure.operations]
    for word in (words, words.removesuffix("s")):
        if near := [n for n in names if n.startswith(_SYNONYMS.get(word, word))]:
            return min(near, key=len)
    known = ", ".join(sorted(set(names)))
    raise ScarabError(f"No type has an operation named {words}. There are: {known}.")


def _kind(words: str) -> str:
    for structure in types.structures().values():
        names = [name.casefold() for name in (structure.title, *structure.aliases)]
        if any(name.startswith(words.removesuffix("s")) for name in names):
            return structure.name
    raise ScarabError(f"There is no kind of structure named {words}.")


def _structure_hit(kind: str, note: str) -> Hit:
    return Hit(Address("type", kind), types.structures()[kind].title, note)


def _hits(sources: dict[str, str], relation: str) -> list[Hit]:
    """These structures, each with where it has the property from; then the domains among them."""
    hits = [
        _structure_hit(
            kind,
            "Introduced here"
            if kind == source
            else f"{relation} {types.structures()[source].title}",
        )
        for kind, source in sources.items()
    ]
    for constructor in types.constructors().values():
        if rule := next((rule for rule in constructor.rules if rule.kind in sources), None):
            note = capitalised(rule_condition(rule)) or "Always"
            hits.append(Hit(Address("domain", constructor.name), constructor.written, note))
    return hits
