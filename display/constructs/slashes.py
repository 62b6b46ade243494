"""A short fraction in a script is written with a slash, as books do: −t/2."""

from scarab.display.boxes import Box, PlacedRow, RowBox, enclose, moved
from scarab.display.constructs.tokens import text_box
from scarab.display.style import Style
from scarab.engine.notation.nodes import Fraction, Kind, Node, Row, Scripts, Space, Token, symbol
from scarab.engine.notation.symbols import NAMED_GLYPHS

_SIGNS = (symbol("+"), symbol("-"))


def takes_slash(row: Row, index: int) -> bool:
    """Only a whole term over one letter or number, which nobody can misread."""
    node = row[index]
    if not isinstance(node, Fraction) or not node.bar or node.style is not None:
        return False
    neighbours = (*row[max(index - 1, 0) : index], *row[index + 1 : index + 2])
    above = [part for part in node.numerator if not isinstance(part, Scripts | Space)]
    is_short = bool(above) and len(node.denominator) == 1
    is_plain = all(map(_is_letter_or_number, (*above, *node.denominator)))
    return is_short and is_plain and all(neighbour in _SIGNS for neighbour in neighbours)


def _is_letter_or_number(node: Node) -> bool:
    if not isinstance(node, Token):
        return False
    is_letter = node.kind is Kind.NAME and (len(node.text) == 1 or node.text in NAMED_GLYPHS)
    return is_letter or node.kind is Kind.NUMBER


def slashed_box(numerator: RowBox, denominator: RowBox, style: Style) -> Box:
    slash = text_box("/", style)
    after = numerator.width + slash.width
    slots = (
        PlacedRow("numerator", numerator, 0.0, 0.0),
        PlacedRow("denominator", denominator, after, 0.0),
    )
    marks = moved(slash.marks, numerator.width, 0.0)
    return enclose(after + denominator.width, slots, marks, slash.ascent, slash.descent)
