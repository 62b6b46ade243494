"""Brackets. Typing one supplies its partner, which is provisional until it is typed too."""

from dataclasses import replace

from scarab.editor.state import Direction, EditState
from scarab.editor.structures import atom_of, ends_operand, leave, without_grouping
from scarab.engine.notation.nodes import Fence, Kind, is_token
from scarab.engine.notation.symbols import BRACKETS, Atom

OPENERS = {right: left for left, right in BRACKETS.items()}


def bracket(state: EditState, sign: str) -> EditState:
    left = sign if sign in BRACKETS else OPENERS[sign]
    if body := state.selected_row:
        wrapped = state.inserted(Fence(left, body, BRACKETS[left]))
        return wrapped if sign in OPENERS else wrapped.entered("body", Direction.BACKWARD)
    if sign not in OPENERS:
        return _open(state, left)
    if sign not in BRACKETS:
        return _close(state, sign) or _close_unopened(state, sign)
    # A bar closes only after an operand, so that `||x|-1|` nests.
    closes = ends_operand(state.neighbour(Direction.BACKWARD))
    return (_close(state, sign) if closes else None) or _open(state, left)


def remove_bracket(inside: EditState, side: Direction) -> EditState:
    """Delete one bracket of the fence that the caret is in, leaving the caret where it stood."""
    fence = inside.parent
    assert isinstance(fence, Fence)
    if fence.provisional or not fence.body or not (fence.left and fence.right):
        unwrapped = inside.with_parent(*fence.body)
        return unwrapped if side > 0 else unwrapped.stepped(-len(fence.body))
    outside = inside.exited()
    row, end = outside.current_row, outside.caret.index
    if side > 0:
        widened = replace(fence, body=fence.body + row[end:], provisional="right")
        span, offset = outside.around(1, len(row) - end), len(fence.body)
    else:
        start = _clause_start(inside.exited(Direction.BACKWARD))
        widened = replace(fence, body=row[start : end - 1] + fence.body, provisional="left")
        span, offset = outside.around(end - start, 0), end - 1 - start
    return outside.spliced(span, (widened,)).entered("body", Direction.BACKWARD).stepped(offset)


def _open(state: EditState, left: str) -> EditState:
    row, index, fence = state.current_row, state.caret.index, state.parent
    if isinstance(fence, Fence) and fence.provisional == "left" and fence.left == left:
        opened = state.with_parent(*row[:index], replace(fence, body=row[index:], provisional=None))
    else:
        fence = Fence(left, row[index:], BRACKETS[left], "right")
        opened = state.spliced(state.around(0, len(row) - index), (fence,))
    return opened.entered("body", Direction.BACKWARD)


def _close(state: EditState, right: str) -> EditState | None:
    """Close the fence that the caret is in, however deep. None if it awaits no such bracket."""
    at_end = state.neighbour(Direction.FORWARD) is None
    while (fence := state.parent) is not None and not isinstance(fence, Fence):
        state = leave(state)
        at_end = at_end and state.neighbour(Direction.FORWARD) is None
    if fence is None or fence.right != right or fence.provisional == "left":
        return None
    if fence.provisional is None:
        return state.exited() if at_end else None
    inside, rest = fence.body[: state.caret.index], fence.body[state.caret.index :]
    closed = state.with_parent(replace(fence, body=inside, provisional=None), *rest).stepped(
        -len(rest)
    )
    if closed.slot == "radicand" and without_grouping(closed) is not closed:
        return leave(closed)  # `sqrt(x+1)` ends at its bracket
    return closed


def _close_unopened(state: EditState, right: str) -> EditState:
    start, end = _clause_start(state), state.caret.index
    fence = Fence(OPENERS[right], state.current_row[start:end], right, "left")
    closed = state.spliced(state.around(end - start, 0), (fence,))
    return closed if fence.body else closed.entered("body")


def _clause_start(state: EditState) -> int:
    """Where the caret's side of a relation starts: `y=x+1)` brackets x + 1."""
    row = state.current_row
    for index in range(state.caret.index, 0, -1):
        if atom_of(row[index - 1]) is Atom.RELATION or is_token(row[index - 1], Kind.WORD):
            return index
    return 0
