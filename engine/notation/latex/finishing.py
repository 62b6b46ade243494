"""From the nodes of a row as LaTeX gives them to notation: numbers, signs, brackets and primes."""

from collections.abc import Sequence
from dataclasses import replace

from scarab.engine.errors import LimitError
from scarab.engine.limits import MAX_NESTING
from scarab.engine.notation.latex.scanner import Scanner
from scarab.engine.notation.nodes import (
    Accent,
    Fence,
    Fraction,
    Grid,
    Kind,
    Node,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
    symbol,
)
from scarab.engine.notation.symbols import SIGNS, Atom

# What may close each bracket. Intervals such as [0, 1) mix two kinds.
CLOSERS = {"(": ")]", "[": "])", "{": "}", "⟨": "⟩", "⌊": "⌋", "⌈": "⌉", "⟦": "⟧"}
BARS = ("|", "‖")
BRACKET_SIGNS = frozenset({*CLOSERS, *"".join(CLOSERS.values()), *BARS})
_JOINED = {("∶", "="): ":=", ("∶", "∶"): "::", ("!", "!"): "!!", (".", "."): "..", ("..", "."): "…"}
_JOINED |= {("<", "="): "≤", (">", "="): "≥"}
_PRIME = symbol("'")


def sign_of(node: Node | None) -> str:
    return node.text if isinstance(node, Token) and node.kind is Kind.SYMBOL else ""


def atoms_in(row: Row) -> int:
    return sum([not isinstance(node, Scripts) and sign_of(node) != "'" for node in row])


def ends_operand(node: Node | None) -> bool:
    sign = SIGNS.get(sign_of(node))
    if sign is not None:
        return sign.atom in (Atom.ORDINARY, Atom.CLOSE, Atom.INNER)
    return node is not None and sign_of(node) not in BARS


class Finisher:
    def __init__(self, source: Scanner) -> None:
        self._source = source
        self._evaluation_bars: dict[int, Node] = {}

    def mark_as_evaluation_bar(self, bar: Node) -> None:
        """A large bar with scripts takes in what stands before it, unless it closes another."""
        self._evaluation_bars[id(bar)] = bar

    def row(self, nodes: Sequence[Node]) -> Row:
        if len(nodes) == 1 and isinstance(nodes[0], Token):
            return (nodes[0],)
        return self._settled(self._paired(self._joined(nodes)))

    def fence(self, left: str, nodes: Sequence[Node], right: str) -> Fence:
        return self._fence(left, self._paired(self._joined(nodes)), right)

    def _fence(self, left: str, paired: list[Node], right: str) -> Fence:
        # The bars of ⟨a|H|b⟩ are no modulus.
        return Fence(left, self._settled(paired, pair_bars=left != "⟨"), right)

    def _joined(self, nodes: Sequence[Node]) -> list[Node]:
        """Signs of several characters, and numbers, as one token each."""
        signs: list[Node] = []
        for node in nodes:
            previous = signs[-1] if signs else None
            if not (own := sign_of(node)):
                signs.append(node)
            elif previous is not None and (sign := _JOINED.get((sign_of(previous), own))):
                signs[-1] = self._source.in_place_of(previous, symbol(sign))
            elif own == "%" and _ends_in_amount(signs):
                signs.append(self._source.in_place_of(node, symbol("％")))
            else:
                signs.append(node)
        out: list[Node] = []
        index = 0
        while index < len(signs):
            number, end = _number_at(signs, index)
            first = signs[index]
            out.append(first if number is None else self._source.in_place_of(first, number))
            index = end
        return out

    def _paired(self, nodes: list[Node]) -> list[Node]:
        out: list[Node] = []
        opened: list[int] = []
        for node in nodes:
            sign = sign_of(node)
            if sign in CLOSERS:
                if len(opened) >= MAX_NESTING:
                    message = f"Brackets are nested beyond the limit of {MAX_NESTING:,} levels."
                    raise LimitError(message, column=self._source.column_of(node))
                opened.append(len(out))
            elif sign in BRACKET_SIGNS and (place := _opener(out, opened, sign)) is not None:
                left, *body = out[opened[place] :]
                del out[opened[place] :], opened[place:]
                node = self._source.in_place_of(left, self._fence(sign_of(left), body, sign))
            out.append(node)
        return out

    def _settled(self, nodes: list[Node], pair_bars: bool = True) -> Row:
        signs = {sign_of(node) for node in nodes} & BRACKET_SIGNS
        if pair_bars and signs and signs <= set(BARS):
            nodes = self._with_bars_paired(nodes)
        out: list[Node] = []
        for node in nodes:
            if isinstance(node, Scripts) or sign_of(node) == "'":
                self._attach(out, node)
                continue
            if isinstance(node, Fence):
                # This only undoes TeX's gap, as in f\!\left(x\right).
                while node.left and out and out[-1] == Space(-3):
                    out.pop()
                if node.grouping != _only_groups(node, out):
                    node = self._source.in_place_of(node, replace(node, grouping=not node.grouping))
            out.append(node)
        return tuple(out)

    def _with_bars_paired(self, nodes: list[Node]) -> list[Node]:
        """All of them, or none."""
        out: list[Node] = []
        opened: list[int] = []
        for node, following in zip(nodes, [*nodes[1:], None], strict=True):
            sign = sign_of(node)
            if sign in BARS:
                if opened and sign_of(out[opened[-1]]) == sign and ends_operand(out[-1]):
                    start = opened.pop()
                    fence = Fence(sign, self._settled(out[start + 1 :], pair_bars=False), sign)
                    node = self._source.in_place_of(out[start], fence)
                    del out[start:]
                elif id(node) in self._evaluation_bars and not opened:
                    start = len(out)
                    while start and not _parts_formulas(out[start - 1]):
                        start -= 1
                    fence = Fence("", self._settled(out[start:], pair_bars=False), "|")
                    node = self._source.in_place_of(node, fence)
                    del out[start:]
                elif isinstance(following, Scripts) or len(opened) >= MAX_NESTING:
                    return nodes
                else:
                    opened.append(len(out))
            out.append(node)
        return nodes if opened else out

    def _attach(self, out: list[Node], node: Node) -> None:
        """Primes stand alone, unless there is a subscript for them to go over."""
        if isinstance(node, Scripts) and (not out or isinstance(out[-1], Space)):
            out.append(self._source.in_place_of(node, Fence("", (), "")))
        previous = out[-1] if out else None
        if not isinstance(node, Scripts):
            if isinstance(previous, Scripts) and previous.subscript is not None:
                raised = previous.superscript or ()
                if all(mark == _PRIME for mark in raised):
                    merged = Scripts(previous.subscript, (*raised, node))
                    out[-1] = self._source.in_place_of(previous, merged)
                    return
            out.append(node)
        elif isinstance(previous, Accent) and previous.mark == "stack":
            out.append(node)
        elif node.subscript is not None:
            primes: list[Node] = []
            while len(out) > 1 and out[-1] == _PRIME:
                primes.append(out.pop())
            if primes:
                merged = Scripts(node.subscript, (*primes, *(node.superscript or ())))
                node = self._source.in_place_of(node, merged)
            out.append(node)
        elif node.superscript and all(mark == _PRIME for mark in node.superscript):
            for prime in node.superscript:
                self._attach(out, prime)
        else:
            out.append(node)


