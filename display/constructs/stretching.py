"""Signs that grow: the font's ready-made sizes first, then an assembly of parts."""

from itertools import pairwise

from scarab.display import font
from scarab.display.boxes import Box, GlyphMark, JoinedMark, moved
from scarab.display.constructs.tokens import text_box
from scarab.display.font import Direction, Glyph, Part
from scarab.display.style import Style


def stretched(character: str, length: float, direction: Direction, style: Style) -> Box:
    """The sign at least `length` tall or wide, or else as large as the font has it."""
    glyph = font.glyph_for(character) if len(character) == 1 else None
    if glyph is None:
        return text_box(character, style)
    scale = style.scale
    sizes = font.variants(glyph, direction)
    for variant, size in sizes:
        if size * scale >= length:
            return glyph_box(variant, scale)
    parts = font.assembly(glyph, direction)
    if not any(part.extends for part in parts):
        return glyph_box(sizes[-1][0], scale)
    return _assembled(parts, length / scale, direction, scale)


def glyph_box(glyph: Glyph, scale: float) -> Box:
    return Box(
        glyph.advance * scale,
        glyph.ascent * scale,
        glyph.descent * scale,
        [GlyphMark(glyph, 0.0, 0.0, scale)],
        italic_correction=glyph.italic_correction * scale,
        glyph=glyph,
    )


def on_axis(sign: Box, style: Style) -> Box:
    """The sign moved so that its middle is level with a fraction's bar."""
    drop = (sign.ascent - sign.descent) / 2 - style.length("AXIS_HEIGHT")
    marks = moved(sign.marks, 0.0, drop)
    return Box(
        sign.width, sign.ascent - drop, sign.descent + drop, marks, (), sign.italic_correction
    )


def pieces_of(sign: Box) -> list[GlyphMark]:
    pieces: list[GlyphMark] = []
    for mark in sign.marks:
        if isinstance(mark, JoinedMark):
            pieces.extend(mark.pieces)
        elif isinstance(mark, GlyphMark):
            pieces.append(mark)
    return pieces


def _assembled(parts: list[Part], length: float, direction: Direction, scale: float) -> Box:
    pieces = []
    for glyph, offset, factor in _chain(parts, length, font.least_overlap(direction)):
        if direction == "TTB":
            y = -(offset + glyph.descent * factor) * scale
            pieces.append(GlyphMark(glyph, 0.0, y, scale, stretch=(1.0, factor)))
        else:
            x = (offset - glyph.left * factor) * scale
            pieces.append(GlyphMark(glyph, x, 0.0, scale, stretch=(factor, 1.0)))
    inks = [piece.ink for piece in pieces]
    widest = max(part.glyph.advance for part in parts) * scale
    return Box(
        widest if direction == "TTB" else inks[-1].right,
        -min(ink.y for ink in inks),
        max(ink.bottom for ink in inks),
        [JoinedMark(pieces)],
    )


def _chain(parts: list[Part], length: float, least: float) -> list[tuple[Glyph, float, float]]:
    """Each part's glyph, where it starts, and the factor by which it is drawn out.

    The font means its extenders to be repeated. They are straight, so drawing one out looks the
    same, and a sign of any size then has only a few pieces. If they are too long as they are, the
    joints share the excess.
    """
    lacking = length - least - sum(part.length - least for part in parts)
    factor = 1 + max(0.0, lacking) / sum(part.length for part in parts if part.extends)
    slack = [max(0, min(a.end_connector, b.start_connector) - least) for a, b in pairwise(parts)]
    share = min(1.0, -lacking / sum(slack)) if lacking < 0 and any(slack) else 0.0
    chain = []
    offset = 0.0
    for part, spare in zip(parts, [*slack, 0.0], strict=True):
        own_factor = factor if part.extends else 1.0
        chain.append((part.glyph, offset, own_factor))
        offset += part.length * own_factor - least - share * spare
    return chain
