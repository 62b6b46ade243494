"""The start of notation that would run for pages. It serves where there is no term to fold."""

from dataclasses import replace

from scarab.engine.notation.nodes import Fence, Kind, Node, Row, Token
from scarab.engine.notation.places import slots_of

_LONGEST_WORD, _WORD_SHOWN = 2000, 200  # characters
_LARGEST_ROW, _ROW_SHOWN = 10_000, 300  # nodes
_DOTS = Token(Kind.TEXT, " …")


def abridged(token: Token) -> Token:
    if len(token.text) <= _LONGEST_WORD or token.kind is Kind.NUMBER:
        return token
    return Token(Kind.TEXT, f"{token.text[:_WORD_SHOWN]}…")


def abridged_row(row: Row) -> Row:
    """The same object, if it is short enough."""
    if _count(row, _LARGEST_ROW) > _LARGEST_ROW:
        row = _start(row, _ROW_SHOWN)
    nodes = tuple([abridged(node) if isinstance(node, Token) else node for node in row])
    return row if all(a is b for a, b in zip(row, nodes, strict=True)) else nodes


def _count(row: Row, enough: int) -> int:
    count, rows = 0, [row]
    while rows and (count := count + len(rows[-1])) <= enough:
        rows += [inner for node in rows.pop() for _, inner in slots_of(node)]
    return count


def _start(row: Row, room: int) -> Row:
    kept: list[Node] = []
    for node in row:
        if (size := _count((node,), room)) > room:
            if isinstance(node, Fence) and room > 1:
                kept.append(replace(node, body=_start(node.body, room - 1)))
            return (*kept, _DOTS)
        kept.append(node)
        room -= size
    return row