def _ends_in_amount(nodes: list[Node]) -> bool:
    """Whether a % here is per cent, as in 5% and p%, and not an earlier result."""
    solid = [node for node in nodes[-2:] if not isinstance(node, Space)]
    match solid[-1:]:
        case [Token(Kind.NUMBER) | Token(Kind.SYMBOL, ")")]:
            return True
        case [Token(Kind.NAME, text)]:
            return len(text) == 1
    return False


def _number_at(nodes: list[Node], start: int) -> tuple[Token | None, int]:
    """The number that starts here, if one does, and the index of what follows."""

    def is_digit(index: int) -> bool:
        return index < len(nodes) and is_token(nodes[index], Kind.NUMBER)

    leading = nodes[start + 1] if sign_of(nodes[start]) == "." and is_digit(start + 1) else None
    first = leading or nodes[start]
    if not (isinstance(first, Token) and first.kind is Kind.NUMBER):
        return None, start + 1
    parts: list[str] = []
    index, has_point = start, False
    while index < len(nodes):
        node = nodes[index]
        if isinstance(node, Token) and is_digit(index) and node.font is first.font:
            parts.append(node.text)
        elif sign_of(node) == "." and not has_point and is_digit(index + 1):
            parts.append(".")
            has_point = True
        elif not (
            node == Space(3)  # as in 1\,000\,000
            and [is_digit(index + step) for step in range(1, 5)] == [True, True, True, False]
        ):
            break
        index += 1
    return Token(Kind.NUMBER, "".join(parts), first.font), index


def _opener(out: list[Node], opened: list[int], closer: str) -> int | None:
    for place in reversed(range(len(opened))):
        if closer in CLOSERS[sign_of(out[opened[place]])]:
            return place
    return None


def _parts_formulas(node: Node) -> bool:
    sign = SIGNS.get(sign_of(node))
    return sign is not None and sign.atom in (Atom.RELATION, Atom.PUNCTUATION)


def _only_groups(fence: Fence, before: list[Node]) -> bool:
    """In print a[b + c] is a product. x[n] is still an entry, and [a, b] and {1} collections."""
    body = [node for node in fence.body if not isinstance(node, Space)]
    if fence.left + fence.right not in ("[]", "{}") or not body:
        return False
    if any(_parts_formulas(node) or is_token(node, Kind.WORD) for node in body):
        return False
    previous = before[-1] if before else None
    if len(body) == 1 and isinstance(body[0], Token):
        return isinstance(previous, Fraction) or is_token(previous, Kind.NUMBER)
    return not (len(body) == 1 and isinstance(body[0], Grid)) and sign_of(previous) != "∈"
