"""A typeset row as a widget."""

import math
from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from scarab.app import theme
from scarab.display import Layout, typeset
from scarab.display.painter import paint
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span

PADDING = 5  # room for an outline round the whole formula
_SMALLEST_SCALE = 0.7
_FADE = 24


class FormulaView(QWidget):
    """It breaks lines to fit its width, then shrinks a little, and beyond that pans sideways.

    In a Qt layout it follows the width that it is given; placed by hand, it is told with `fit`.
    """

    def __init__(
        self,
        row: Row = (),
        size: float = theme.PAGE_MATH,
        parent: QWidget | None = None,
        *,
        muted: bool = False,
        tallest: int | None = None,
    ) -> None:
        super().__init__(parent)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.row = row
        self.error_span: Span | None = None
        self._size, self._muted, self._tallest = size, muted, tallest
        self._room: int | None = None
        self._boxes: Layout | None = None
        self._pan = 0.0

    @property
    def boxes(self) -> Layout:
        if self._boxes is None:
            room = max(self._room - 2 * PADDING, 40) if self._room else None
            self._boxes = typeset(self.row, self._size, width=room)
            if room and self._boxes.width > room + 1:
                scale = max(room / self._boxes.width, _SMALLEST_SCALE)
                self._boxes = typeset(self.row, self._size * scale, width=room)
        return self._boxes

    @property
    def baseline(self) -> int:
        return round(self.boxes.baseline) + PADDING

    def set_row(self, row: Row) -> None:
        self.row, self._boxes, self._pan = row, None, 0.0
        if self._room is not None:
            self.setFixedHeight(self.sizeHint().height())
        self.update()

    def fit(self, room: int) -> QSize:
        """Typeset for this width, and return the size that it then needs."""
        if room != self._room:
            self._room, self._boxes, self._pan = room, None, 0.0
        size = self.sizeHint()
        self.setFixedHeight(size.height())
        return size.boundedTo(QSize(room, size.height()))

    def sizeHint(self) -> QSize:
        height = math.ceil(self.boxes.height) + 2 * PADDING
        width = math.ceil(self.boxes.width) + 2 * PADDING
        return QSize(width, min(height, self._tallest or height))

    def origin(self) -> QPointF:
        """Where the layout's top left corner is in the widget."""
        return QPointF(PADDING - self._pan, PADDING)

    def rects(self, spans: Iterable[Span]) -> list[QRectF]:
        found = [rect for span in spans for rect in self.boxes.rects(span)]
        return [QRectF(r.x, r.y, r.width, r.height).translated(self.origin()) for r in found]

    def resizeEvent(self, event: QResizeEvent) -> None:
        parent = self.parentWidget()
        if parent is not None and parent.layout() is not None:
            self.fit(self.width())

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn = event.angleDelta()
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        sideways = turn.x() or (turn.y() if is_shifted else 0)
        if sideways and self._overflow() > 0:
            self._pan = min(max(self._pan - sideways / 2, 0), self._overflow())
            self.update()
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_marks(painter)
            ink, origin = QColor(colours.muted if self._muted else colours.ink), self.origin()
            paint(painter, self.boxes, origin.x(), origin.y(), ink, QColor(colours.muted))
            self._fade_cut_edges(painter)

    def paint_marks(self, painter: QPainter) -> None:
        """Paint what lies under the formula."""
        for rect in self.rects([self.error_span] if self.error_span else []):
            line = QRectF(rect.left(), rect.bottom() + 1, max(rect.width(), 6), 2)
            painter.fillRect(line, QColor(theme.current().error))

    def _overflow(self) -> float:
        return self.boxes.width + 2 * PADDING - self.width()

    def _fade_cut_edges(self, painter: QPainter) -> None:
        """A formula that is cut off must not look complete."""
        right, bottom = self.width(), self.height()
        edges = []
        if self._overflow() - self._pan > PADDING:
            edges.append(QLinearGradient(right - _FADE, 0, right, 0))
        if self._pan > 0:
            edges.append(QLinearGradient(_FADE, 0, 0, 0))
        if self.boxes.height + PADDING > bottom:
            edges.append(QLinearGradient(0, bottom - _FADE, 0, bottom))
        clear = QColor(theme.current().hover)
        clear.setAlpha(0)
        for edge in edges:
            edge.setColorAt(0, clear)
            edge.setColorAt(1, QColor(theme.current().hover))
            painter.fillRect(self.rect(), edge)
