"""Backspace and Delete. They take a structure apart step by step, and keep what it holds."""

from dataclasses import replace

from scarab.editor.brackets import remove_bracket
from scarab.editor.motion import move
from scarab.editor.state import Direction, EditState
from scarab.editor.structures import parts_terms
from scarab.engine.notation.nodes import (
    BigOperator,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Token,
)
from scarab.engine.notation.places import slots_of
from scarab.engine.notation.symbols import NAMED_GLYPHS


def delete(state: EditState, direction: Direction) -> EditState:
    if state.selection:
        return state.inserted()
    if (node := state.neighbour(direction)) is None:
        return _delete_at_edge(state, direction)
    span = state.around(direction < 0, direction > 0)
    if isinstance(node, Token) and (rest := _shortened(node, direction)):
        return state.spliced(span, (replace(node, text=rest),)).stepped(-(direction > 0))
    if _is_blank(node) and not (isinstance(node, Fence) and direction < 0 and not node.provisional):
        return state.spliced(span, ())
    inside = move(state, direction)
    side = Direction(-direction)
    if isinstance(node, Fence) and node.provisional != ("right" if side > 0 else "left"):
        return remove_bracket(inside, side)
    return inside


def _shortened(token: Token, direction: Direction) -> str:
    """A word loses a letter; what is drawn as one glyph goes whole."""
    is_function = token.font in (Font.OPERATOR, Font.PRINTED)
    if token.kind is Kind.SYMBOL or token.text in NAMED_GLYPHS or is_function:
        return ""
    return token.text[1:] if direction > 0 else token.text[:-1]


def _is_blank(node: Node) -> bool:
    return not any(row for _, row in slots_of(node))


def _delete_at_edge(state: EditState, direction: Direction) -> EditState:
    match parent := state.parent:
        case None:
            return state
        case Fence():
            return remove_bracket(state, direction)
        case Scripts():
            return _dissolve_script(state, parent, direction)
        case Radical(radicand, ()) if state.slot == "index":
            return state.with_parent(Radical(radicand)).entered("radicand", Direction.BACKWARD)
        case Grid() | BigOperator():
            return state.with_parent() if _is_blank(parent) else move(state, direction)
        case Fraction(numerator, ()) if any(map(parts_terms, numerator)):
            # The brackets that `/` dropped come back.
            restored = state.with_parent(Fence("(", numerator, ")"))
            return restored.stepped(-(state.slot == "numerator" and direction < 0))
    slots = slots_of(parent)
    after_caret = [slot for slot, _ in slots].index(state.caret.address[-1][1]) + (direction > 0)
    contents = [node for _, row in slots for node in row]
    return state.with_parent(*contents).stepped(-sum(len(row) for _, row in slots[after_caret:]))


def _dissolve_script(state: EditState, scripts: Scripts, direction: Direction) -> EditState:
    if state.slot == "subscript":
        other = Scripts(superscript=scripts.superscript)
    else:
        other = Scripts(subscript=scripts.subscript)
    kept: Row = (other,) if slots_of(other) else ()
    contents = state.current_row
    return state.with_parent(*kept, *contents).stepped(-len(contents) if direction < 0 else 0)
