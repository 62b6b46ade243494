"""`MathEdit`: the editor on screen."""

import math

from PySide6.QtCore import QEvent, QKeyCombination, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from scarab.editor.editor import VERTICAL, Editor
from scarab.editor.importing import row_from_text
from scarab.editor.keymap import KEYMAP
from scarab.editor.state import Caret, EditState
from scarab.editor.view import View
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.places import Span
from scarab.engine.notation.plain import to_text
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.scope import Scope

_Modifier = Qt.KeyboardModifier
_USUAL_WIDTH = 320


class MathEdit(QWidget):
    """A field in which a formula is typed as it looks on paper.

    It takes its colours from its palette, draws no frame, and is as tall as its formula.
    """

    changed = Signal()
    submitted = Signal()
    left_edge = Signal(int)  # -1 or +1, when up or down has nowhere to go

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._view = View()
        self._editor = Editor(Scope().vocabulary, lambda caret: self._view.caret_rect(caret).x())
        self._placeholder = ""
        self._error: Span | None = None
        self._drag_anchor: Caret | None = None
        self._caret_lit = True
        self._blink = QTimer(self)
        self._blink.timeout.connect(self._toggle_caret)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setCursor(Qt.CursorShape.IBeamCursor)
        self.setAccessibleName("Formula")

    def text(self) -> str:
        """The formula as plain text, in Scarab's language."""
        return to_text(self.row(), self._editor.vocabulary)

    def set_text(self, text: str) -> None:
        """Replace the formula, and forget the undo history."""
        self.set_row(row_from_text(text, self._editor.vocabulary))

    def latex(self) -> str:
        return to_latex(self.row())

    def set_read_only(self, read_only: bool) -> None:
        """A read-only formula can still be selected and copied."""
        self._editor.read_only = read_only
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, not read_only)
        self._refresh()

    def row(self) -> Row:
        return self._editor.state.row

    def set_row(self, row: Row) -> None:
        self._editor.load(row)
        self._refresh()

    def clear(self) -> None:
        self.set_row(())

    def selected_row(self) -> Row:
        """Empty when nothing is selected."""
        return self._editor.state.selected_row

    def insert_row(self, row: Row) -> None:
        """Insert at the caret, which goes to the row's first empty slot if it has one."""
        self._editor.insert(row)
        self._refresh()

    def set_vocabulary(self, vocabulary: Vocabulary) -> None:
        self._editor.set_vocabulary(vocabulary)

    def set_font_size(self, pixels: float) -> None:
        self._view.set_size(pixels)
        self.updateGeometry()
        self._refresh()

    def set_placeholder(self, text: str) -> None:
        self._placeholder = text
        self.update()

    def set_error_span(self, span: Span | None) -> None:
        """Underline this part of `row()` until the formula changes."""
        self._error = span
        self.update()

    def can_undo(self) -> bool:
        return self._editor.can("undo")

    def can_redo(self) -> bool:
        return self._editor.can("redo")

    def undo(self) -> None:
        self._run("undo")

    def redo(self) -> None:
        self._run("redo")

    def copy(self) -> None:
        if selected := self.selected_row():
            QApplication.clipboard().setText(to_text(selected, self._editor.vocabulary))

    def cut(self) -> None:
        if self.selected_row():
            self.copy()
            self._editor.edit(EditState.inserted)
            self._refresh()

    def paste(self) -> None:
        self.insert_row(row_from_text(QApplication.clipboard().text(), self._editor.vocabulary))

    def select_all(self) -> None:
        self._run("select_all")

    def sizeHint(self) -> QSize:
        size = self._view.extent()
        return QSize(max(_USUAL_WIDTH, math.ceil(size.width())), math.ceil(size.height()))

    def minimumSizeHint(self) -> QSize:
        return QSize(math.ceil(2 * self._view.size), self.sizeHint().height())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            command = _command(event)
            if event.type() == QEvent.Type.ShortcutOverride:
                event.setAccepted(self._claims(command) if command else bool(_typed(event)))
                return True
            # Qt would move the focus before `keyPressEvent` saw Tab.
            is_tab = command in ("next_hole", "previous_hole") and not self._editor.read_only
            if event.type() == QEvent.Type.KeyPress and is_tab and self._run(command):
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        command = _command(event)
        actions = {"copy": self.copy, "cut": self.cut, "paste": self.paste, "submit": self._submit}
        if command in actions:
            actions[command]()
        elif command:
            if not self._run(command) and command in VERTICAL:
                self.left_edge.emit(int(VERTICAL[command]))
        elif text := _typed(event):
            self._type(text)
        else:
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self._type(event.commitString())

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            return self._caret_rect().toAlignedRect()
        return super().inputMethodQuery(query)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            event.ignore()
            return
        state = self._editor.state
        if event.modifiers() & _Modifier.ShiftModifier:
            self._drag_anchor = state.anchor or Caret(state.caret.address, state.caret.index)
        else:
            self._drag_anchor = self._view.place_at(event.position())
        self._drag_to(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._drag_to(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag_anchor = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._run("select_more")

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._refresh()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._blink.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._view.reveal(self._editor.state.caret, self.width())

    def paintEvent(self, event: QPaintEvent) -> None:
        state, palette = self._editor.state, self.palette()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if span := state.selection:
                self._view.paint_selection(painter, palette, span)
            if state.row:
                self._view.paint_formula(painter, palette)
            else:
                self._view.paint_placeholder(painter, palette, self._placeholder, self.width())
            if self._error is not None:
                self._view.paint_error(painter, self._error)
            if self.hasFocus() and self._caret_lit and not (span or self._editor.read_only):
                painter.fillRect(self._caret_rect(), palette.text())

    def _claims(self, command: str) -> bool:
        """Whether the key is ours. The window keeps its shortcut when we have no use for it."""
        if command in ("undo", "redo"):
            return self._editor.can(command)
        return command not in ("copy", "cut") or bool(self.selected_row())

    def _run(self, command: str) -> bool:
        done = self._editor.run(command)
        self._refresh()
        return done

    def _type(self, text: str) -> None:
        self._editor.type(text)
        self._refresh()

    def _submit(self) -> None:
        self._editor.finish()
        self._refresh()
        self.submitted.emit()

    def _drag_to(self, point: QPointF) -> None:
        if self._drag_anchor is None:
            return
        state, place = self._editor.state, self._view.place_at(point)
        moved = place != self._drag_anchor
        self._editor.go_to(state.selecting(self._drag_anchor, place) if moved else state.at(place))
        self._refresh()

    def _caret_rect(self) -> QRectF:
        return self._view.caret_rect(self._editor.state.caret)

    def _toggle_caret(self) -> None:
        self._caret_lit = not self._caret_lit
        self.update(self._caret_rect().toAlignedRect().adjusted(-1, -1, 1, 1))

    def _refresh(self) -> None:
        """Bring the picture up to date with the editor."""
        state = self._editor.state
        has_changed = state.row != self._view.row
        if has_changed:
            self._view.set_row(state.row)
            self._error = self._drag_anchor = None
            self.updateGeometry()
        self._view.reveal(state.caret, self.width())
        self._caret_lit = True
        if self.hasFocus() and (period := QApplication.cursorFlashTime()) > 0:
            self._blink.start(period // 2)
        self.update()
        if has_changed:
            self.changed.emit()


def _command(event: QKeyEvent) -> str:
    """The key map's command for this key, or an empty string."""
    modifiers = event.modifiers() & ~(_Modifier.KeypadModifier | _Modifier.GroupSwitchModifier)
    if event.key() == Qt.Key.Key_Backtab:
        return KEYMAP["Shift+Tab"] if not modifiers & _Modifier.ControlModifier else ""
    if not event.key():
        return ""
    return KEYMAP.get(QKeySequence(QKeyCombination(modifiers, Qt.Key(event.key()))).toString(), "")


def _typed(event: QKeyEvent) -> str:
    """The text that the key types, unless it is a shortcut. Windows reports AltGr as Ctrl+Alt."""
    control = bool(event.modifiers() & _Modifier.ControlModifier)
    alt = bool(event.modifiers() & _Modifier.AltModifier)
    # Alt with a letter opens a menu; on macOS it types signs such as `[` and `π`.
    is_shortcut = control != alt and (
        control or (event.text().isascii() and event.text().isalpha())
    )
    return event.text() if event.text().isprintable() and not is_shortcut else ""
