"""Plain text into notation. Brackets become fences; `/` and `^` stay signs in the row."""

import re
import unicodedata
from dataclasses import dataclass, field

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_INPUT_LENGTH, MAX_NESTING
from scarab.engine.notation import characters
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Fence,
    Fraction,
    Kind,
    Node,
    Row,
    Scripts,
    Space,
    digits,
    is_token,
    name,
    symbol,
    word,
)
from scarab.engine.notation.operators import OPERATORS
from scarab.engine.notation.places import Span
from scarab.engine.notation.symbols import ACCENT_CHARACTERS, BRACKETS, KEYWORDS, STATEMENT_WORDS

_OPENING = {left: right for left, right in BRACKETS.items() if left != right}
_MARKS = {ACCENT_CHARACTERS[mark]: mark for mark in ("dot", "ddot", "dddot", "hat", "vec")}
_CLOSING = frozenset(_OPENING.values())
_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}  # as a PDF gives them
_LETTER = "A-Za-zÀ-ÖØ-öø-ĥĨ-ɏЀ-ӿ"
_TOKEN = re.compile(
    rf"""(?P<blank>(?:\s|\#[^\n]*)+)
    | (?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | %(?P<constant>pi|e|i)\b
    | (?P<name>[{_LETTER}][{_LETTER}0-9]*(?:_[{_LETTER}0-9]+)*)
    | (?P<raised>[{"".join(characters.SUPERSCRIPTS)}]+)
    | (?P<lowered>[{"".join(characters.SUBSCRIPTS)}]+)
    | (?P<sign>\*\*|<=|>=|!=|<>|==|->|:=|::|\.\.|!!|.)""",
    re.VERBOSE | re.DOTALL,
)


@dataclass
class Lexed:
    """A row with the column of each of its nodes, and the same for each fence's body."""

    nodes: list[Node] = field(default_factory=list)
    columns: list[int] = field(default_factory=list)
    bodies: dict[int, "Lexed"] = field(default_factory=dict)
    end: int = 1

    @property
    def row(self) -> Row:
        return tuple(self.nodes)

    def column(self, span: Span) -> int:
        """Where the span starts in the text, counted from 1."""
        level = self
        for index, _ in span.address:
            if index not in level.bodies:
                return level.columns[index]
            level = level.bodies[index]
        return level.columns[span.start] if span.start < len(level.columns) else level.end

    def add(self, node: Node, column: int) -> None:
        self.nodes.append(node)
        self.columns.append(column)


def read_text(text: str) -> Row:
    return lex(text).row


def lex(text: str) -> Lexed:
    if len(text) > MAX_INPUT_LENGTH:
        raise LimitError(
            f"This input has {len(text):,} characters; the limit is {MAX_INPUT_LENGTH:,}.", column=1
        )
    text, columns = _cleaned(text)
    current = Lexed(end=columns[-1])
    outer: list[tuple[Lexed, str, int]] = []
    after_blank = False
    for match in _TOKEN.finditer(text):
        kind, column = match.lastgroup or "", columns[match.start()]
        if kind == "blank":
            after_blank = True
            continue
        piece = match[kind]
        if after_blank and current.nodes and _blank_matters(current.nodes[-1], kind, piece):
            current.add(Space(), column - 1)
        after_blank = False
        if piece in _OPENING:
            if len(outer) >= MAX_NESTING:
                message = f"Brackets are nested beyond the limit of {MAX_NESTING:,} levels."
                raise LimitError(message, column=column)
            outer.append((current, piece, column))
            current = Lexed()
        elif piece in _CLOSING:
            current = _close(current, outer, piece, column)
        elif piece in _MARKS and current.nodes and is_token(current.nodes[-1], Kind.NAME):
            current.nodes[-1] = Accent(_MARKS[piece], (current.nodes[-1],))
        else:
            _check_neighbours(current, kind, piece, column)
            for node in _nodes(kind, piece):
                current.add(node, column)
    if outer:
        _, left, column = outer[-1]
        message = f"This bracket {left} is never closed: a {_OPENING[left]} is missing."
        raise ScarabError(message, column=column)
    _mark_statement_word(current.nodes)
    return current


