"""Pages and search results as text. Formulas are in the language, so they can be pasted back."""

import textwrap
from collections.abc import Iterator, Sequence

from scarab.engine.branches.conditions import chained
from scarab.engine.knowledge.formulas import Formula, formulas
from scarab.engine.knowledge.index import Hit
from scarab.engine.knowledge.pages import blocks
from scarab.engine.knowledge.spellings import Spell
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import Term

_WIDTH, _LABEL = 100, 20


def _row(label: str, text: str) -> Iterator[str]:
    lines = [part for line in text.split("\n") for part in textwrap.wrap(line, _WIDTH - _LABEL - 4)]
    if len(label) > _LABEL:
        yield f"  {label}"
        label = ""
    for line in lines:
        yield f"  {label:<{_LABEL}}  {line}"
        label = ""


def _stated(term: Term, conditions: Sequence[Term]) -> str:
    needed = " and ".join(map(term_text, chained(conditions)))
    return f"    {term_text(term)}" + (f"   if {needed}" if needed else "")


def _lines(block: blocks.Block) -> Iterator[str]:
    match block:
        case blocks.Heading():
            yield f"\n{block.text}"
        case blocks.Prose():
            yield textwrap.fill(block.text, _WIDTH, initial_indent="  ", subsequent_indent="  ")
        case blocks.Fact():
            label = block.label if isinstance(block.label, str) else block.label.text
            links = ", ".join(link.text for link in block.links)
            yield from _row(label, f"{block.text} {links}".strip())
        case blocks.Maths():
            if words := ", from ".join(
                filter(None, (block.caption, block.link and block.link.text))
            ):
                yield f"  {words}"
            yield _stated(block.term, block.conditions)
        case Formula():
            yield f"  {block.title} ({block.name})"
            yield _stated(block.claim, block.conditions)
        case blocks.Plots():
            yield from (_stated(call, ()) for call in block.calls)
        case blocks.Spellings():
            for language, spelling in Spell(block.call).perform():
                yield f"  {language:<{_LABEL}}  {spelling or '(not available)'}"
        case blocks.Example():
            for statement, result in block.steps:
                yield f"  >>> {statement}" + (f"\n  {result}" if result else "")
        case blocks.Graph():
            titles = {node.link.address: node.link.text for node in block.nodes}
            for node in block.nodes:
                parents = ", ".join(titles[parent] for parent in node.parents)
                yield f"  {node.link.text}" + (f"  <  {parents}" if parents else "")


def page_text(page: blocks.Page, address: blocks.Address) -> str:
    if address.kind == "formula":
        return "\n".join(_lines(formulas()[address.name]))
    title = page.title + (f": {term_text(page.face)}" if page.face else "")
    return "\n".join([title, *[line for block in page.blocks for line in _lines(block)]])


def hits_text(hits: Sequence[Hit]) -> str:
    names = [hit.address.name if hit.address.kind == "formula" else hit.title for hit in hits]
    width = max(map(len, names))
    return "\n".join(
        f"{hit.address.kind:<9} {name:<{width}}  {hit.note.partition('. ')[0]}"
        for hit, name in zip(hits, names, strict=True)
    )
