"""Questions about types: "which types have gcd", "where is inverse introduced"."""

import re

from scarab.engine.errors import ScarabError
from scarab.engine.knowledge import types
from scarab.engine.knowledge.index import Hit
from scarab.engine.knowledge.pages.blocks import Address, capitalised
from scarab.engine.knowledge.pages.types import domain_link, rule_condition, with_article
from scarab.engine.reading import read_term

_HAVING = re.compile(
    r"(?:(?:which|what) \w+ (?:have|has|supports?)|(?:types|domains) with) (?:an? |the )?(.+)"
)
_WHETHER = re.compile(r"is (.+) an? (.+)", re.IGNORECASE)
_BEING = re.compile(r"(?:which|what) (?:types?|domains?) (?:are|is) (?:an? )?(.+)")
_WHERE = re.compile(r"where (?:is|are|was) (?:an? |the )?(.+?)(?: (?:intro\w*|defined))?")
_SYNONYMS = {"+": "sum", "*": "product", "/": "division", "-": "difference", "<": "less"}
_SYNONYMS |= {"addition": "sum", "multiplication": "product", "subtraction": "difference"}
_SYNONYMS |= {"order": "less", "determinant": "det", "factorisation": "factor", "=": "equality"}


def answer(query: str) -> list[Hit] | None:
    """None if it is no such question."""
    text = " ".join(query.casefold().rstrip("? ").split())
    if found := _WHETHER.fullmatch(query.rstrip("? ")):
        return _whether(found[1], found[2].casefold())
    if found := _WHERE.fullmatch(text):
        if axioms := _axioms(found[1]):
            return [_structure_hit(a.introduced_in, f"{a.title}: {a.formula_text}") for a in axioms]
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


def _whether(subject: str, words: str) -> list[Hit] | None:
    """By the declared rules. What they do not give may still be so, as in a quotient ring."""
    try:
        domain = read_term(subject)
    except ScarabError:
        return None
    if types.constructor_of(domain) is None:
        return None
    if flaw := types.flaw_of(domain):
        raise ScarabError(flaw)
    kind, link = _kind(words), domain_link(domain)
    verdict = "Yes, it is" if kind in types.kinds_of(domain) else "Its parts do not make it"
    return [
        Hit(link.address, link.text, f"{verdict} {with_article(kind)}."),
        _structure_hit(kind, types.structures()[kind].text),
    ]


def _axioms(words: str) -> list[types.Axiom]:
    """Those that are named after a law, as by "commutativity"."""
    law = re.fullmatch(r"(\w+iv)(?:ity|e law)", words)
    every = [axiom for structure in types.structures().values() for axiom in structure.axioms]
    found = [axiom for axiom in every if law and law[1] in axiom.title.casefold()]
    return list({axiom.introduced_in: axiom for axiom in found}.values())


def _operation(words: str) -> str:
    names = [o.name for structure in types.structures().values() for o in structure.operations]
    for word in (words, words.removesuffix("s")):
        if near := [n for n in names if n.startswith(_SYNONYMS.get(word, word))]:
            return min(near, key=len)
    known = ", ".join(sorted(set(names)))
    raise ScarabError(f"No type has an operation named {words}. There are: {known}.")


def _kind(words: str) -> str:
    """Titles come before other names: "commutative" is said of a ring's product."""
    every = types.structures().values()
    titles = [(s.title, s.name) for s in every] + [(a, s.name) for s in every for a in s.aliases]
    for title, name in titles:
        if title.casefold().startswith(words.removesuffix("s")):
            return name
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
