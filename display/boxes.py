"""The box tree: a `Box` for each node and a `RowBox` for each row, with the marks they draw.

Lengths are in ems of the whole formula, so one tree serves every zoom. Positions are taken from
the left end of the parent's baseline, with y running down. A finished box is shared and never
changed; the classes are not frozen only because that would make them slow to build.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from scarab.display.font import Glyph
from scarab.display.geometry import Rect
from scarab.engine.notation.places import Slot

MUTED_OPACITY = 0.45


@dataclass(slots=True)
class GlyphMark:
    glyph: Glyph
    x: float
    y: float
    scale: float
    muted: bool = False
    stretch: tuple[float, float] = (1.0, 1.0)  # across and down, for a straight piece of a sign

    @property
    def scales(self) -> tuple[float, float]:
        return self.scale * self.stretch[0], self.scale * self.stretch[1]

    def moved(self, x: float, y: float, muted: bool = False) -> GlyphMark:
        return GlyphMark(self.glyph, self.x + x, self.y + y, self.scale, muted, self.stretch)

    @property
    def ink(self) -> Rect:
        glyph = self.glyph
        across, down = self.scales
        width, height = (glyph.right - glyph.left) * across, (glyph.ascent + glyph.descent) * down
        return Rect(self.x + glyph.left * across, self.y - glyph.ascent * down, width, height)


@dataclass(slots=True)
class RuleMark:
    rect: Rect
    muted: bool = False


@dataclass(slots=True)
class JoinedMark:
    """Pieces that must meet without a seam, as a radical's sign and its bar do."""

    pieces: Sequence[GlyphMark]
    bar: Rect | None = None
    muted: bool = False


@dataclass(slots=True)
class ForeignMark:
    """A character that the font lacks, to be drawn in one of the system's."""

    text: str
    x: float
    y: float
    scale: float
    muted: bool = False


Mark: TypeAlias = GlyphMark | RuleMark | JoinedMark | ForeignMark


@dataclass(slots=True, eq=False)
class Box:
    """`italic_correction` is the part of the width that a subscript moves back over.

    `glyph` is set when scripts attach as to a character, and is the one they are kerned against.
    """

    width: float
    ascent: float
    descent: float
    marks: Sequence[Mark] = ()
    slots: Sequence[PlacedRow] = ()
    italic_correction: float = 0.0
    glyph: Glyph | None = None


@dataclass(slots=True, eq=False)
class Line:
    """The nodes of a row from `start` on that share a baseline, `y` below the row's first.

    `lefts` has the left edge of each box. `carets` has one entry more: the place after the last.
    `holes` are the marks that stand for missing operands.
    """

    start: int
    boxes: Sequence[Box]
    lefts: Sequence[float]
    carets: Sequence[float]
    holes: Sequence[Mark]
    width: float
    ascent: float
    descent: float
    y: float = 0.0

    @property
    def end(self) -> int:
        return self.start + len(self.boxes)


@dataclass(slots=True, eq=False)
class RowBox:
    """A row on one line or more. Its baseline is that of the first."""

    lines: Sequence[Line]
    scale: float
    width: float
    ascent: float
    descent: float

    @classmethod
    def of(cls, lines: Sequence[Line], scale: float) -> RowBox:
        width = max([line.width for line in lines])
        return cls(lines, scale, width, lines[0].ascent, lines[-1].y + lines[-1].descent)

    @property
    def lone_box(self) -> Box | None:
        boxes = self.lines[0].boxes
        return boxes[0] if len(self.lines) == 1 and len(boxes) == 1 else None


@dataclass(slots=True, eq=False)
class PlacedRow:
    slot: Slot
    row: RowBox
    x: float
    y: float


def enclose(
    width: float,
    slots: Sequence[PlacedRow],
    marks: Sequence[Mark] = (),
    ascent: float = 0.0,
    descent: float = 0.0,
) -> Box:
    """A box tall enough for its slots, and for marks that reach `ascent` and `descent`."""
    for placed in slots:
        ascent = max(ascent, placed.row.ascent - placed.y)
        descent = max(descent, placed.row.descent + placed.y)
    return Box(width, ascent, descent, marks, slots)


def moved(marks: Sequence[Mark], x: float, y: float, muted: bool = False) -> list[Mark]:
    return [_moved(mark, x, y, muted or mark.muted) for mark in marks]


def _moved(mark: Mark, x: float, y: float, muted: bool) -> Mark:
    match mark:
        case GlyphMark():
            return mark.moved(x, y, muted)
        case RuleMark():
            return RuleMark(mark.rect.moved(x, y), muted)
        case JoinedMark():
            pieces = [piece.moved(x, y) for piece in mark.pieces]
            return JoinedMark(pieces, mark.bar and mark.bar.moved(x, y), muted)
        case ForeignMark():
            return ForeignMark(mark.text, mark.x + x, mark.y + y, mark.scale, muted)
