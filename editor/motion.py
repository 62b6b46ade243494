"""Moving the caret and the selection."""

from collections.abc import Callable, Iterator

from scarab.editor.grids import OPEN_CONDITION
from scarab.editor.state import Caret, Direction, EditState
from scarab.engine.notation.nodes import Fence, Grid, Node, Row, Scripts
from scarab.engine.notation.places import Address, Slot, Span, row_at, slots_of

# Each pair is a slot and the one beneath it.
_STACKS = (
    ("numerator", "denominator"),
    ("superscript", "subscript"),
    ("upper", "lower"),
    ("index", "radicand"),
)


def move(state: EditState, direction: Direction) -> EditState:
    """One place along, in reading order."""
    if span := state.selection:
        return state.at(Caret(span.address, span.end if direction > 0 else span.start))
    if state.caret.overhang:
        return state.stepped(min(direction, 0))
    entry = Direction(-direction)
    if (node := state.neighbour(direction)) is not None:
        if not (slots := slots_of(node)):
            return state.stepped(direction)
        return state.stepped(max(direction, 0)).entered(slots[min(direction, 0)][0], entry)
    if (parent := state.parent) is None:
        return state.at(state.caret)
    order = [slot for slot, _ in slots_of(parent)]
    position = order.index(state.caret.address[-1][1]) + direction
    if 0 <= position < len(order):
        return state.exited().entered(order[position], entry)
    return state.exited(direction)


def jump(state: EditState, direction: Direction) -> EditState:
    """Over one whole node, or out of the structure."""
    if state.neighbour(direction) is not None:
        return state.stepped(direction)
    return state.exited(direction) if state.caret.address else state.at(state.caret)


def to_edge(state: EditState, direction: Direction) -> EditState:
    return state.at(Caret((), len(state.row) if direction > 0 else 0))


def extend(state: EditState, direction: Direction) -> EditState:
    """Move the selection's free end over one whole node."""
    anchor = state.anchor or Caret(state.caret.address, state.caret.index)
    return state.selecting(anchor, jump(state, direction).caret)


def extend_to_edge(state: EditState, direction: Direction) -> EditState:
    anchor = state.anchor or Caret(state.caret.address, state.caret.index)
    return state.selecting(anchor, to_edge(state, direction).caret)


def select_all(state: EditState) -> EditState:
    return state.selecting(Caret(), Caret((), len(state.row)))


def move_vertically(
    state: EditState, direction: Direction, column: Callable[[Caret], float], wanted: float
) -> EditState | None:
    """To the slot above or below, at the column nearest `wanted`. None if there is no such slot."""
    inner = state
    while (parent := inner.parent) is not None:
        slot = inner.caret.address[-1][1]
        if (target := _slot_beyond(parent, slot, direction)) is not None:
            end = inner.exited().entered(target).caret
            places = [Caret(end.address, index) for index in range(end.index, -1, -1)]
            return state.at(min(places, key=lambda place: abs(column(place) - wanted)))
        inner = inner.exited()
        if isinstance(parent, Scripts) and (slot == "superscript") == (direction > 0):
            return inner
    return None


def to_hole(state: EditState, direction: Direction) -> EditState | None:
    """To the next empty slot or, failing that, out of the structure. None if neither exists."""
    order = list(_rows_and_caret(state.row, (), state.caret))[::direction]
    for address in order[order.index(None) + 1 :]:
        row = row_at(state.row, address or ())
        if address and address != state.caret.address and row in ((), OPEN_CONDITION):
            return state.at(Caret(address, len(row)))
    if not state.caret.address:
        return None
    outside = state.exited(direction)
    # A matrix and its brackets are left together.
    is_bracketed = isinstance(state.parent, Grid) and isinstance(outside.parent, Fence)
    return outside.exited(direction) if is_bracketed else outside


def to_hole_in(state: EditState, span: Span) -> EditState | None:
    """To the first empty slot within the span, if it has one."""
    for address in _rows_and_caret(state.row, (), state.caret):
        is_inner = address and address != span.address and span.covers(Span(address, 0, 0))
        if address and is_inner and not row_at(state.row, address):
            return state.at(Caret(address, 0))
    return None


def _rows_and_caret(row: Row, address: Address, caret: Caret) -> Iterator[Address | None]:
    """Every slot's address in reading order, with None where the caret comes."""
    for index in range(len(row) + 1):
        if index == caret.index and address == caret.address:
            yield None
        for slot, inner in slots_of(row[index]) if index < len(row) else ():
            yield (*address, (index, slot))
            yield from _rows_and_caret(inner, (*address, (index, slot)), caret)


def _slot_beyond(node: Node, slot: Slot, direction: Direction) -> Slot | None:
    present = dict(slots_of(node))
    if isinstance(node, Grid) and isinstance(slot, int):
        cell = slot + direction * len(node.cells[0])
        return cell if cell in present else None
    for stack in _STACKS:
        source, target = stack[::direction]
        if slot == source and target in present:
            return target
    return None
