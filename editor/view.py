"""Where the formula stands in its widget, and how it and its marks are painted."""

import operator
from itertools import zip_longest

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPalette, QPen

from scarab.display import Layout, Rect, typeset
from scarab.display.boxes import Line
from scarab.display.painter import paint
from scarab.editor.names import spelling
from scarab.editor.state import Caret, Direction
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span, row_at

DEFAULT_SIZE = 22

# In ems. A line has room for a bracket and an exponent, so that typing one does not shift it.
_ASCENT, _DESCENT, _MARGIN = 1.0, 0.35, 0.15
_NARROWEST = 8  # a field narrower than this scrolls
_STRAY = 0.5  # how far ink and holes may reach beyond their line
_CARET_WIDTH = 1.5
_SELECTION_OPACITY = 0.3
_ERROR_COLOUR = QColor("#d9453d")  # legible on a light page and on a dark one


def _look_alike(old: Line | None, new: Line | None) -> bool:
    """Boxes are shared between layouts wherever their nodes are."""
    if old is None or new is None or (old.y, len(old.holes)) != (new.y, len(new.holes)):
        return False
    moves = [abs(first - second) for first, second in zip(old.lefts, new.lefts, strict=False)]
    is_same = len(old.boxes) == len(new.boxes) and all(map(operator.is_, old.boxes, new.boxes))
    return is_same and max(moves, default=0) < 1e-6


class View:
    """A typeset row, wrapped to its widget, and scrolled sideways where it cannot be broken."""

    def __init__(self) -> None:
        self.row: Row = ()
        self.size: float = DEFAULT_SIZE
        self.top = 0.0  # room above the formula
        self._width: float | None = None
        self._scroll = 0.0
        self._layout = self._typeset()
        self._painted = (self._layout, self._origin())

    def set_row(self, row: Row) -> None:
        self.row = row
        self._layout = self._typeset()

    def damage(self) -> QRectF | None:
        """The lines that look different since this was last asked. None if all has moved."""
        old, origin = self._painted
        self._painted = (self._layout, self._origin())
        if origin != self._origin() or (old.size, old.baseline) != (
            self.size,
            self._layout.baseline,
        ):
            return None
        band = QRectF()
        for pair in (
            () if old is self._layout else zip_longest(old.box.lines, self._layout.box.lines)
        ):
            if not _look_alike(*pair):
                for line in filter(None, pair):
                    top = self._baseline() + (line.y - line.ascent - _STRAY) * self.size
                    height = (line.ascent + line.descent + 2 * _STRAY) * self.size
                    band |= QRectF(0, top, self._width or self.extent().width(), height)
        return band

    def set_size(self, pixels: float) -> None:
        self.size = pixels
        self._layout = self._typeset()

    def set_width(self, width: float) -> None:
        if width != self._width:
            self._width = width
            self._layout = self._typeset()

    def extent(self) -> QSizeF:
        layout, margin = self._layout, _MARGIN * self.size
        descent = max(layout.height - layout.baseline, _DESCENT * self.size)
        return QSizeF(layout.width + 2 * margin, self._baseline() + descent + margin)

    def reveal(self, caret: Caret, width: float) -> None:
        """Scroll as little as will show the caret, with some of what is beside it."""
        x, room = self.caret_rect(caret).x() + self._scroll, min(self.size, width / 2)
        scroll = min(max(self._scroll, x + room - width), x - room)
        self._scroll = max(0.0, min(scroll, self.extent().width() - width))

    def place_at(self, point: QPointF) -> Caret:
        inside = point - self._origin()
        return Caret(*self._layout.nearest_place(inside.x(), inside.y()))

    def node_at(self, point: QPointF) -> Span | None:
        inside = point - self._origin()
        hit = self._layout.hit(inside.x(), inside.y())
        return hit.span if hit else None

    def next_line(self, caret: Caret, direction: Direction, column: float) -> Caret | None:
        lines = [self._placed(rect) for rect in self._layout.rects(Span((), 0, len(self.row)))]
        y = self.caret_rect(caret).center().y()
        here = min(range(len(lines)), key=lambda n: max(lines[n].top() - y, y - lines[n].bottom()))
        if not 0 <= here + direction < len(lines):
            return None
        line = lines[here + direction]
        inside = QPointF(column, line.center().y()) - self._origin()
        place = Caret(*self._layout.nearest_place(inside.x(), inside.y(), within=()))
        # The place after the last node of a line is drawn at the start of the next.
        is_below = self.caret_rect(place).center().y() > line.bottom()
        return Caret((), place.index - is_below)

    def caret_rect(self, caret: Caret) -> QRectF:
        rect = self._placed(self._layout.caret(caret.address, caret.index))
        x = rect.x()
        if caret.overhang:
            start = self._placed(self._layout.caret(caret.address, caret.index - 1)).x()
            letters = spelling(row_at(self.row, caret.address)[caret.index - 1])
            x -= (x - start) * caret.overhang / len(letters)
        return QRectF(round(x) - 1, rect.y(), _CARET_WIDTH, rect.height())

    def paint_formula(self, painter: QPainter, palette: QPalette) -> None:
        origin, muted = self._origin(), palette.placeholderText().color()
        paint(painter, self._layout, origin.x(), origin.y(), palette.text().color(), muted)

    def paint_placeholder(
        self, painter: QPainter, palette: QPalette, text: str, width: float
    ) -> None:
        font, left = painter.font(), 2 * _MARGIN * self.size
        font.setPixelSize(max(1, round(0.7 * self.size)))
        painter.setFont(font)
        painter.setPen(palette.placeholderText().color())
        shown = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, width - left)
        painter.drawText(QPointF(left, self._baseline()), shown)

    def paint_selection(self, painter: QPainter, palette: QPalette, span: Span) -> None:
        colour = palette.highlight().color()
        colour.setAlphaF(colour.alphaF() * _SELECTION_OPACITY)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        for rect in self._layout.rects(span):
            painter.drawRoundedRect(self._placed(rect).adjusted(-1, -2, 1, 2), 3, 3)

    def paint_error(self, painter: QPainter, span: Span) -> None:
        self.underline(painter, span, _ERROR_COLOUR, 2)

    def underline(self, painter: QPainter, span: Span, colour: QColor, thickness: float) -> None:
        painter.setPen(QPen(colour, thickness, c=Qt.PenCapStyle.RoundCap))
        for rect in map(self._placed, self._layout.rects(span)):
            y = rect.bottom() + 2
            right = max(rect.right(), rect.left() + self.size / 3)
            painter.drawLine(QPointF(rect.left(), y), QPointF(right, y))

    def _typeset(self) -> Layout:
        room = self._width and max(self._width - 4 * _MARGIN * self.size, _NARROWEST * self.size)
        return typeset(self.row, self.size, width=room, holes=bool(self.row))

    def _baseline(self) -> float:
        return round(
            self.top + _MARGIN * self.size + max(self._layout.baseline, _ASCENT * self.size)
        )

    def _origin(self) -> QPointF:
        x = _MARGIN * self.size - self._scroll
        return QPointF(x, self._baseline() - self._layout.baseline)

    def _placed(self, rect: Rect) -> QRectF:
        return QRectF(rect.x, rect.y, rect.width, rect.height).translated(self._origin())
