"""Notation as one line of Unicode text, for a message or a comment: x² − 2y ≤ √π."""

import unicodedata

from scarab.engine.limits import deep_recursion
from scarab.engine.notation.alphabets import styled
from scarab.engine.notation.characters import SUBSCRIPTS, SUPERSCRIPTS
from scarab.engine.notation.latex.finishing import ends_operand, sign_of
from scarab.engine.notation.nodes import (
    Accent,
    BigOperator,
    Elision,
    Fence,
    Font,
    Fraction,
    Grid,
    Kind,
    Node,
    Radical,
    Row,
    Scripts,
    Space,
    Token,
    is_token,
)
from scarab.engine.notation.printed import as_printed
from scarab.engine.notation.symbols import ACCENT_CHARACTERS, NAMED_GLYPHS, SIGNS, Atom
from scarab.engine.notation.vocabulary import builtin_vocabulary

_RAISED = {plain: raised for raised, plain in SUPERSCRIPTS.items()} | {"−": "⁻", "′": "′", "∘": "°"}
_LOWERED = {plain: lowered for lowered, plain in SUBSCRIPTS.items()} | {"−": "₋"}
_ROOTS = {"3": "∛", "4": "∜"}
_COMBINING = {**ACCENT_CHARACTERS, "overline": "\u0305", "underline": "\u0332", "not": "\u0338"}


def to_unicode(row: Row) -> str:
    with deep_recursion():
        return _row(row)


def _row(row: Row) -> str:
    out: list[str] = []
    previous: Node | None = None
    for index, node in enumerate(row):
        following = row[index + 1] if index + 1 < len(row) else None
        text = _node(node, previous, following)
        sign = SIGNS.get(sign_of(node))
        if is_token(node, Kind.WORD) or (sign and sign.atom is Atom.RELATION):
            text = f" {text} "
        elif sign and sign.atom is Atom.BINARY and sign.glyph != "⋅" and ends_operand(previous):
            text = text if is_token(previous, Kind.WORD) else f" {text} "
        elif sign and sign.atom is Atom.PUNCTUATION:
            text += " "
        elif out and text and _would_run_together(previous, out[-1], node, text):
            text = " " + text
        if text := text.lstrip() if out and out[-1].endswith(" ") else text:
            out.append(text)
        previous = node
    return "".join(out).strip()


def _would_run_together(previous: Node | None, before: str, node: Node, text: str) -> bool:
    if isinstance(node, Scripts) or not (text[:1].isalnum() or text[:1] in "√∛∜∫∑∏"):
        return False
    if is_token(previous, Kind.NUMBER):
        return text[0] in "eE" or (text[0].isdigit() and not is_token(node, Kind.NUMBER))
    is_differential = previous == Token(Kind.NAME, "d", Font.UPRIGHT)
    return before[-1].isalnum() and not is_differential


def _is_factor(node: Node | None) -> bool:
    """Whether it would seem to belong to a numerator or a radicand next to it."""
    if node is None or isinstance(node, BigOperator) or is_token(node, Kind.WORD):
        return False
    return not is_token(node, Kind.SYMBOL) or sign_of(node) in ("/", "^", "!", "'")


def _operand(row: Row, text: str, may_be_raised: bool = False) -> str:
    """The row's text, in brackets unless it is one thing."""
    solid = [node for node in row if not (may_be_raised and isinstance(node, Scripts))]
    is_one = len(solid) == 1 and isinstance(solid[0], Token | Fence | Accent)
    is_one |= may_be_raised and len(row) == 1 and isinstance(row[0], Radical)
    return text if is_one or text.isdecimal() else f"({text})"


def _script(row: Row | None, mark: str, table: dict[str, str]) -> str:
    if row is None:
        return ""
    text = _row(row).replace(" + ", "+").replace(" − ", "−").replace(" = ", "=")
    if text and all(character in table for character in text):
        return "".join([table[character] for character in text])
    return mark + _operand(row, text)


def _node(node: Node, previous: Node | None, following: Node | None) -> str:
    match node:
        case Token():
            shown = as_printed(node)
            if shown.kind is Kind.SYMBOL:
                return SIGNS[shown.text].glyph if shown.text in SIGNS else shown.text
            text = (
                NAMED_GLYPHS.get(shown.text, shown.text) if shown.kind is Kind.NAME else shown.text
            )
            return "".join([styled(character, shown.font) for character in text])
        case Space(width):
            return " " * (width > 0)
        case Fraction(numerator, denominator, bar):
            if not bar:
                return f"{_row(numerator)} ¦ {_row(denominator)}"
            text = "/".join([_operand(row, _row(row), True) for row in (numerator, denominator)])
            return f"({text})" if _is_factor(previous) or _is_factor(following) else text
        case Radical(radicand, index):
            degree, inside = _row(index or ()), _row(radicand)
            sign = _ROOTS.get(degree) or "√"
            if index is not None and degree not in _ROOTS:
                return f"root({inside}, {degree})"
            text = sign + _operand(radicand, inside)
            if isinstance(following, Scripts) or sign_of(following) == "!":
                return f"({text})"
            return f"{sign}({inside})" if _is_factor(following) else text
        case Scripts(lower, upper):
            text = _script(lower, "_", _LOWERED) + _script(upper, "^", _RAISED)
            return text + " " * (isinstance(following, Fence) and "^" in text and text[-1] != ")")
        case BigOperator(sign, lower, upper):
            return sign + _script(lower, "_", _LOWERED) + _script(upper, "^", _RAISED) + " "
        case Fence():
            return _fence(node, previous)
        case Accent(mark, base):
            text = _row(base)
            if mark in _COMBINING and len(text) == 1:
                return unicodedata.normalize("NFC", text + _COMBINING[mark])
            if mark.endswith("phantom"):
                return ""
            return text if mark == "stack" else f"{'conj' if mark == 'overline' else mark}({text})"
        case Grid():
            return _grid(node)
        case Elision():
            return "⋯"


def _fence(fence: Fence, previous: Node | None) -> str:
    match fence.body:
        case (Fraction(top, bottom, False),) if fence.left == "(":
            return f"binomial({_row(top)}, {_row(bottom)})"
        case (Grid(layout="matrix" | "array") as grid,) if fence.left in ("(", "[") and fence.right:
            return _grid(grid)
        case (Grid() as grid,) if (fence.left, fence.right) == ("{", ""):
            return f"{{{_grid(grid)}}}"
    if not (fence.left or fence.right):
        return f"({_row(fence.body)})" if fence.body else ""
    is_bare = isinstance(previous, Token) and builtin_vocabulary().is_bare(previous.text)
    return " " * (is_bare and fence.left == "|") + fence.left + _row(fence.body) + fence.right


def _grid(grid: Grid) -> str:
    lines = [[_row(cell) for cell in line] for line in grid.cells]
    if grid.layout in ("cases", "aligned"):
        return "; ".join([" ".join(filter(None, line)) for line in lines])
    return f"[{', '.join([line[0] if len(line) == 1 else f'[{_listed(line)}]' for line in lines])}]"


def _listed(entries: list[str]) -> str:
    return ", ".join(entries)
