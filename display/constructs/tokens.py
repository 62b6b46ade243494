"""Letters, numbers, signs and words."""

import unicodedata
from functools import lru_cache

from scarab.display.boxes import Box, ForeignMark, GlyphMark, Mark
from scarab.display.font import glyph_for
from scarab.display.style import Style
from scarab.engine.notation.abridging import abridged
from scarab.engine.notation.alphabets import styled
from scarab.engine.notation.nodes import Elision, Font, Kind, Token, symbol
from scarab.engine.notation.printed import as_printed
from scarab.engine.notation.symbols import NAMED_GLYPHS, SIGNS

_PRIME = "′"
RAISED_PRIME = symbol(_PRIME)
_PRIME_TIGHTENING = 0.06  # so that two read as a double prime
_FOREIGN_ASCENT, _FOREIGN_DESCENT = 0.85, 0.2


@lru_cache(maxsize=8192)
def token_box(token: Token, style: Style) -> Box:
    if token == RAISED_PRIME:
        return _raised_prime(style)
    token = as_printed(abridged(token))
    text, font = token.text, token.font
    if token.kind is Kind.NAME:
        text = NAMED_GLYPHS.get(text, text)
        is_greek_capital = "Α" <= text <= "Ω"
        if font is Font.USUAL and len(text) == 1 and not is_greek_capital:
            font = Font.ITALIC
    elif token.kind is Kind.SYMBOL:
        if text == "?":
            return hole_box(style)
        text = SIGNS[text].glyph if text in SIGNS else text
        if font is Font.USUAL and text == "∂":
            font = Font.ITALIC
    box = text_box("".join([styled(character, font) for character in text]), style)
    if text == _PRIME:
        box.width -= _PRIME_TIGHTENING * style.scale
        box.italic_correction = box.width  # a subscript goes under the prime
    return box


def _raised_prime(style: Style) -> Box:
    glyph, scale = glyph_for(_PRIME, max(1, style.script_level)), style.scale
    assert glyph is not None
    marks = [GlyphMark(glyph, 0.0, 0.0, scale)]
    return Box(glyph.advance * scale, glyph.ascent * scale, glyph.descent * scale, marks)


@lru_cache(maxsize=8)
def hole_box(style: Style) -> Box:
    return text_box("?", style, muted=True)


def elision_box(elision: Elision, style: Style) -> Box:
    return text_box(elision.label, style, muted=True)


def text_box(text: str, style: Style, muted: bool = False) -> Box:
    """The characters side by side, as they are."""
    scale = style.scale
    marks: list[Mark] = []
    x = ascent = descent = 0.0
    glyph = None
    for character in unicodedata.normalize("NFC", text):
        character = _printable(character)
        # The prime's cut for scripts sits on the baseline, waiting to be raised.
        glyph = glyph_for(character, 0 if character == _PRIME else style.script_level)
        if glyph is None:
            marks.append(ForeignMark(character, x * scale, 0.0, scale, muted))
            x += 1.0 if unicodedata.east_asian_width(character) in "WF" else 0.7
            ascent, descent = max(ascent, _FOREIGN_ASCENT), max(descent, _FOREIGN_DESCENT)
            continue
        if not marks:
            x = max(0.0, -glyph.left)  # the tail of a j stays inside its box
        marks.append(GlyphMark(glyph, x * scale, 0.0, scale, muted))
        x += glyph.advance
        ascent, descent = max(ascent, glyph.ascent), max(descent, glyph.descent)
    correction = max(glyph.italic_correction, glyph.right - glyph.advance) if glyph else 0.0
    width = (x + correction) * scale
    return Box(width, ascent * scale, descent * scale, marks, (), correction * scale, glyph)


def _printable(character: str) -> str:
    if character.isspace():
        return " "
    return character if character.isprintable() else "\N{REPLACEMENT CHARACTER}"
