"""A typeset formula, and the questions that the pointer and the caret ask of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from scarab.display import locating
from scarab.display.boxes import Mark, RowBox
from scarab.display.fitting import Fitter
from scarab.display.geometry import Rect
from scarab.display.locating import CARET_ASCENT, CARET_DESCENT
from scarab.display.style import DISPLAY, TEXT, Style
from scarab.display.typesetter import Typesetter
from scarab.engine.errors import LimitError
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.nodes import Node, Row
from scarab.engine.notation.places import Address, Span, row_at

_MARGIN = 0.08  # above and below the ink, in ems
_OVERHANG = 1.0  # the most that ink strays outside its box, as a kerned script does


@dataclass(frozen=True, slots=True)
class Hit:
    span: Span
    node: Node


class Layout:
    """Lengths are logical pixels from the top left corner. `size` is the em."""

    def __init__(self, row: Row, box: RowBox, size: float) -> None:
        self.row = row
        self.box = box
        self.size = size
        # Never lower than a line of text, so that the baseline holds still as letters are typed.
        self.baseline = (max(box.ascent, CARET_ASCENT) + _MARGIN) * size
        self.height = self.baseline + (max(box.descent, CARET_DESCENT) + _MARGIN) * size
        self.width = box.width * size

    def hit(self, x: float, y: float) -> Hit | None:
        """The deepest node under the point, or the nearest if the point is between two."""
        if not self.row or not Rect(0, 0, self.width, self.height).contains(x, y):
            return None
        address, index = locating.node_at(self.box, *self._in_ems(x, y))
        return Hit(Span(address, index, index + 1), row_at(self.row, address)[index])

    def nearest_place(
        self, x: float, y: float, within: Address | None = None
    ) -> tuple[Address, int]:
        """Where a click puts the caret: at any depth, or else in the one row `within`."""
        x, y = self._in_ems(x, y)
        if within is None:
            return locating.place_at(self.box, x, y)
        row, left, baseline = locating.find_row(self.box, within)
        return within, locating.place_in_row(row, x - left, y - baseline)

    def caret(self, address: Address, index: int) -> Rect:
        """The caret before node `index` of a row. It has no width."""
        row, left, baseline = locating.find_row(self.box, address)
        return self._in_pixels(locating.caret_rect(row, index).moved(left, baseline))

    def rects(self, span: Span) -> list[Rect]:
        """What the span covers: one rectangle for each line that it is on."""
        row, left, baseline = locating.find_row(self.box, span.address)
        rects = locating.span_rects(row, span.start, span.end)
        return [self._in_pixels(rect.moved(left, baseline)) for rect in rects]

    def marks(self, clip: Rect | None = None) -> Iterator[tuple[Mark, float, float]]:
        """What to draw inside `clip`. Each mark comes with its origin; both are in ems."""
        view = (clip or Rect(0, 0, self.width, self.height)).scaled(1 / self.size)
        left, right = view.x - _OVERHANG, view.right + _OVERHANG
        top, bottom = view.y - _OVERHANG, view.bottom + _OVERHANG
        pending = [(self.box, 0.0, self.baseline / self.size)]
        while pending:
            row, row_x, row_y = pending.pop()
            for line in row.lines:
                y = row_y + line.y
                if y + line.descent < top or y - line.ascent > bottom:
                    continue
                for mark in line.holes:
                    yield mark, row_x, y
                for box, offset in zip(line.boxes, line.lefts, strict=True):
                    x = row_x + offset
                    if (x > right and not box.strips) or x + box.width < left or box.is_phantom:
                        continue
                    for mark in box.marks:
                        yield mark, x, y
                    for placed in box.slots:
                        pending.append((placed.row, x + placed.x, y + placed.y))

    def _in_ems(self, x: float, y: float) -> tuple[float, float]:
        return x / self.size, (y - self.baseline) / self.size

    def _in_pixels(self, rect: Rect) -> Rect:
        rect = rect.scaled(self.size).moved(0, self.baseline)
        top = max(0.0, rect.y)
        return Rect(rect.x, top, rect.width, min(rect.bottom, self.height) - top)


def typeset(
    row: Row, size: float, *, width: float | None = None, holes: bool = False, display: bool = True
) -> Layout:
    """Lay a row out with an em of `size` pixels, as a displayed formula or as one in running text.

    `width` is the room there is; lines break to fit it, though what cannot break may need more.
    With `holes`, a muted `?` stands in each empty slot and for each missing operand.
    """
    try:
        with deep_recursion():
            style, room = Style(DISPLAY if display else TEXT), width / size if width else math.inf
            box = Fitter(Typesetter(holes)).row(row, style, room, is_slot=False)
    except RecursionError:
        raise LimitError("This formula is nested too deeply to display.") from None
    return Layout(row, box, size)
