"""Addresses, pages, and the blocks that a page is made of."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from scarab.engine.knowledge.formulas import Formula
from scarab.engine.notation.formatter import format_term
from scarab.engine.notation.unicode_writer import to_unicode
from scarab.engine.terms import Term


class Address(NamedTuple):
    """Without a name, the list of all pages of that kind."""

    kind: str
    name: str = ""


HOME = Address("home")


class Link(NamedTuple):
    text: str
    address: Address


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Prose:
    text: str


@dataclass(frozen=True)
class Fact:
    """A row of a table: a label, then words, then links."""

    label: str | Link
    text: str = ""
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class Maths:
    term: Term
    caption: str = ""
    conditions: tuple[Term, ...] = ()
    link: Link | None = None


@dataclass(frozen=True)
class Plots:
    calls: tuple[Term, ...]


@dataclass(frozen=True)
class Spellings:
    """The call as each export language writes it."""

    call: Term


@dataclass(frozen=True)
class Example:
    """Statements, each with its result's text, which may be empty."""

    steps: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Node:
    link: Link
    parents: tuple[Address, ...] = ()


@dataclass(frozen=True)
class Graph:
    """Parents come before their children."""

    nodes: tuple[Node, ...]
    current: Address | None = None


Block: TypeAlias = Heading | Prose | Fact | Maths | Formula | Plots | Spellings | Example | Graph


@dataclass(frozen=True)
class Page:
    title: str
    blocks: tuple[Block, ...]
    above: Link | None = None
    face: Term | None = None  # how its subject is written

    @property
    def links(self) -> list[Link]:
        found = [self.above] if self.above else []
        for block in self.blocks:
            if isinstance(block, Fact):
                found += [link for link in (block.label, *block.links) if isinstance(link, Link)]
            elif isinstance(block, Maths) and block.link:
                found.append(block.link)
            elif isinstance(block, Graph):
                found += [node.link for node in block.nodes]
        return found


def in_words(term: Term) -> str:
    """A short term, to stand in a sentence."""
    return to_unicode(format_term(term).row)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def section(title: str, blocks: list[Block]) -> list[Block]:
    """Nothing, if it would be empty."""
    return [Heading(title), *blocks] if blocks else []
