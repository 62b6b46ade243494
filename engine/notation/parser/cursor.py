"""A position in a row that is being read, and the parts that reading makes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_NESTING
from scarab.engine.notation.nodes import Kind, Node, Row, Space, Token, is_token
from scarab.engine.notation.operators import PRINTED_OPERATORS, Operator
from scarab.engine.notation.places import Address, Slot, Span, slot_row
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.terms import Apply, Path, Term

_WIDE_SPACE = 18  # LaTeX's \quad


@dataclass(slots=True)
class Part:
    """A term with its place, and the same for each of its operands that has one."""

    term: Term
    span: Span | None = None
    operands: tuple[Part, ...] = ()


class PartSpans(Mapping[Path, Span]):
    """The spans of a part by path, listed only if someone asks."""

    def __init__(self, root: Part) -> None:
        self._root = root

    @cached_property
    def _spans(self) -> dict[Path, Span]:
        spans = {}
        stack: list[tuple[Path, Part]] = [((), self._root)]
        while stack:
            path, part = stack.pop()
            if part.span is not None:
                spans[path] = part.span
            stack += reversed([((*path, n), inner) for n, inner in enumerate(part.operands)])
        return spans

    def __getitem__(self, path: Path) -> Span:
        return self._spans[path]

    def __iter__(self) -> Iterator[Path]:
        return iter(self._spans)

    def __len__(self) -> int:
        return len(self._spans)


@dataclass
class Reading:
    """What the cursors of one statement share."""

    vocabulary: Vocabulary
    # The grammar is recursive; its parts reach the top of it through this.
    expression: Callable[[Cursor, int], Part]
    called: set[str] = field(default_factory=set)  # names seen as in `y(x)`
    multiplied: set[str] = field(default_factory=set)  # names taken as in `y(x + 1)`
    notes: list[str] = field(default_factory=list)
    fence_items: dict[tuple[Address, int], list[Part]] = field(default_factory=dict)
    counters: list[str] = field(default_factory=list)  # the indices of the sums being read
    closed_integrals: set[tuple[Address, int]] = field(default_factory=set)
    nesting: int = 0
    is_plain: bool = False  # in plain text * is the matrix product; drawn as a dot, it may be one
    has_waiting_operator: bool = False

    @cached_property
    def prefix(self) -> dict[str, Operator]:
        operators = [op for op in self.vocabulary.operators if op.form == "prefix"]
        return {sign: op for op in operators for sign in (op.sign, op.glyph) if sign}

    @cached_property
    def after_operand(self) -> dict[str, Operator]:
        operators = (*PRINTED_OPERATORS, *self.vocabulary.operators)
        later = [op for op in operators if op.form != "prefix"]
        return {sign: op for op in later for sign in (op.sign, op.glyph) if sign}

    @cached_property
    def words(self) -> frozenset[str]:
        """The signs that stand for functions, of which some may be spelt as names."""
        return frozenset(
            s for op in self.vocabulary.operators if op.glyph for s in (op.sign, op.glyph)
        )


class Cursor:
    """Steps over spaces by itself; `touches` tells whether there was one."""

    def __init__(self, reading: Reading, row: Row, address: Address = ()) -> None:
        self.reading, self.row, self.address = reading, row, address
        self.end = len(row)
        self.open_bars = 0
        self.index = self.consumed = 0
        self.move_to(0)

    def move_to(self, index: int) -> None:
        self.consumed = index
        while index < self.end and isinstance(self.row[index], Space):
            index += 1
        self.index = index

    @property
    def node(self) -> Node | None:
        return self.row[self.index] if self.index < self.end else None

    @property
    def sign(self) -> str:
        """The text of the symbol or keyword here, if that is what is here."""
        node = self.node
        if not isinstance(node, Token):
            return ""
        if node.kind in (Kind.SYMBOL, Kind.WORD):
            return "*" if node.text == "·" else node.text
        text = node.text.strip()
        return text if text in self.reading.words else ""

    @property
    def touches(self) -> bool:
        return self.index == self.consumed

    @property
    def is_after_wide_space(self) -> bool:
        gap = self.row[self.consumed : self.index]
        return sum([space.width for space in gap if isinstance(space, Space)]) >= _WIDE_SPACE

    def advance(self) -> None:
        self.move_to(self.index + 1)

    def take(self, text: str) -> bool:
        """Step over this sign or word, if it is here."""
        found = self.sign == text or is_token(self.node, Kind.NAME, text)
        if found:
            self.advance()
        return found

    def expect(self, text: str, example: str) -> None:
        if not self.take(text):
            raise self.error(f"“{text}” is missing here, as in {example}.")

    def inside(self, slot: Slot, index: int | None = None) -> Cursor:
        """A cursor on a slot of the node here, or of the one at `index`."""
        index = self.index if index is None else index
        return Cursor(self.reading, slot_row(self.row[index], slot), (*self.address, (index, slot)))

    def expression(self, level: int = 0) -> Part:
        """Read what binds at least as tightly as `level`."""
        reading = self.reading
        reading.nesting += 1
        if reading.nesting > 3 * MAX_NESTING:
            message = f"This is nested beyond the limit of {MAX_NESTING:,} levels."
            raise LimitError(message, span=self.here())
        part = reading.expression(self, level)
        reading.nesting -= 1
        return part

    def here(self) -> Span:
        return Span(self.address, self.index, min(self.index + 1, self.end))

    def since(self, start: int) -> Span:
        return Span(self.address, start, max(start, self.consumed))

    def leaf(self, term: Term, start: int) -> Part:
        return Part(term, self.since(start))

    def apply(self, head: str, operands: list[Part], start: int) -> Part:
        return Part(Apply(head, [p.term for p in operands]), self.since(start), tuple(operands))

    def error(self, message: str, start: int | None = None) -> ScarabError:
        return ScarabError(message, span=self.here() if start is None else self.since(start))

    def note(self, warning: str) -> None:
        self.reading.notes.append(warning)
