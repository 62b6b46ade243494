"""Accents (rule 12), and lines, arrows and braces over or under a row (rules 9 and 10)."""

from scarab.display.boxes import Box, GlyphMark, PlacedRow, RowBox, RuleMark, enclose, moved
from scarab.display.constructs import enclosures
from scarab.display.constructs.stretching import glyph_box, pieces_of, stretched
from scarab.display.font import glyph_for, variants
from scarab.display.geometry import Rect
from scarab.display.style import Style
from scarab.engine.errors import ScarabError
from scarab.engine.notation.symbols import ACCENT_CHARACTERS

_SPANNING = {
    "overrightarrow": "\u20d7",
    "overleftarrow": "\u20d6",
    "overleftrightarrow": "\u20e1",
    "overbrace": "⏞",
    "underrightarrow": "\u20ef",
    "underleftarrow": "\u20ee",
    "underleftrightarrow": "↔",
    "underbrace": "⏟",
}
MARKS = frozenset({*ACCENT_CHARACTERS, *_SPANNING, "overline", "underline"})

_LINE_INSET = 0.03  # so that the lines over two neighbours do not read as one
_SPANNING_GAP = 0.1


def is_under(mark: str) -> bool:
    """Whether nothing lies over the base to cramp it."""
    return mark.startswith("under") or mark in enclosures.MARKS


def accent_box(mark: str, base: RowBox, style: Style) -> Box:
    if mark in enclosures.MARKS:
        return enclosures.enclosure_box(mark, base, style)
    if mark not in MARKS:
        raise ScarabError(f"There is no accent called {mark}.")
    if mark in ACCENT_CHARACTERS:
        return _accented(ACCENT_CHARACTERS[mark], mark.startswith("wide"), base, style)
    if mark in _SPANNING:
        box = _spanned(_SPANNING[mark], is_under(mark), base, style)
        box.takes_limits = mark.endswith("brace")
        return box
    return _lined(is_under(mark), base, style)


def _accented(character: str, wide: bool, base: RowBox, style: Style) -> Box:
    scale = style.scale
    glyph = glyph_for(character)
    assert glyph is not None
    if wide:
        fitting = [v for v, size in variants(glyph, "LTR") if size * scale <= base.width * 1.1]
        glyph = fitting[-1] if fitting else glyph
    sign = glyph_box(glyph, scale)

    lone = base.lone_box
    letter = lone.marks[0] if lone is not None and len(lone.marks) == 1 else None
    centre = base.width / 2
    if isinstance(letter, GlyphMark):
        centre = letter.x + letter.glyph.accent_attachment * letter.scale
    half = (glyph.right - glyph.left) / 2 * scale
    indent = max(0.0, half - centre)
    rise = max(0.0, base.ascent - style.length("ACCENT_BASE_HEIGHT"))
    marks = moved(sign.marks, indent + centre - half - glyph.left * scale, -rise)
    width = indent + max(base.width, centre + half)
    box = enclose(width, [PlacedRow("base", base, indent, 0.0)], marks, sign.ascent + rise)
    if lone is not None and lone.glyph is not None:
        # Scripts attach to the letter as if it had no accent.
        box.glyph = lone.glyph
        box.italic_correction = lone.italic_correction + width - indent - base.width
    return box


def _spanned(character: str, under: bool, base: RowBox, style: Style) -> Box:
    sign = stretched(character, base.width, "LTR", style)
    inks = [piece.ink for piece in pieces_of(sign)]
    left, right = inks[0].x, inks[-1].right
    width = max(base.width, right - left)
    gap = _SPANNING_GAP * style.scale
    drop = base.descent + gap + sign.ascent if under else -(base.ascent + gap + sign.descent)
    marks = moved(sign.marks, (width - left - right) / 2, drop)
    slots = [PlacedRow("base", base, (width - base.width) / 2, 0.0)]
    return enclose(width, slots, marks, sign.ascent - drop, sign.descent + drop)


def _lined(under: bool, base: RowBox, style: Style) -> Box:
    if under:
        thickness = style.length("UNDERBAR_RULE_THICKNESS")
        top = base.descent + style.length("UNDERBAR_VERTICAL_GAP")
        ascent, descent = 0.0, top + thickness + style.length("UNDERBAR_EXTRA_DESCENDER")
    else:
        thickness = style.length("OVERBAR_RULE_THICKNESS")
        top = -(base.ascent + style.length("OVERBAR_VERTICAL_GAP") + thickness)
        ascent, descent = style.length("OVERBAR_EXTRA_ASCENDER") - top, 0.0
    inset = _LINE_INSET * style.scale
    rule = RuleMark(Rect(inset, top, base.width, thickness))
    slots = [PlacedRow("base", base, inset, 0.0)]
    return enclose(base.width + 2 * inset, slots, [rule], ascent, descent)
