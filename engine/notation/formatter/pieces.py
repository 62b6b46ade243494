"""Notation under construction, which remembers where each subterm went."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from scarab.engine.notation.folding import Folded
from scarab.engine.notation.nodes import Fence, Node, Row, Scripts, symbol
from scarab.engine.notation.operators import Level
from scarab.engine.notation.places import Address, Slot, Span, slots_of
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Path, Term

# ∑ and d/dx take in the factors that follow them. A stacked fraction needs brackets only as a base.
OPEN_ENDED = Level.SIGN + 5
STACKED = Level.PRODUCT + 10
COMMA = symbol(",")


class Piece(NamedTuple):
    """A stretch of a row. `path` says which subterm it is, from the term that is being written."""

    row: Row
    level: int = Level.ATOM
    # Each is a slot of this piece's one node, or else an offset in its row, and what stands there.
    inner: tuple[tuple[Slot | None, int, Piece], ...] = ()
    path: Path = ()


def sequence(*items: Node | Piece, level: int = Level.ATOM) -> Piece:
    row: list[Node] = []
    inner = []
    for item in items:
        if isinstance(item, Piece):
            inner.append((None, len(row), item))
            row += item.row
        else:
            row.append(item)
    return Piece(tuple(row), level, tuple(inner))


def structure(node: Node, *contents: Piece, level: int = Level.ATOM) -> Piece:
    """A node whose slots, in reading order, were filled from these pieces."""
    slots = zip(slots_of(node), contents, strict=True)
    return Piece((node,), level, tuple([(slot, 0, piece) for (slot, _), piece in slots]))


def fenced(body: Piece, left: str = "(", right: str = ")") -> Piece:
    return Piece((Fence(left, body.row, right),), Level.ATOM, (("body", 0, body),))


def raised(base: Piece, exponent: Piece) -> Piece:
    last = base.row[-1]
    if isinstance(last, Scripts) and last.superscript is None:
        # One node holds both scripts of x₁², so the base's span is its letter alone.
        scripts = Scripts(last.subscript, exponent.row)
        letter = Piece(base.row[:-1], path=base.path)
        both = Piece((scripts,), inner=(("superscript", 0, exponent),))
        return sequence(letter, both, level=Level.POWER)
    return sequence(base, structure(Scripts(None, exponent.row), exponent), level=Level.POWER)


def separated(pieces: Iterable[Piece], separator: Node = COMMA) -> Piece:
    return sequence(*[item for piece in pieces for item in (separator, piece)][1:])


@dataclass
class Writing:
    """One run of the formatter. `done` has the piece for each subterm written so far."""

    linear: bool
    vocabulary: Vocabulary
    called: frozenset[str]  # the functions that the whole term calls
    letters: frozenset[str]  # those, and its names, without their subscripts
    variables: frozenset[Term]  # by which the whole term differentiates
    done: dict[Term, Piece] = field(default_factory=dict)

    def part(self, term: Term, *path: int, level: int = Level.GUARD) -> Piece:
        """The subterm at `path`, in brackets if it binds less tightly than `level`."""
        for index in path:
            term = term.args[index]
        return placed(self.done[term], path, level)

    def parts(self, term: Term, start: int = 0, level: int = Level.GUARD) -> list[Piece]:
        return [self.part(term, index, level=level) for index in range(start, len(term.args))]


def placed(piece: Piece, path: Path, level: int = Level.GUARD) -> Piece:
    if piece.level < level:
        piece = fenced(piece)
    return Piece(piece.row, piece.level, piece.inner, path)


Form = Callable[[Term, Writing], Piece | None]


class PieceSpans(Mapping[Path, Span]):
    """The spans of a piece by path, listed only if someone asks."""

    def __init__(self, root: Piece, term: Term) -> None:
        self._root, self._term = root, term

    @cached_property
    def _spans(self) -> dict[Path, Span]:
        spans: dict[Path, Span] = {(): Span((), 0, len(self._root.row))}
        stack: list[tuple[Piece, Address, int, Path, Term]] = [(self._root, (), 0, (), self._term)]
        while stack:
            piece, address, start, path, term = stack.pop()
            for index in piece.path:
                path, term = (*path, self._unfolded_index(term, index)), term.args[index]
            if piece.path and not isinstance(term, Folded):
                spans.setdefault(path, Span(address, start, start + len(piece.row)))
            for slot, offset, inner in reversed(piece.inner):
                if slot is None:
                    stack.append((inner, address, start + offset, path, term))
                else:
                    stack.append((inner, (*address, (start, slot)), 0, path, term))
        return spans

    @cached_property
    def _folds(self) -> dict[Term, list[tuple[int, int]]]:
        return {}

    def _unfolded_index(self, term: Term, index: int) -> int:
        if term not in self._folds:
            operands = enumerate(term.args)
            self._folds[term] = [(n, a.elision.count) for n, a in operands if isinstance(a, Folded)]
        return index + sum(count - 1 for place, count in self._folds[term] if place < index)

    def __getitem__(self, path: Path) -> Span:
        return self._spans[path]

    def __iter__(self) -> Iterator[Path]:
        return iter(self._spans)

    def __len__(self) -> int:
        return len(self._spans)
