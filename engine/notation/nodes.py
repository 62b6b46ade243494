"""The tree of what is written: a row of tokens and structures, whose slots are rows.

Any row is valid, however incomplete. An optional slot is None when absent, and an empty row
when it is there but has yet to be filled.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum
from typing import ClassVar, Literal, TypeAlias


class Kind(Enum):
    __hash__ = object.__hash__  # Enum's own is in Python, and every token's box is looked up by it

    NAME = "name"  # as in the language: `x`, `alpha` (drawn α), `inf` (drawn ∞), `sin`, `mass`
    NUMBER = "number"  # digits and a point; neighbours join, so an editor may keep one a digit
    SYMBOL = "symbol"  # a sign, spelt as in `symbols`: `+`, `-`, `*`, `≤`, `:=`, `,`, `'`, `?`
    WORD = "word"  # a keyword, set upright between spaces: `if`, `where`, `assume`
    TEXT = "text"  # prose, with no meaning to compute with


class Font(Enum):
    __hash__ = object.__hash__

    USUAL = "usual"  # italic for a one-letter name, upright for the rest
    UPRIGHT = "upright"
    OPERATOR = "operator"  # upright, and known to be a function, as by LaTeX's \operatorname
    PRINTED = "printed"  # a function by the letter that books give it: J for `besselj`
    ITALIC = "italic"
    BOLD = "bold"
    BOLD_ITALIC = "bold italic"
    SCRIPT = "script"
    FRAKTUR = "fraktur"
    BLACKBOARD = "blackboard"
    SANS = "sans"
    MONO = "mono"


@dataclass(frozen=True, slots=True)
class Token:
    kind: Kind
    text: str
    font: Font = Font.USUAL
    slots: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Space:
    """Explicit space, in eighteenths of an em. It parts `A [1]` from `A[1]`, and `2 3` from 23."""

    width: float = 3
    slots: ClassVar[tuple[str, ...]] = ()


@dataclass(frozen=True, slots=True)
class Fraction:
    """Without its bar and inside round brackets, a binomial coefficient.

    `style` forces its size, as LaTeX's \\dfrac and \\tfrac do.
    """

    numerator: Row
    denominator: Row
    bar: bool = True
    style: Literal["display", "text"] | None = None
    slots: ClassVar[tuple[str, ...]] = ("numerator", "denominator")


@dataclass(frozen=True, slots=True)
class Radical:
    radicand: Row
    index: Row | None = None
    slots: ClassVar[tuple[str, ...]] = ("index", "radicand")


@dataclass(frozen=True, slots=True)
class Scripts:
    """Scripts on whatever stands before them in the row."""

    subscript: Row | None = None
    superscript: Row | None = None
    slots: ClassVar[tuple[str, ...]] = ("subscript", "superscript")


@dataclass(frozen=True, slots=True)
class Fence:
    """Brackets that grow with their body. An empty string is an invisible bracket.

    `provisional` names a side that the editor supplied and the user has yet to type. With
    `grouping`, square brackets or braces only group, as in print, and make no list or set.
    """

    left: str
    body: Row
    right: str
    provisional: Literal["left", "right"] | None = None
    grouping: bool = False
    slots: ClassVar[tuple[str, ...]] = ("body",)


@dataclass(frozen=True, slots=True)
class BigOperator:
    """`∑`, `∏`, `∫` or a word such as `lim`, with its limits. Its operand follows in the row.

    `stacked` forces the limits over and under it, or beside it; None leaves that to the style.
    """

    symbol: str
    lower: Row | None = None
    upper: Row | None = None
    stacked: bool | None = None
    slots: ClassVar[tuple[str, ...]] = ("lower", "upper")


@dataclass(frozen=True, slots=True)
class Accent:
    """`mark` is LaTeX's word for it: `dot`, `hat`, `vec`, `widetilde`, `overline`, `underbrace`.

    `boxed`, `cancel`, `not` and the phantoms are marks too. Scripts after a brace go over and under
    it, as they do after `stack`, which has no ink.
    """

    mark: str
    base: Row
    slots: ClassVar[tuple[str, ...]] = ("base",)


@dataclass(frozen=True, slots=True)
class Grid:
    """Cells, line by line, all lines of one length. Brackets come from a `Fence` round it.

    A `cases` grid has a value and a condition (`if x < 0`, `otherwise`) on each line. `columns`
    aligns an `array`, with one of `l`, `c`, `r` for each. Its rules stand before the columns and
    lines with those numbers. A `matrix` of one column is a vector, unless `columns` is given.
    """

    cells: tuple[tuple[Row, ...], ...]
    layout: Literal["matrix", "cases", "aligned", "array"] = "matrix"
    columns: str = ""
    column_rules: tuple[int, ...] = ()
    line_rules: tuple[int, ...] = ()
    slots: ClassVar[tuple[str, ...]] = ()  # its slots are its cells, numbered in reading order


@dataclass(frozen=True, slots=True)
class Elision:
    """Stands for `count` parts of the subterm at `path` that are folded away: "⋯ 90 more terms"."""

    count: int
    noun: str
    path: tuple[int, ...]
    dots: str = "⋯"
    slots: ClassVar[tuple[str, ...]] = ()

    @property
    def label(self) -> str:
        """Without a noun, the dots alone."""
        return f"{self.dots} {self.count:,} more {self.noun}" if self.noun else self.dots


Node: TypeAlias = (
    Token | Space | Fraction | Radical | Scripts | Fence | BigOperator | Accent | Grid | Elision
)
Row: TypeAlias = tuple[Node, ...]


def name(text: str) -> Token:
    return Token(Kind.NAME, text)


def digits(text: str) -> Token:
    return Token(Kind.NUMBER, text)


def symbol(text: str) -> Token:
    return Token(Kind.SYMBOL, text)


def word(text: str) -> Token:
    return Token(Kind.WORD, text)


def is_token(node: Node | None, kind: Kind, *texts: str) -> bool:
    """Whether the node is a token of this kind and, if texts are given, one of them."""
    return isinstance(node, Token) and node.kind is kind and (not texts or node.text in texts)
