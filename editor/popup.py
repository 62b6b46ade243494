"""What pops up over the editor: its context menu, and the list of completions."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QMenu, QWidget

from scarab.display import typeset
from scarab.display.painter import paint
from scarab.editor.completion import Search
from scarab.editor.editor import Editor
from scarab.editor.grids import in_cell
from scarab.editor.keymap import GRID_COMMANDS, key_for
from scarab.engine.notation.nodes import Row

_WIDTH, _LINE, _FACE, _MARGIN, _HELP, _EXAMPLE = 470, 32, 130, 10, 40, 52
_MOST_LINES = 7
_MATH = 18
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_MENU = {"cut": "Cut", "copy": "Copy", "paste": "Paste", "linear": "Edit as text"}


def edit_menu(parent: QWidget, editor: Editor, run: Callable[[str], object]) -> QMenu:
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for commands in (GRID_COMMANDS if in_cell(editor.state) else {}, _MENU):
        menu.addSeparator()
        for command, title in commands.items():
            action = menu.addAction(f"{title}\t{key_for(command)}")
            action.triggered.connect(lambda _=False, command=command: run(command))
            is_allowed = command in ("copy", "linear") or not editor.read_only
            has_subject = command not in ("cut", "copy") or editor.state.selection is not None
            action.setEnabled(is_allowed and has_subject)
    return menu


class CompletionPopup(QWidget):
    """It stands under the caret, and leaves the keyboard with the editor."""

    picked = Signal()
    browsed = Signal()

    def __init__(self, editor: QWidget) -> None:
        super().__init__(editor, Qt.WindowType.ToolTip)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._search: Search | None = None
        self._first = self._lines = 0
        self._example: Row = ()

    def show_search(self, search: Search, caret: QRect) -> None:
        """`caret` is on the screen."""
        self._search, self._lines = search, min(len(search.found), _MOST_LINES)
        self._first = min(max(self._first, search.place - _MOST_LINES + 1), search.place)
        self._example = search.chosen.example if search.chosen else ()
        self.resize(_WIDTH, self._lines * _LINE + _HELP + _EXAMPLE * bool(self._example) + 8)
        room, y = self.screen().availableGeometry(), caret.bottom() + 8
        if y + _MOST_LINES * _LINE + _HELP + _EXAMPLE > room.bottom():
            y = caret.top() - 8 - self.height()
        self.move(max(min(caret.left() - _MARGIN, room.right() - _WIDTH), room.left()), y)
        self.show()
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        line = int(event.position().y() - 4) // _LINE
        if self._search is not None and 0 <= line < self._lines:
            self._search.place = self._first + line
            self.picked.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._search is not None and (turn := event.angleDelta().y()):
            self._search.move(-1 if turn > 0 else 1)
            self.browsed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (search := self._search) is None:
            return
        palette, inner = self.palette(), _WIDTH - 2 * _MARGIN
        with QPainter(self) as painter:
            painter.setPen(palette.mid().color())
            painter.setBrush(palette.base())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            foot = self._lines * _LINE + 8
            painter.drawLine(0, foot if self._lines else 0, _WIDTH, foot if self._lines else 0)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for line in range(min(self._lines, len(search.found) - self._first)):
                self._paint_line(painter, search, self._first + line, 4 + line * _LINE)
            painter.setPen(palette.placeholderText().color())
            words = search.chosen.template.title if search.chosen else "Nothing has this name."
            place = QRectF(_MARGIN, foot, inner, _HELP)
            painter.drawText(place, int(_LEFT) | int(Qt.TextFlag.TextWordWrap), words)
            self._paint_row(
                painter, self._example, QRectF(_MARGIN, foot + _HELP, inner, _EXAMPLE - 6)
            )

    def _paint_line(self, painter: QPainter, search: Search, index: int, top: int) -> None:
        palette, completion = self.palette(), search.found[index]
        if index == search.place:
            colour = palette.highlight().color()
            colour.setAlphaF(0.2)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawRoundedRect(QRectF(4, top, _WIDTH - 8, _LINE), 5, 5)
        self._paint_row(painter, completion.face, QRectF(_MARGIN, top, _FACE - _MARGIN, _LINE))
        room = _WIDTH - _FACE - 2 * _MARGIN
        label = self.fontMetrics().elidedText(completion.label, Qt.TextElideMode.ElideRight, room)
        painter.setPen(palette.text().color())
        painter.drawText(QRectF(_FACE + _MARGIN, top, room, _LINE), _LEFT, label)

    def _paint_row(self, painter: QPainter, row: Row, place: QRectF) -> None:
        if not row:
            return
        boxes, ink = typeset(row, _MATH), self.palette().text().color()
        if (scale := min(place.width() / boxes.width, place.height() / boxes.height)) < 1:
            boxes = typeset(row, _MATH * scale)
        paint(painter, boxes, place.x(), place.center().y() - boxes.height / 2, ink, ink)
