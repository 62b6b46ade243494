"""Boxes that run over several lines: brackets, linear fractions, and long numbers."""

from collections.abc import Sequence

from scarab.display.boxes import Box, Mark, PlacedRow, RowBox, Strip, add_strip, moved
from scarab.display.constructs.fences import bracket_beside
from scarab.display.style import Style
from scarab.engine.notation.places import Slot

_LEAST_STEP = 1.45  # from one baseline to the next
_LEAST_GAP = 0.35


def line_step(descent: float, ascent: float, scale: float) -> float:
    return max(_LEAST_STEP * scale, descent + ascent + _LEAST_GAP * scale)


class Flow:
    """Sets signs and rows one after another, each where the last one ended."""

    def __init__(self, style: Style) -> None:
        self.x = self._y = 0.0
        self._style = style
        self._marks: list[Mark] = []
        self._slots: list[PlacedRow] = []
        self._strips: list[Strip] = []
        self._tail: Box | None = None

    def add_sign(self, sign: Box, muted: bool = False) -> None:
        self._marks += moved(sign.marks, self.x, self._y, muted)
        self._cover([Strip(0.0, 0.0, sign.width, sign.ascent, sign.descent)])
        self._tail = sign

    def add_row(
        self, slot: Slot, row: RowBox, left: str = "", right: str = "", muted: str | None = None
    ) -> None:
        """Each bracket is as tall as its own line. `muted` names a provisional one."""
        strips = row.strips() or [Strip(0.0, 0.0, row.width, row.ascent, row.descent)]
        first, last = strips[0], strips[-1]
        strips[-1] = last._replace(right=max(last.right, row.lines[-1].width))
        if left:
            bracket = bracket_beside(left, first.ascent, first.descent, self._style)
            self.add_sign(bracket, muted == "left")
        self._slots.append(PlacedRow(slot, row, self.x, self._y))
        self._cover(strips)
        self._tail = Box(0.0, last.ascent, last.descent)
        if right:
            bracket = bracket_beside(right, last.ascent, last.descent, self._style)
            self.add_sign(bracket, muted == "right")

    def new_line(self, ascent: float, x: float = 0.0) -> None:
        self.x = x
        self._y += line_step(self._strips[-1].descent, ascent, self._style.scale)

    def box(self) -> Box:
        strips = self._strips
        width = max([strip.right for strip in strips])
        box = Box(width, strips[0].ascent, self._y + strips[-1].descent, self._marks, self._slots)
        if len(strips) > 1:
            box.strips, box.tail = strips, self._tail
        return box

    def _cover(self, strips: Sequence[Strip]) -> None:
        for strip in strips:
            add_strip(self._strips, strip.moved(self.x, self._y))
        self.x += strips[-1].right
        self._y += strips[-1].y
