"""Making fractions, scripts and radicals, and leaving them."""

from dataclasses import replace
from typing import Literal

from scarab.editor.state import Direction, EditState
from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Fraction,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
)
from scarab.engine.notation.places import with_slot
from scarab.engine.notation.symbols import SIGNS, Atom

Script = Literal["subscript", "superscript"]

_LIMITS = {"subscript": "lower", "superscript": "upper"}
_SEPARATING = (Atom.BINARY, Atom.RELATION, Atom.PUNCTUATION, Atom.INNER)
# Slots that typing runs on in until it is told to leave.
_OPEN_ENDED = ("denominator", "subscript", "superscript", "radicand")


def atom_of(node: Node | None) -> Atom | None:
    if isinstance(node, Token) and node.kind is Kind.SYMBOL and node.text in SIGNS:
        return SIGNS[node.text].atom
    return None


def parts_terms(node: Node | None) -> bool:
    return (
        atom_of(node) in _SEPARATING or is_token(node, Kind.WORD) or isinstance(node, BigOperator)
    )


def ends_operand(node: Node | None) -> bool:
    return node is not None and not parts_terms(node)


def unbracketed(row: Row) -> Row:
    """What is inside, if the row is one pair of round brackets that only group."""
    match row:
        case (Fence("(", (Fraction(bar=False),), ")"),):
            return row
        case (Fence("(", body, ")"),) if not any(is_token(n, Kind.SYMBOL, ",") for n in body):
            return body
    return row


def fraction(state: EditState) -> EditState:
    """`a+2b|` becomes a + 2b over an empty denominator."""
    if state.selection is None:
        row, start = state.current_row, state.caret.index
        while start and not parts_terms(row[start - 1]):
            start -= 1
        while start < state.caret.index and isinstance(row[start], Space):
            start += 1
        state = state.selecting(replace(state.caret, index=start), state.caret)
    numerator = unbracketed(state.selected_row)
    made = state.inserted(Fraction(numerator, ()))
    return made.entered("denominator" if numerator else "numerator")


def script(state: EditState, slot: Script) -> EditState:
    """Open a script on what stands before the caret, or go into the one that it has."""
    if base := state.selected_row:
        state = state.inserted(*(base if len(base) == 1 else [Fence("(", base, ")")]))
    elif slot == "superscript" and state.slot in ("subscript", "lower") and _is_filled(state):
        state = leave(state)  # `x_1^2` squares x₁
    if isinstance(state.neighbour(Direction.FORWARD), Scripts):
        state = state.stepped(1)
    owner = state.neighbour(Direction.BACKWARD)
    if not isinstance(owner, Scripts | BigOperator):
        return state.inserted(with_slot(Scripts(), slot, ())).entered(slot)
    own_slot = _LIMITS[slot] if isinstance(owner, BigOperator) else slot
    opened = with_slot(owner, own_slot, getattr(owner, own_slot) or ())
    return state.spliced(state.around(1, 0), (opened,)).entered(own_slot)


def radical(state: EditState) -> EditState:
    return state.inserted(Radical(unbracketed(state.selected_row))).entered("radicand")


def can_leave(state: EditState) -> bool:
    """Whether the caret is at the end of a finished denominator, script or radicand."""
    return state.slot in _OPEN_ENDED and _is_filled(state)


def leave(state: EditState) -> EditState:
    return without_grouping(state).exited()


def without_grouping(state: EditState) -> EditState:
    """Drop the brackets of `1/(x-1)|` or `e^(x+1)|`, which paper does without."""
    if not is_grouped(state):
        return state
    return state.spliced(state.around(1, 0), unbracketed(state.current_row))


def is_grouped(state: EditState) -> bool:
    return can_leave(state) and unbracketed(state.current_row) is not state.current_row


def _is_filled(state: EditState) -> bool:
    at_end = state.selection is None and state.neighbour(Direction.FORWARD) is None
    return at_end and ends_operand(state.neighbour(Direction.BACKWARD))
