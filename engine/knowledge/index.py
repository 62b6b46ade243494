"""All that can be searched for, with its names and its text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property

from scarab.engine.commands.registry import commands
from scarab.engine.knowledge import types
from scarab.engine.knowledge.entries import entries, families
from scarab.engine.knowledge.formulas import formulas
from scarab.engine.knowledge.pages.blocks import Address, capitalised
from scarab.engine.knowledge.pages.own import own_names
from scarab.engine.scope import Scope


@dataclass(frozen=True)
class Hit:
    address: Address
    title: str
    note: str


@dataclass(frozen=True)
class Record:
    hit: Hit
    names: tuple[str, ...]  # its own first, then other systems'
    heading: str
    text: str = ""

    @cached_property
    def folded_names(self) -> tuple[str, ...]:
        return tuple(name.casefold() for name in self.names)

    @cached_property
    def heading_words(self) -> str:
        return spaced(f"{self.heading} {' '.join(self.names)}")

    @cached_property
    def all_words(self) -> str:
        return self.heading_words + spaced(self.text)


def spaced(text: str) -> str:
    """Its words, each after a space, so that the start of one is a plain substring."""
    plain = text.casefold().replace("'s", "").replace("iz", "is")
    return "".join(f" {word}" for word in re.findall(r"[^\W_]+", plain))


def _records() -> Iterator[Record]:
    for e in entries().values():
        hit = Hit(Address("function", e.name), e.name, capitalised(e.title))
        yield Record(hit, (e.name, *e.aliases), e.title, e.text)
    for c in commands().values():
        hit = Hit(Address("command", c.name), c.name, c.title)
        yield Record(hit, (c.name, *c.aliases), c.title, c.help)
    for s in types.structures().values():
        hit = Hit(Address("type", s.name), s.title, s.text)
        terms = " ".join([*[a.title for a in s.axioms], *[o.name for o in s.operations]])
        yield Record(hit, (s.title, s.name, *s.aliases), s.title, f"{s.text} {terms}")
    for d in types.constructors().values():
        hit = Hit(Address("domain", d.name), d.written, d.title)
        yield Record(hit, (d.name, *d.aliases), d.title, d.text)
    for f in families().values():
        yield Record(Hit(Address("family", f.name), f.title, f.text), (f.title,), f.title, f.text)
    for formula in formulas().values():
        heading = f"{formula.title} {formula.entry} {entries()[formula.entry].title}"
        yield Record(formula_hit(formula.name), (formula.name,), heading)


def formula_hit(name: str) -> Hit:
    formula = formulas()[name]
    return Hit(Address("formula", name), f"{formula.title} ({formula.entry})", formula.text)


@cache
def _built_in() -> tuple[Record, ...]:
    return tuple(_records())


def records(scope: Scope) -> list[Record]:
    """The user's names come first, since they win over ours."""
    own = [
        Record(Hit(Address("own", n), n, "In this worksheet"), (n,), n) for n in own_names(scope)
    ]
    return [*own, *_built_in()]
