"""The pages of structures, of domains and of operations."""

from collections.abc import Iterable

from scarab.engine.knowledge import types
from scarab.engine.knowledge.pages.blocks import (
    Address,
    Block,
    Fact,
    Graph,
    Link,
    Maths,
    Node,
    Page,
    Prose,
    capitalised,
    section,
)
from scarab.engine.notation.formatter import term_text
from scarab.engine.reading import read_term
from scarab.engine.scope import conjuncts
from scarab.engine.terms import TRUE, Term

TYPES = Link("Types", Address("type"))


def structure_link(kind: str) -> Link:
    return Link(types.structures()[kind].title, Address("type", kind))


def constructor_link(name: str) -> Link:
    return Link(types.constructors()[name].written, Address("domain", name))


def domain_link(domain: Term) -> Link:
    """To its own page if it has parameters, since what it is depends on them."""
    text = term_text(domain)
    return Link(text, Address("instance" if domain.args else "domain", text))


def _link_facts(*rows: tuple[str, Iterable[Link]]) -> list[Block]:
    facts = [Fact(label, links=tuple(links)) for label, links in rows]
    return [fact for fact in facts if fact.links]


def _examples(texts: Iterable[str]) -> list[Link]:
    return [domain_link(read_term(text)) for text in texts]


def _axioms(axioms: Iterable[types.Axiom], here: str = "") -> list[Block]:
    return [
        Maths(
            axiom.formula,
            axiom.title,
            () if axiom.condition is TRUE else conjuncts(axiom.condition),
            None if axiom.introduced_in == here else structure_link(axiom.introduced_in),
        )
        for axiom in axioms
    ]


def _operations(kinds: Iterable[str], here: str = "") -> list[Block]:
    return [
        Fact(o.written, f"{capitalised(o.text)}. Introduced here.")
        if o.introduced_in == here
        else Fact(o.written, f"{capitalised(o.text)}. From", (structure_link(o.introduced_in),))
        for o in sorted(types.operations_of(kinds), key=lambda o: o.introduced_in != here)
    ]


def _parameters(parameters: Iterable[tuple[str, str]]) -> list[Block]:
    return section("Parameters", [Fact(name, capitalised(text)) for name, text in parameters])


def _hierarchy(kinds: Iterable[str], current: str = "") -> Graph:
    shown = set(kinds)
    nodes = [
        Node(structure_link(s.name), tuple(Address("type", p) for p in s.parents if p in shown))
        for s in types.structures().values()
        if s.name in shown
    ]
    return Graph(tuple(nodes), Address("type", current) if current else None)


def structure_page(kind: str) -> Page:
    structure = types.structures()[kind]
    inherited = [axiom for axiom in types.axioms_of([kind]) if axiom.introduced_in != kind]
    relatives = _link_facts(
        ("Parents", map(structure_link, structure.parents)),
        ("Children", map(structure_link, types.children(kind))),
        ("Examples", _examples(structure.examples)),
        ("But not", _examples(structure.unlike)),
    )
    near = [*structure.parents, kind, *types.children(kind)]
    blocks = (
        Prose(structure.text),
        *_parameters(structure.parameters),
        *section("Axioms", _axioms(structure.axioms, kind)),
        *section("In the hierarchy", [_hierarchy(near, kind), *relatives]),
        *section("Operations", _operations([kind], kind)),
        *section("Inherited axioms", _axioms(inherited)),
    )
    return Page(structure.title, blocks, TYPES)


def rule_condition(rule: types.Rule) -> str:
    """As in "if D is a field and there is one variable"; empty if it always holds."""
    clauses = [f"{name} is {with_article(kind)}" for name, kind in rule.given]
    clauses += map(types.fact_text, rule.facts)
    return f"if {' and '.join(clauses)}" if clauses else ""


def with_article(kind: str) -> str:
    title = types.structures()[kind].title
    title = title if title.startswith(("GCD", "Euclid")) else title.lower()
    return f"{'an' if title[0] in 'aio' else 'a'} {title}"


def _as_its_kinds(kinds: frozenset[str]) -> list[Block]:
    return [
        *section("In the hierarchy", [_hierarchy(kinds)] if len(kinds) > 1 else []),
        *section("Operations", _operations(kinds)),
        *section("Axioms", _axioms(types.axioms_of(kinds))),
    ]


def constructor_page(name: str) -> Page:
    constructor = types.constructors()[name]
    rules: list[Block] = [
        Fact(capitalised(rule_condition(rule)) or "Always", links=(structure_link(rule.kind),))
        for rule in constructor.rules
    ]
    rounded = [Prose("Its elements are rounded or cut off, so its axioms hold only that far.")]
    always = types.kinds_from(name, {})
    blocks = (
        Prose(constructor.text),
        *rounded * (not constructor.exact),
        *_parameters(constructor.parameters),
        *section("What it is", rules + _link_facts(("Examples", _examples(constructor.examples)))),
        *(_as_its_kinds(always) if len(always) > 1 or not constructor.examples[1:] else []),
    )
    return Page(constructor.title, blocks, TYPES, read_term(constructor.written))


def instance_page(text: str) -> Page:
    domain = read_term(text)
    if (constructor := types.constructor_of(domain)) is None:
        raise KeyError(text)
    if flaw := types.flaw_of(domain):
        reason = (Prose(flaw), Fact("In general", links=(constructor_link(constructor.name),)))
        return Page(constructor.title, reason, TYPES, domain)
    kinds = types.kinds_of(domain)
    facts = _link_facts(
        ("It is", map(structure_link, types.most_specific(kinds))),
        ("Made from", [domain_link(part) for part in domain.args if types.constructor_of(part)]),
        ("In general", [constructor_link(constructor.name)]),
    )
    blocks = (Prose(constructor.text), *facts, *_as_its_kinds(kinds))
    return Page(constructor.title, blocks, TYPES, domain)


def types_page() -> Page:
    lead = Prose("Each kind of structure has all that those above it have.")
    domains: list[Block] = [
        Fact(c.title, links=(constructor_link(c.name),)) for c in types.constructors().values()
    ]
    return Page("Types", (lead, _hierarchy(types.structures()), *section("Domains", domains)))
