"""Addresses of rows, and of stretches of rows, in notation."""

from dataclasses import dataclass, replace
from typing import Any

from scarab.engine.notation.nodes import Grid, Node, Row

Slot = str | int  # a slot's name, or the number of a grid's cell
Address = tuple[tuple[int, Slot], ...]  # from the top row down: a node's index, then its slot


@dataclass(frozen=True, slots=True)
class Span:
    """Nodes `start` up to but not including `end`, of the row at `address`."""

    address: Address
    start: int
    end: int

    def covers(self, other: "Span") -> bool:
        level = len(self.address)
        if other.address[:level] != self.address:
            return False
        if len(other.address) > level:
            return self.start <= other.address[level][0] < self.end
        return self.start <= other.start and other.end <= self.end


def slots_of(node: Node) -> list[tuple[Slot, Row]]:
    """The slots that are present, in reading order."""
    if isinstance(node, Grid):
        return list(enumerate(cell for line in node.cells for cell in line))
    return [(slot, row) for slot in node.slots if (row := getattr(node, slot)) is not None]


def slot_row(node: Node, slot: Slot) -> Row:
    if isinstance(slot, int):
        assert isinstance(node, Grid)
        line, column = divmod(slot, len(node.cells[0]))
        return node.cells[line][column]
    row: Row = getattr(node, slot)
    return row


def with_slot(node: Node, slot: Slot, row: Row) -> Node:
    if isinstance(slot, int):
        assert isinstance(node, Grid)
        line, column = divmod(slot, len(node.cells[0]))
        changed = (*node.cells[line][:column], row, *node.cells[line][column + 1 :])
        return replace(node, cells=(*node.cells[:line], changed, *node.cells[line + 1 :]))
    change: dict[str, Any] = {slot: row}
    return replace(node, **change)


def row_at(top: Row, address: Address) -> Row:
    for index, slot in address:
        top = slot_row(top[index], slot)
    return top


def with_row(top: Row, address: Address, row: Row) -> Row:
    """`top` with the row at `address` replaced. Everything off that path is shared."""
    rows = [top]
    for index, slot in address[:-1]:
        rows.append(slot_row(rows[-1][index], slot))
    for parent, (index, slot) in zip(reversed(rows), reversed(address), strict=False):
        row = (*parent[:index], with_slot(parent[index], slot, row), *parent[index + 1 :])
    return row
