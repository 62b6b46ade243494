"""A formula with its caret and selection. In comments, `|` is the caret."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

from scarab.engine.notation.nodes import Kind, Node, Row, Token, is_token, symbol
from scarab.engine.notation.places import Address, Slot, Span, row_at, slots_of, with_row

# An edit that would nest structures deeper than this is refused, since reading them recurses.
MAX_DEPTH = 50
TOO_DEEP = f"The editor nests no deeper than {MAX_DEPTH} levels. Define a name for an inner part."
# Each key sets the whole formula again, so a longer one is not taken in.
MAX_LENGTH = 100_000
TOO_LONG = f"The editor holds up to {MAX_LENGTH:,} characters. Run a longer formula from a script."


class Direction(IntEnum):
    """Backward is left or up; forward is right or down."""

    BACKWARD = -1
    FORWARD = 1


@dataclass(frozen=True, slots=True)
class Caret:
    """The place before node `index` of the row at `address`.

    Typing can complete a name round the caret, as in `co|t` on the way to `cos|t`. The caret then
    stands after the name, and `overhang` counts the letters that are in truth to its right.
    """

    address: Address = ()
    index: int = 0
    overhang: int = 0

    def outside(self, direction: Direction) -> Caret:
        """The place beside the structure that holds this one."""
        return Caret(self.address[:-1], self.address[-1][0] + (direction > 0))


@dataclass(frozen=True, slots=True)
class EditState:
    """The selection runs from `anchor` to `caret`; `others` are further terms to its right.

    `whole_names` came in as names, from text or a finished step, and so are not taken for products.
    """

    row: Row = ()
    caret: Caret = Caret()
    anchor: Caret | None = None
    whole_names: frozenset[str] = frozenset()
    others: tuple[Span, ...] = ()

    @property
    def current_row(self) -> Row:
        return row_at(self.row, self.caret.address)

    @property
    def parent(self) -> Node | None:
        """The structure that the caret is in."""
        if not self.caret.address:
            return None
        return row_at(self.row, self.caret.address[:-1])[self.caret.address[-1][0]]

    @property
    def slot(self) -> Slot | None:
        return self.caret.address[-1][1] if self.caret.address else None

    @property
    def selection(self) -> Span | None:
        """The whole nodes between anchor and caret, in the deepest row that holds both."""
        if self.anchor is None:
            return None
        level = 0
        for ours, theirs in zip(self.caret.address, self.anchor.address, strict=False):
            if ours != theirs:
                break
            level += 1
        edges = [*_edges(self.caret, level), *_edges(self.anchor, level)]
        start, end = min(edges), max(edges)
        return Span(self.caret.address[:level], start, end) if start < end else None

    @property
    def selections(self) -> list[Span]:
        return [span, *self.others] if (span := self.selection) else []

    @property
    def selected_row(self) -> Row:
        """Terms that stand apart come as their sum."""
        nodes: Row = ()
        for span in self.selections:
            part = row_at(self.row, span.address)[span.start : span.end]
            is_signed = not nodes or is_token(part[0], Kind.SYMBOL, "-", "±", "∓")
            nodes += part if is_signed else (symbol("+"), *part)
        return nodes

    def neighbour(self, direction: Direction) -> Node | None:
        row, index = self.current_row, self.neighbour_index(direction)
        return row[index] if 0 <= index < len(row) else None

    def neighbour_index(self, direction: Direction) -> int:
        return self.caret.index - (direction < 0)

    def at(self, caret: Caret) -> EditState:
        return replace(self, caret=caret, anchor=None, others=())

    def selecting(self, anchor: Caret, caret: Caret) -> EditState:
        return replace(self, caret=caret, anchor=anchor, others=())

    def spliced(self, span: Span, nodes: Row) -> EditState:
        """With `nodes` in place of the span, and the caret after them."""
        row = row_at(self.row, span.address)
        top = with_row(self.row, span.address, (*row[: span.start], *nodes, *row[span.end :]))
        caret = Caret(span.address, span.start + len(nodes))
        return replace(self, row=top, caret=caret, anchor=None, others=())

    def inserted(self, *nodes: Node) -> EditState:
        """With `nodes` at the caret, or in place of the selection."""
        return self.spliced(self.selection or self.around(0, 0), nodes)

    def around(self, before: int, after: int) -> Span:
        """So many nodes before the caret, and so many after it."""
        return Span(self.caret.address, self.caret.index - before, self.caret.index + after)

    def entered(self, slot: Slot, edge: Direction = Direction.FORWARD) -> EditState:
        """With the caret at one end of a slot of the node before it."""
        address = (*self.caret.address, (self.caret.index - 1, slot))
        return self.at(Caret(address, len(row_at(self.row, address)) if edge > 0 else 0))

    def exited(self, direction: Direction = Direction.FORWARD) -> EditState:
        return self.at(self.caret.outside(direction))

    def stepped(self, count: int) -> EditState:
        """With the caret moved along its row, over whole nodes."""
        return self.at(Caret(self.caret.address, self.caret.index + count))

    def with_parent(self, *nodes: Node) -> EditState:
        """With `nodes` in place of the structure that the caret is in, and the caret after them."""
        outside = self.exited()
        return outside.spliced(outside.around(1, 0), nodes)


def _edges(caret: Caret, level: int) -> tuple[int, ...]:
    if len(caret.address) == level:
        return (caret.index,)
    index = caret.address[level][0]
    return index, index + 1


def is_too_long(row: Row) -> bool:
    length, rows = 0, [row]
    while rows and length <= MAX_LENGTH:
        for node in rows.pop()[: MAX_LENGTH + 1]:
            length += len(node.text) if isinstance(node, Token) else 1
            rows += [inner for _, inner in slots_of(node)]
    return length > MAX_LENGTH


def depth_of(row: Row) -> int:
    depth, rows = 0, [row]
    while rows := [
        inner
        for outer in rows
        for node in outer
        if not isinstance(node, Token)
        for _, inner in slots_of(node)
    ]:
        depth += 1
    return depth
