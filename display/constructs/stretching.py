"""Signs that grow: the font's ready-made sizes first, then an assembly of parts."""

import math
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
    if not any(part.repeats for part in parts):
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
    for glyph, offset in _offsets(parts, length, font.least_overlap(direction)):
        if direction == "TTB":
            pieces.append(GlyphMark(glyph, 0.0, -(offset + glyph.descent) * scale, scale))
        else:
            pieces.append(GlyphMark(glyph, (offset - glyph.left) * scale, 0.0, scale))
    inks = [piece.ink for piece in pieces]
    widest = max(part.glyph.advance for part in parts) * scale
    return Box(
        widest if direction == "TTB" else inks[-1].right,
        -min(ink.y for ink in inks),
        max(ink.bottom for ink in inks),
        [JoinedMark(pieces)],
    )


def _offsets(parts: list[Part], length: float, least: float) -> list[tuple[Glyph, float]]:
    """Repeat the extenders until they reach, then share the excess among the joints."""
    fixed = least + sum(part.length - least for part in parts if not part.repeats)
    growth = sum(part.length - least for part in parts if part.repeats)
    repeats = max(0, math.ceil((length - fixed) / growth))
    chain = [part for part in parts for _ in range(repeats if part.repeats else 1)]
    slack = [max(0, min(a.end_connector, b.start_connector) - least) for a, b in pairwise(chain)]
    excess = fixed + repeats * growth - length
    share = min(1.0, excess / sum(slack)) if any(slack) else 0.0
    placed = []
    offset = 0.0
    for part, spare in zip(chain, [*slack, 0.0], strict=True):
        placed.append((part.glyph, offset))
        offset += part.length - least - share * spare
    return placed
