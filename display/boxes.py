"""The box tree: a `Box` for each node and a `RowBox` for each row, with the marks they draw.

Lengths are in ems of the whole formula, so one tree serves every zoom. Positions are taken from
the left end of the parent's baseline, with y running down. A finished box is shared and never
changed; the classes are not frozen only because that would make them slow to build.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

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


class Strip(NamedTuple):
    """What something covers of one line, whose baseline is at `y`."""

    y: float
    left: float
    right: float
    ascent: float
    descent: float

    def moved(self, x: float, y: float) -> Strip:
        return Strip(self.y + y, self.left + x, self.right + x, self.ascent, self.descent)


@dataclass(slots=True, eq=False)
class Box:
    """`italic_correction` is the part of the width that a subscript moves back over.

    `glyph` is set when scripts attach as to a character, and is the one they are kerned against.
    With `takes_limits` they go over and under it.

    A box that flows over several lines has a strip for each. Its row goes on after the last, and
    scripts attach to its `tail`.
    """

    width: float
    ascent: float
    descent: float
    marks: Sequence[Mark] = ()
    slots: Sequence[PlacedRow] = ()
    italic_correction: float = 0.0
    glyph: Glyph | None = None
    takes_limits: bool = False
    strips: Sequence[Strip] = ()
    tail: Box | None = None
    is_phantom: bool = False


@dataclass(slots=True, eq=False)
class Line:
    """The nodes of a row from `start` on that share a baseline, `y` below the row's first.

    `lefts` has the left edge of each box. `carets` has one entry more: the place after the last.
    `holes` are the marks that stand for missing operands. A line that `resumes` is what follows
    a flowing box, on that box's last baseline; it may be empty.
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
    resumes: bool = False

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
        descent = max([line.y + line.descent for line in lines[-2:]])
        return cls(lines, scale, width, lines[0].ascent, descent)

    def strips(self, start: int = 0, end: int | None = None) -> list[Strip]:
        """What those nodes cover, line by line."""
        found: list[Strip] = []
        for line in self.lines:
            last = line.end if end is None else min(end, line.end)
            for place in range(max(start - line.start, 0), last - line.start):
                box, left = line.boxes[place], line.lefts[place]
                reach = min([0.0, *[placed.x for placed in box.slots]])
                for strip in box.strips or [Strip(0.0, reach, box.width, box.ascent, box.descent)]:
                    add_strip(found, strip.moved(left, line.y))
        return found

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


def add_strip(strips: list[Strip], new: Strip) -> None:
    """Join it to the last strip if they share a baseline."""
    if strips and abs(strips[-1].y - new.y) < 1e-6:
        old = strips.pop()
        across = min(old.left, new.left), max(old.right, new.right)
        new = Strip(old.y, *across, max(old.ascent, new.ascent), max(old.descent, new.descent))
    strips.append(new)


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
