"""Choosing the size of a new matrix, with the pointer or the arrows."""

from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from scarab.app import theme
from scarab.editor import MathEdit
from scarab.editor.templates import matrix_row

_MOST, _CELL, _MARGIN, _CAPTION = 8, 20, 10, 22
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}


class MatrixPicker(QWidget):
    def __init__(self, editor: MathEdit, corner: QPoint) -> None:
        super().__init__(editor, Qt.WindowType.Popup)
        self._editor = editor
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMouseTracking(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        side = _MOST * _CELL + 2 * _MARGIN
        self.setFixedSize(side, side + _CAPTION)
        room = editor.screen().availableGeometry()
        self.move(corner.x(), min(corner.y(), room.bottom() - self.height()))
        self._choose(2, 2)

    def cell(self, row: int, column: int) -> QRectF:
        """Counted from 1."""
        x, y = _MARGIN + (column - 1) * _CELL, _MARGIN + (row - 1) * _CELL
        return QRectF(x + 2, y + 2, _CELL - 4, _CELL - 4)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.rect().contains(point := event.position().toPoint()):
            self._choose((point.y() - _MARGIN) // _CELL + 1, (point.x() - _MARGIN) // _CELL + 1)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.rect().contains(event.position().toPoint()):
            self.mouseMoveEvent(event)
            self._insert()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            down, across = _ARROWS[event.key()]
            self._choose(self._rows + down, self._columns + across)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._insert()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setPen(QColor(colours.hairline))
            painter.setBrush(QColor(colours.raised))
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for row in range(1, _MOST + 1):
                for column in range(1, _MOST + 1):
                    is_in = row <= self._rows and column <= self._columns
                    painter.setBrush(QColor(colours.accent if is_in else colours.hover))
                    painter.drawRoundedRect(self.cell(row, column), 3, 3)
            painter.setPen(QColor(colours.ink))
            caption = QRectF(0, self.height() - _CAPTION - _MARGIN / 2, self.width(), _CAPTION)
            painter.drawText(caption, Qt.AlignmentFlag.AlignCenter, self.accessibleName())

    def _choose(self, rows: int, columns: int) -> None:
        self._rows, self._columns = (min(max(count, 1), _MOST) for count in (rows, columns))
        self.setAccessibleName(f"{self._rows} × {self._columns} matrix")
        self.update()

    def _insert(self) -> None:
        self.close()
        self._editor.insert_row(matrix_row(self._rows, self._columns))
