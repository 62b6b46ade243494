"""LaTeX source as a stream of commands and characters."""

import re
from typing import TypeVar

from scarab.engine.errors import ScarabError
from scarab.engine.notation.characters import INVISIBLE
from scarab.engine.notation.nodes import Node

_N = TypeVar("_N", bound=Node)

# Within one line, % is a comment only before words: `\frac{%}{2}` and `50%` keep theirs.
_COMMENT = r"%[^\n]*\n|(?<=\s)%+ +[A-Za-z]{2}[^\n]*"
_BLANK = rf"(?:[\s{''.join(INVISIBLE)}]|{_COMMENT})*"
_PIECE = re.compile(r"\\[A-Za-z]+|\\.|\$\$|.|", re.DOTALL)
_NEXT = re.compile(f"{_BLANK}({_PIECE.pattern})", re.DOTALL)
_MU_PER_UNIT = {"mu": 1.0, "em": 18.0, "ex": 7.75, "pt": 1.8, "bp": 1.8, "px": 1.35, "pc": 21.6}
_MU_PER_UNIT |= {"mm": 5.12, "cm": 51.2, "in": 130.0, "dd": 1.93, "cc": 23.1, "sp": 0.0}
_UNITS = "|".join([r"\s*".join(unit) for unit in _MU_PER_UNIT])
_LENGTH = re.compile(rf"\s*([-+]?[\s\d.,]{{1,24}})(?:t\s*r\s*u\s*e\s*)?({_UNITS})")
_WIDEST_SPACE = 1000.0


class Scanner:
    """`peek` and `take` step over blanks, as TeX does in mathematics."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self._peeked, self._peeked_at = "", -1
        self._columns: dict[int, tuple[Node, int]] = {}  # by identity, which holding the node keeps

    @property
    def column(self) -> int:
        """Of what comes next."""
        self.peek()
        return self.position + 1

    def skip_blanks(self) -> None:
        self.peek()

    def peek(self) -> str:
        """The next command or character; at the end, nothing."""
        if self.position != self._peeked_at:
            found = _NEXT.match(self.text, self.position)
            assert found is not None
            self._peeked = found[1]
            self._peeked_at = self.position = found.start(1)
        return self._peeked

    def peek_raw(self) -> str:
        found = _PIECE.match(self.text, self.position)
        return found[0] if found else ""

    def take(self) -> str:
        piece = self.peek()
        self.position += len(piece)
        return piece

    def accept(self, *pieces: str) -> bool:
        found = self.peek() in pieces
        if found:
            self.take()
        return found

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.position):
            self.position = found.end()
        return found

    def verbatim(self) -> str:
        """An argument as it stands, without its braces."""
        column = self.column
        if (piece := self.take()) != "{":
            if piece in ("", "}"):
                raise ScarabError("An argument in braces is missing here.", column=column)
            return piece
        start, depth = self.position, 1
        while depth:
            if not (piece := self.peek_raw()):
                raise unclosed_brace(column)
            self.position += len(piece)
            depth += (piece == "{") - (piece == "}")
        return self.text[start : self.position - 1]

    def skip_option(self) -> None:
        if self.peek() == "[" and (end := self.text.find("]", self.position)) > 0:
            self.position = end + 1

    def length(self) -> float:
        """A length such as `2.5cm`, with or without braces, in mu."""
        column = self.column
        found = _LENGTH.match(self.verbatim()) if self.peek() == "{" else self.match(_LENGTH)
        number, unit = ["".join(part.split()) for part in found.groups()] if found else ("", "")
        try:
            width = float(number.replace(",", ".")) * _MU_PER_UNIT[unit]
        except ValueError:
            raise ScarabError("A length such as 2em is missing here.", column=column) from None
        return round(max(-_WIDEST_SPACE, min(width, _WIDEST_SPACE)), 1)

    def skip_line_spacing(self) -> None:
        """The `[2pt]` after a line's end. Other brackets there belong to the next line."""
        if self.peek() == "[" and _LENGTH.match(self.text, self.position + 1):
            self.skip_option()

    def placed(self, node: _N, column: int) -> _N:
        self._columns.setdefault(id(node), (node, column))
        return node

    def in_place_of(self, old: Node, new: _N) -> _N:
        return self.placed(new, self.column_of(old))

    def column_of(self, node: Node) -> int:
        """Zero for a node that has no place in the source."""
        return self._columns.get(id(node), (node, 0))[1]


def unclosed_brace(column: int) -> ScarabError:
    return ScarabError("This brace { is never closed: a } is missing.", column=column)
