"""The palette: enough keys to build any formula with the mouse alone."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QButtonGroup,
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from scarab.app import theme
from scarab.app.controls import hairline
from scarab.app.matrix_picker import MatrixPicker
from scarab.app.workbench import Workbench
from scarab.display import typeset
from scarab.display.painter import paint
from scarab.editor import templates
from scarab.editor.templates import Template
from scarab.engine.notation.nodes import Radical, Row, name, symbol

_COLUMNS = 6
_KEY_MATH = 17
_MOTIONS = (
    ("←", "left", "Move left", "←"),
    ("→", "right", "Move right, or out", "→"),
    ("↤", "delete_left", "Delete", "Backspace"),
    ("↵", "submit", "Make a step", "Enter"),
)
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Key(QAbstractButton):
    """A button whose face is typeset. A click leaves the keyboard where it is."""

    def __init__(
        self, face: Row, title: str, keys: str, pressed: Callable[[], object], height: int = 27
    ) -> None:
        super().__init__()
        self._face, self._height = face, height
        self.setText(title)
        self.setToolTip(f"{title}    {keys}" if keys not in ("", title) else title)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(lambda: pressed())

    def sizeHint(self) -> QSize:
        return QSize(30, self._height)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.click()
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, boxes = theme.current(), typeset(self._face, _KEY_MATH)
        scale = min((self.width() - 5) / boxes.width, (self.height() - 5) / boxes.height)
        if scale < 1:
            boxes = typeset(self._face, _KEY_MATH * scale)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.isChecked() or self.underMouse() or self.hasFocus():
                fill = QColor(colours.selection if self.isChecked() else colours.hover)
                painter.setPen(QColor(colours.accent) if self.hasFocus() else fill)
                painter.setBrush(fill)
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            x, y = (self.width() - boxes.width) / 2, (self.height() - boxes.height) / 2
            paint(painter, boxes, x, y, QColor(colours.ink), QColor(colours.muted))


class Palette(QWidget):
    """Pages of signs and letters over a keypad that is always there."""

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._pages, self._tabs, self._strip = QStackedLayout(), QButtonGroup(self), QHBoxLayout()
        self._strip.setSpacing(2)
        self._matrix = Key(
            templates.MATRIX.face, "Matrix", templates.MATRIX.keys, self._ask_for_matrix, 43
        )
        structures = [*self._keys(templates.STRUCTURES, 43), self._matrix]
        signs = self._keys((*templates.RELATIONS, *templates.OPERATORS, *templates.CONSTANTS))
        words = self._keys((*templates.FUNCTIONS, *templates.KEYWORDS), 24)
        self._add_page("Structures", (Radical((name("x"),)),), structures)
        self._add_page("Relations and operators", (symbol("≤"),), signs)
        self._add_page("Greek letters", (name("alpha"),), self._keys(templates.GREEK_LETTERS), 7)
        self._add_page("Latin letters", (name("a"),), self._keys(templates.LATIN_LETTERS), 9)
        self._add_page("Functions and words", (name("sin"),), words, 3)
        self._tabs.buttons()[0].setChecked(True)
        motions = [
            Key((symbol(face),), title, keys, partial(self._run, command))
            for face, command, title, keys in _MOTIONS
        ]
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 4, 10, 0)
        column.setSpacing(4)
        column.addLayout(self._strip)
        column.addLayout(self._pages)
        column.addWidget(hairline())
        column.addWidget(_grid([*self._keys(templates.KEYPAD), *motions], _COLUMNS))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._tabs.buttons()[self._pages.currentIndex()].setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows go to the nearest key that lies that way."""
        if event.key() not in _ARROWS or not isinstance(here := self.focusWidget(), Key):
            event.ignore()
            return
        dx, dy = _ARROWS[event.key()]
        origin, onward = here.mapTo(self, here.rect().center()), []
        for key in self.findChildren(Key):
            way = key.mapTo(self, key.rect().center()) - origin
            if key.isVisible() and (along := way.x() * dx + way.y() * dy) > 8:
                onward.append((along + 3 * abs(way.x() * dy + way.y() * dx), key))
        if onward:
            min(onward, key=lambda pair: pair[0])[1].setFocus()

    def _keys(self, group: Sequence[Template], height: int = 27) -> list[Key]:
        return [Key(t.face, t.title, t.keys, partial(self._insert, t), height) for t in group]

    def _add_page(self, title: str, face: Row, keys: list[Key], columns: int = _COLUMNS) -> None:
        index = self._pages.addWidget(_grid(keys, columns))
        tab = Key(face, title, "", partial(self._pages.setCurrentIndex, index))
        tab.setCheckable(True)
        self._tabs.addButton(tab)
        self._strip.addWidget(tab, 1)

    def _insert(self, template: Template) -> None:
        self._bench.editors.current().insert_template(template)

    def _run(self, command: str) -> None:
        self._bench.editors.current().run(command)

    def _ask_for_matrix(self) -> None:
        corner = self._matrix.mapToGlobal(self._matrix.rect().bottomLeft())
        MatrixPicker(self._bench.editors.current(), corner).show()


def _grid(keys: Sequence[Key], columns: int) -> QWidget:
    grid = QGridLayout(holder := QWidget())
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(0)
    for index, key in enumerate(keys):
        grid.addWidget(key, *divmod(index, columns))
        grid.setColumnStretch(index % columns, 1)
    grid.setRowStretch(grid.rowCount(), 1)
    return holder
