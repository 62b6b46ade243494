"""The pages of functions and of their families."""

from collections.abc import Iterator, Sequence

from scarab.engine.commands.registry import commands
from scarab.engine.knowledge.derivatives import RULES
from scarab.engine.knowledge.entries import Entry, entries, families
from scarab.engine.knowledge.formulas import SECTIONS, formulas_of
from scarab.engine.knowledge.pages.blocks import (
    Address,
    Block,
    Fact,
    Graph,
    Link,
    Maths,
    Node,
    Page,
    Plots,
    Prose,
    Spellings,
    capitalised,
    in_words,
    section,
)
from scarab.engine.knowledge.singularities import COUNTER, Cut, Singularities, singularities
from scarab.engine.reading import read_term
from scarab.engine.terms import TRUE, Name, Term, call, free_names, number, substitute

FUNCTIONS = Link("Functions", Address("function"))
_SIDES = {"left": "the left", "right": "the right"}


def function_link(name: str) -> Link:
    return Link(name, Address("function", name))


def _family_link(name: str) -> Link:
    return Link(families()[name].title, Address("family", name))


def plots_of(entry: Entry) -> tuple[Term, ...]:
    if not entry.shown:
        return ()
    shown, z = read_term(entry.shown), Name("z")
    curve = call("plot", shown, z, *map(number, entry.plot))
    corners = [read_term(f"{end} {end:+} i") for end in (-entry.plane, entry.plane)]
    colouring = call("plot_complex", shown, z, *corners)
    return (curve,) if entry.is_real else (curve, colouring)


def _listed(terms: Sequence[Term]) -> str:
    return ", ".join(map(in_words, terms))


def _cut(cut: Cut) -> str:
    stretch = f"From {in_words(cut.start)} to {in_words(cut.end)}"
    if cut.closed == "neither":
        return f"{stretch}, where it is the mean of its two sides."
    return f"{stretch}, continuous from {_SIDES.get(cut.closed, cut.closed)}."


def _for_whole(terms: Sequence[Term], bound: Term = COUNTER) -> str:
    if not any(map(free_names, terms)):
        return "."
    return f", for each whole {in_words(bound)}."


def _singularity_facts(known: Singularities, written: Term) -> Iterator[Fact]:
    variable = f"{in_words(written.args[known.argument])} = " if len(written.args) > 1 else ""
    if known.poles:
        counter = Name("k") if COUNTER in written.args else COUNTER  # n may be a parameter here
        bound = COUNTER if known.poles_for is TRUE else known.poles_for
        *poles, bound = (substitute(term, {COUNTER: counter}) for term in (*known.poles, bound))
        yield Fact("Poles", variable + _listed(poles) + _for_whole(poles, bound))
    if known.branch_points:
        unless = "."
        if known.unless_whole is not None:
            unless = f", unless {in_words(written.args[known.unless_whole])} is a whole number."
        yield Fact("Branch points", variable + _listed(known.branch_points) + unless)
    if known.cuts:
        yield Fact("Cuts" if known.cuts[1:] else "Cut", "\n".join(map(_cut, known.cuts)))
    if known.jumps:
        lines = " and ".join(f"{part.title()} z = {in_words(at)}" for part, at in known.jumps)
        yield Fact("Jumps", f"Across {lines}{_for_whole([at for _, at in known.jumps])}")
    if known.corners:
        yield Fact("Not smooth", f"At {_listed(known.corners)}.")


def _facts(entry: Entry) -> Iterator[Fact]:
    written = read_term(entry.call)
    known = None if entry.name == "exp" else singularities(written.head, len(written.args))
    usual = "Every complex number but its poles." if known and known.poles else ""
    yield Fact("Domain", entry.domain or usual or "All complex numbers.")
    is_principal = entry.is_inverse and known is not None and bool(known.cuts)
    yield Fact("Principal range" if is_principal else "Range", entry.range)
    if known is not None:
        yield from _singularity_facts(known, written)
    elif not entry.domain and (written.head, len(written.args)) in RULES:
        yield Fact("Singularities", "None: it is entire.")


def function_page(name: str) -> Page:
    entry, own = entries()[name], formulas_of(name)
    reasons: dict[str, list[Block]] = {key: [Prose(text)] for key, text in entry.lacks.items()}
    parts: dict[str, list[Block]] = {
        key: section(title, [f for f in own if f.section == key] or reasons.get(key, []))
        for key, title in SECTIONS.items()
    }
    plots = plots_of(entry)
    closing: list[Block] = [Fact("Related", links=tuple(map(function_link, entry.related)))]
    if name in commands():
        closing.append(Fact("Command", links=(Link(name, Address("command", name)),)))
    if entry.aliases:
        closing.append(Fact("Also called", ", ".join(entry.aliases)))
    if entry.dlmf:
        closing.append(Fact("DLMF", links=(Link(f"§{entry.dlmf}", Address("dlmf", entry.dlmf)),)))
    blocks = [
        Prose(entry.text),
        Fact("Type it as", entry.call),
        *parts.pop("definition"),
        *section("Where it is defined", list(_facts(entry))),
        *section("Pictures", [Plots(plots)] if plots else reasons.get("pictures", [])),
        *[block for blocks in parts.values() for block in blocks],
        *section("In other languages", [Spellings(read_term(entry.call))]),
        *section("See also", closing),
    ]
    face = read_term(entry.call)
    return Page(capitalised(entry.title), tuple(blocks), _family_link(entry.family), face)


def _family_node(name: str, parent: str) -> Node:
    return Node(_family_link(name), (Address("family", parent),) if parent else ())


def family_page(name: str) -> Page:
    family = families()[name]
    here = Address("family", name)
    nodes = [_family_node(family.parent, "")] if family.parent else []
    nodes.append(_family_node(name, family.parent))
    nodes += [_family_node(f.name, name) for f in families().values() if f.parent == name]
    members = [
        Maths(read_term(e.call), link=Link(capitalised(e.title), Address("function", e.name)))
        for e in map(entries().__getitem__, family.members)
    ]
    near: list[Block] = [Graph(tuple(nodes), here)] if nodes[1:] else []
    blocks = (Prose(family.text), *members, *section("Among the families", near))
    return Page(family.title, blocks, FUNCTIONS)


def functions_page() -> Page:
    graph = Graph(tuple(_family_node(f.name, f.parent) for f in families().values()))
    lists = [Fact(f.title, links=tuple(map(function_link, f.members))) for f in families().values()]
    lead = Prose("A line joins each family to the one that it grows out of.")
    return Page("Functions", (lead, graph, *section("By family", list(lists))))
