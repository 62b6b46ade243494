"""Reading letters as names and keywords, afresh after every edit.

A row is spelt out as a string, with a mark for each structure, and cut into tokens again. The
string stays the same, so the caret keeps its place in it.
"""

import operator
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, takewhile

from scarab.editor.spelling import LONG_WORD, Speller
from scarab.editor.state import Caret, EditState
from scarab.engine.notation.nodes import (
    Fence,
    Font,
    Kind,
    Node,
    Row,
    Space,
    Token,
    digits,
    is_token,
    name,
    symbol,
    word,
)
from scarab.engine.notation.places import Address, Slot, slot_row, slots_of, with_slot
from scarab.engine.notation.symbols import KEYWORDS, STATEMENT_WORDS
from scarab.engine.notation.vocabulary import Vocabulary

_OPERAND, _SIGN = "▫", "∘"
_RUN = re.compile(r"(?P<number>[0-9.]*[0-9]\.?[eE][-+]?[0-9]+|[0-9.]+)|[^\W\d_]\w*|[-+_]")
_OPTION_VALUES = frozenset({"left", "right", "lex", "grlex", "grevlex", "top", "everywhere"})
_NAMING_STATEMENTS = ("set", "forget", "depends", "operator", "noncommuting")


def spelling(node: Node) -> str:
    if isinstance(node, Token) and node.font is Font.USUAL and node.kind is not Kind.TEXT:
        if node.kind is not Kind.SYMBOL or node.text in ("+", "-", "_", ",", "="):
            return node.text
        return _OPERAND if node.text in ("!", "!!", "'", "%") else _SIGN
    if isinstance(node, Fence) and node.left == "(":
        return "("
    return " " if isinstance(node, Space) else _OPERAND


def offsets(row: Row) -> list[int]:
    """Where each place of the row falls in its spelling."""
    return [0, *accumulate(len(spelling(node)) for node in row)]


@dataclass(frozen=True, slots=True)
class Setting:
    """Where a row stands. `callee` names the function whose brackets it fills."""

    slot: Slot | None = None
    callee: str = ""

    @staticmethod
    def inside(slot: Slot, before: Node | None) -> "Setting":
        return Setting(slot, before.text if slot == "body" and isinstance(before, Token) else "")


class Recogniser:
    """Cuts rows into tokens, knowing the names of a vocabulary and of one formula."""

    def __init__(self, vocabulary: Vocabulary, own_names: frozenset[str]) -> None:
        self.vocabulary = vocabulary
        self.own_names = own_names
        self._speller = Speller(vocabulary, own_names)

    def tree(self, row: Row, setting: Setting) -> Row:
        """The row and all within it. What does not change stays the same object."""
        nodes = list(self.row(row, setting))
        for index, node in enumerate(nodes):
            for slot, inner in () if isinstance(node, Token) else slots_of(node):
                read = self.tree(inner, Setting.inside(slot, nodes[index - 1] if index else None))
                if read is not inner:
                    nodes[index] = with_slot(nodes[index], slot, read)
        return row if tuple(nodes) == row else tuple(nodes)

    def row(self, row: Row, setting: Setting) -> Row:
        text = "".join(map(spelling, row))
        starting_at = dict(zip(offsets(row), row, strict=False))
        nodes: list[Node] = []
        position = 0
        while position < len(text):
            if run := _RUN.match(text, position):
                for token in self._tokens(run, setting):
                    # Keeping the old object lets the next edit see what it has left alone.
                    old = starting_at.get(position)
                    nodes.append(old if old is not None and old == token else token)
                    position += len(token.text)
                position = run.end()
            else:
                old = starting_at.get(position)
                is_whole = old is not None and len(spelling(old)) == 1
                nodes.append(old if old is not None and is_whole else symbol(text[position]))
                position += 1
        return tuple(nodes)

    def _tokens(self, run: re.Match[str], setting: Setting) -> list[Token]:
        letters, text = run.group(), run.string
        if run["number"]:
            return [digits(character) for character in letters]
        if len(letters) == 1:
            return [self._token(letters)]
        if keyword := self._keyword(run, setting):
            rest = self._speller.split(letters[len(keyword) :], text.startswith("(", run.end()))
            return [word(keyword), *map(self._token, rest)]
        if self._is_one_name(run, setting):
            return [name(letters)]
        return [*map(self._token, self._speller.split(letters, text.startswith("(", run.end())))]

    def _token(self, piece: str) -> Token:
        if piece in ("+", "-", "_"):
            return symbol(piece)
        if piece.isdigit():
            return digits(piece)
        return word(piece) if piece in KEYWORDS - self._speller.users else name(piece)

    def _keyword(self, run: re.Match[str], setting: Setting) -> str | None:
        """The keyword that this run is, or starts with."""
        letters, text, start = run.group(), run.string, run.start()
        if letters in self._speller.users:
            return None
        if setting.slot is None and start == 0:
            for keyword in STATEMENT_WORDS:
                if letters == keyword or (
                    len(keyword) >= LONG_WORD and letters.startswith(keyword)
                ):
                    return keyword
        if letters == "on" and setting.slot is None and text.startswith("depends"):
            return letters
        # `e^(in)` and `2if` are products, but a line of cases may start with its `if`.
        follows_operand = text[start - 1] in f" ({_OPERAND}" if start else type(setting.slot) is int
        return letters if letters in KEYWORDS and (follows_operand or letters == "not") else None

    def _is_one_name(self, run: re.Match[str], setting: Setting) -> bool:
        """Whether the run stands where only a name can."""
        letters, text, start = run.group(), run.string, run.start()
        if setting.slot is None:
            names_rules = text.startswith("rule ") and start == len("rule ")
            return names_rules or text.partition(" ")[0] in _NAMING_STATEMENTS
        if setting.slot == "subscript":
            return letters in self._speller.subscripts
        if setting.callee not in self.vocabulary.builtin_functions:
            return False
        before = text[start - 1 : start]
        is_option = text.startswith("=", run.end()) or setting.callee == "apply"
        return (before == "," and is_option) or (before == "=" and letters in _OPTION_VALUES)


