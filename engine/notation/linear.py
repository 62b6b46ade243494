"""A row that has no 2D structure, as one line of text."""

from collections.abc import Iterator

from scarab.engine.notation.nodes import Fence, Kind, Node, Row, Space, Token
from scarab.engine.notation.symbols import SIGNS, Atom

_TIGHT = frozenset({"*", "/", "^", "_", "..", "!", "!!", "'", "%", "?", "|", "∇", "∂", "√", "."})
_ENDS_OPERAND = frozenset({"!", "!!", "'", "%", "?", "|"})


def linear_text(row: Row) -> str:
    out: list[str] = []
    stack: list[tuple[Iterator[Node], str]] = [(iter(row), "")]
    previous: Node | None = None
    while stack:
        node = next(stack[-1][0], None)
        if node is None:
            out[-1:] = [last.rstrip() for last in out[-1:]]
            out.append(stack.pop()[1])
            previous = _CLOSED
        elif isinstance(node, Fence):
            out.append(node.left)
            stack.append((iter(node.body), node.right))
            previous = None
        elif isinstance(node, Token):
            out.append(_spelt(node, previous))
            previous = node
        elif isinstance(node, Space):
            out.append(" " if _is_operand(previous) else "")
            previous = _CLOSED if _is_operand(previous) else previous
    return "".join(out).strip()


_CLOSED = Fence("(", (), ")")


def _is_operand(node: Node | None) -> bool:
    if isinstance(node, Token):
        return node.kind in (Kind.NAME, Kind.NUMBER) or node.text in _ENDS_OPERAND
    return node is not None


def _spelt(token: Token, previous: Node | None) -> str:
    text = token.text
    if token.kind is Kind.WORD:
        return f" {text} " if _is_operand(previous) else f"{text} "
    if token.kind is not Kind.SYMBOL:
        before = previous.kind if isinstance(previous, Token) else None
        # `2x` may touch, but `2 e` and `x y` may not.
        runs_in = before is Kind.NAME or (
            before is Kind.NUMBER and token.kind is Kind.NAME and text[:1] in "eE"
        )
        return " " * runs_in + text
    sign = SIGNS.get(text)
    spelling = text if sign is None else sign.ascii
    if sign is None or text in _TIGHT:
        return spelling
    if sign.atom is Atom.PUNCTUATION:
        return f"{spelling} "
    return f" {spelling} " if _is_operand(previous) or sign.atom is Atom.RELATION else spelling
