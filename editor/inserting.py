"""Putting a template in at the caret, or round the selection."""

from dataclasses import replace

from scarab.editor import motion
from scarab.editor.importing import insert_row
from scarab.editor.state import Caret, EditState
from scarab.editor.structures import parts_terms, unbracketed
from scarab.editor.subterms import ready_to_wrap
from scarab.editor.templates import HERE
from scarab.engine.notation.nodes import BigOperator, Fence, Node, Row
from scarab.engine.notation.places import Address, row_at, slots_of, with_slot
from scarab.engine.notation.vocabulary import Vocabulary


def insert_form(state: EditState, row: Row, vocabulary: Vocabulary) -> EditState:
    """Insert a row, and go to its first empty slot if it has one."""
    place = state.selection or state.around(0, 0)
    state = insert_row(state, row, vocabulary)
    return motion.to_hole_in(state, replace(place, end=state.caret.index)) or state


def insert_template(state: EditState, row: Row, vocabulary: Vocabulary) -> EditState:
    """The selection goes where the template has `HERE`, or after an operator."""
    mark = _mark_in(row, ())
    is_operator = isinstance(row[0], BigOperator) or bool(mark and mark.index)
    if not (mark or is_operator):
        return insert_form(state, row, vocabulary)
    state = ready_to_wrap(state)
    held = state.selected_row
    if not is_operator:
        return insert_form(state, _filled(row, unbracketed(held)), vocabulary)
    start = (state.selection or state.around(0, 0)).start
    operand = (Fence("(", held, ")"),) if any(map(parts_terms, held)) else held
    state = insert_form(state, (*_filled(row, ()), *operand), vocabulary)
    if mark is None:
        return state
    # The caret of d/d| stands in a slot that is not empty.
    address = (*state.caret.address, (start, mark.address[0][1]))
    return state.at(Caret(address, len(row_at(state.row, address))))


def has_mark(row: Row) -> bool:
    return _mark_in(row, ()) is not None


def _mark_in(row: Row, address: Address) -> Caret | None:
    for index, node in enumerate(row):
        if node == HERE:
            return Caret(address, index)
        for slot, inner in slots_of(node):
            if found := _mark_in(inner, (*address, (index, slot))):
                return found
    return None


def _filled(row: Row, content: Row) -> Row:
    nodes: list[Node] = []
    for node in row:
        for slot, inner in slots_of(node):
            node = with_slot(node, slot, _filled(inner, content))
        nodes += content if node == HERE else [node]
    return tuple(nodes)