class Names:
    """Recognition for one vocabulary."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._recogniser = Recogniser(vocabulary, frozenset())
        self._settled: Row = ()  # the last row that this recogniser gave

    def recognise(self, state: EditState) -> EditState:
        own_names = state.whole_names | defined_names(state.row)
        if is_token(next(iter(state.row), None), Kind.NAME, "both_sides"):
            own_names |= {"side"}
        if own_names != self._recogniser.own_names:
            self._recogniser, self._settled = Recogniser(self.vocabulary, own_names), ()
        start, end = _changed_stretch(self._settled, state.row)
        stretch = state.row[start:end]
        if (read := self._recogniser.tree(stretch, Setting())) is stretch:
            self._settled = state.row
            return state
        row = self._settled = (*state.row[:start], *read, *state.row[end:])
        return replace(state, row=row, caret=_carried(state.caret, state.row, row), anchor=None)


def _changed_stretch(old: Row, new: Row) -> tuple[int, int]:
    """What must be read again: all that differs, out to a plus or a structure on each side."""
    start, end = _alike(old, new), len(new) - _alike(reversed(old), reversed(new))
    # A statement's first word decides how the rest of it is read.
    if end < start or _opens_with_word(old) or _opens_with_word(new):
        return 0, len(new)
    start = max(start - 1, 0)
    while start and not _parts_runs(new, start):
        start -= 1
    while end < len(new) and not _parts_runs(new, end):
        end += 1
    return start, end + 1


def _opens_with_word(row: Row) -> bool:
    return "".join(map(spelling, row[:12])).startswith(tuple(STATEMENT_WORDS))


def _alike(old: Iterable[Node], new: Iterable[Node]) -> int:
    return sum(takewhile(bool, map(operator.is_, old, new)))


def _parts_runs(row: Row, index: int) -> bool:
    if is_token(row[index], Kind.SYMBOL, "+"):
        return spelling(row[index - 1])[-1:] not in ("e", "E")  # as in 2e+3
    return not isinstance(row[index], Token | Space | Fence)


def defined_names(row: Row) -> frozenset[str]:
    """The names left of `:=`: what is defined, and its parameters."""
    for index, node in enumerate(row):
        if isinstance(node, Token) and node.text == ":=":
            return frozenset(_runs(row[:index]))
    return frozenset()


def _runs(row: Row, prefix: str = "") -> Iterator[str]:
    for run in _RUN.finditer("".join(map(spelling, row))):
        if run.group()[0].isalpha() and len(run.group()) > 1:
            yield prefix + run.group()
    for node in row:
        for slot, inner in slots_of(node):
            yield from _runs(inner, "_" if slot == "subscript" else "")


def opened_at_caret(state: EditState) -> EditState:
    """With a name that has closed round the caret spelt out again, ready for an edit there."""
    overhang = state.caret.overhang
    if not overhang:
        return state
    letters = spelling(state.current_row[state.caret.index - 1])
    return state.spliced(state.around(1, 0), tuple(map(name, letters))).stepped(-overhang)


def _carried(caret: Caret, old: Row, new: Row) -> Caret:
    address: Address = ()
    for index, slot in caret.address:
        moved = offsets(new).index(offsets(old)[index])
        address += ((moved, slot),)
        old, new = slot_row(old[index], slot), slot_row(new[moved], slot)
    position, places = offsets(old)[caret.index] - caret.overhang, offsets(new)
    index = bisect_left(places, position)
    return Caret(address, index, places[index] - position)