def _cleaned(text: str) -> tuple[str, range | list[int]]:
    """The text in plain characters, and the column that each had, with one for the end."""
    if text.isascii():
        return text, range(1, len(text) + 2)
    visible = [(n, c) for n, c in enumerate(text, 1) if c not in characters.INVISIBLE]
    kept = [(n, letter) for n, c in visible for letter in _LIGATURES.get(c, c)]
    plain = "".join([c if c.isascii() else characters.plain_form(c) for _, c in kept])
    return plain, [n for n, _ in kept] + [len(text) + 1]


def _blank_matters(previous: Node, kind: str, piece: str) -> bool:
    if kind == "number":
        return is_token(previous, Kind.NUMBER) or is_token(previous, Kind.SYMBOL, "%")
    ends_operand = isinstance(previous, Fence | Scripts) or is_token(previous, Kind.SYMBOL, "%")
    is_leaf = is_token(previous, Kind.NAME) or is_token(previous, Kind.NUMBER)
    return piece in "([" and (ends_operand or is_leaf)


def _check_neighbours(current: Lexed, kind: str, piece: str, column: int) -> None:
    if kind == "number" and current.nodes and is_token(current.nodes[-1], Kind.NUMBER):
        raise ScarabError(f"The number before {piece} already has its point.", column=column)


def _close(body: Lexed, outer: list[tuple[Lexed, str, int]], right: str, column: int) -> Lexed:
    if not outer:
        raise ScarabError(f"This bracket {right} closes nothing.", column=column)
    parent, left, opened_at = outer.pop()
    if _OPENING[left] != right:
        message = f"This bracket {right} does not match the {left} at column {opened_at}."
        raise ScarabError(message, column=column)
    body.end = column
    parent.bodies[len(parent.nodes)] = body
    parent.add(Fence(left, body.row, right), opened_at)
    return parent


def _nodes(kind: str, piece: str) -> list[Node]:
    if kind == "number":
        return [digits(piece.lower())]
    if len(piece) == 1 and (apart := unicodedata.normalize("NFD", piece))[1:] in _MARKS:
        return [Accent(_MARKS[apart[1:]], (name(apart[0]),))]  # ẍ
    if kind in ("name", "constant"):
        return [word(piece) if piece in KEYWORDS else name(piece)]
    if kind == "raised":
        return [Scripts(superscript=_script(piece, characters.SUPERSCRIPTS))]
    if kind == "lowered":
        return [Scripts(subscript=_script(piece, characters.SUBSCRIPTS))]
    if piece in characters.LETTER_NAMES:
        return [name(characters.LETTER_NAMES[piece])]
    if piece == "¬":
        return [word("not")]
    if piece in "·⋅∙•":
        return [symbol("·")]
    if piece in characters.BIG_OPERATORS:
        return [BigOperator(piece)]
    if piece == "″":
        return [symbol("'"), symbol("'")]
    if not piece.isascii() and (parts := characters.vulgar_fraction(piece)):
        return [Fraction((digits(parts[0]),), (digits(parts[1]),))]
    return [symbol(characters.SIGN_SPELLINGS.get(piece, piece))]


def _script(piece: str, table: dict[str, str]) -> Row:
    text = "".join([table[character] for character in piece])
    try:
        return read_text(text)
    except ScarabError:
        return tuple([symbol(character) for character in text])


def _mark_statement_word(nodes: list[Node]) -> None:
    """`set` and its kin are keywords only where they start a statement: `set := 2` defines one."""
    for keyword in STATEMENT_WORDS:
        if nodes and is_token(nodes[0], Kind.NAME, keyword):
            second = nodes[1] if len(nodes) > 1 else None
            is_operand = is_token(second, Kind.SYMBOL) and not is_token(
                second, Kind.SYMBOL, "-", "|"
            )
            is_declared = keyword in ("operator", "forget") and _is_free_sign(second)
            if is_declared or not is_operand:
                nodes[0] = word(keyword)


def _is_free_sign(node: Node | None) -> bool:
    """Whether a user may declare it as an operator."""
    taken = [operator.sign for operator in OPERATORS if not operator.glyph]
    return not is_token(node, Kind.SYMBOL, ":=", "'", "_", ",", *taken)
