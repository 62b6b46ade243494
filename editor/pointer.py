"""What presses and drags of the left button do to the caret and the selection."""

import time

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication

from scarab.editor.editor import Editor
from scarab.editor.state import Caret
from scarab.editor.subterms import toggled
from scarab.editor.view import View


class Pointer:
    def __init__(self, editor: Editor, view: View) -> None:
        self._editor, self._view = editor, view
        self._anchor: Caret | None = None
        self._last_press = (QPointF(), 0.0)

    def press(self, event: QMouseEvent) -> None:
        editor, state, point = self._editor, self._editor.state, event.position()
        (where, when), self._last_press = self._last_press, (point, time.monotonic())
        is_soon = time.monotonic() - when < QApplication.doubleClickInterval() / 1000
        is_near = (point - where).manhattanLength() < QApplication.startDragDistance()
        # Qt reports the third click as a plain press.
        is_repeated = event.type() == QEvent.Type.MouseButtonDblClick or (
            is_soon and is_near and state.selection is not None
        )
        node = self._view.node_at(point)
        self._anchor = None
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            editor.go_to(toggled(state, node) if node else state)
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._anchor = state.anchor or Caret(state.caret.address, state.caret.index)
            self.move(event)
        elif is_repeated:
            if state.selection is None and node is not None:
                editor.go_to(editor.subterms.smallest_round(state, node))
            else:
                editor.run("select_more")
        else:
            self._anchor = self._view.place_at(point)
            editor.go_to(state.at(self._anchor))

    def move(self, event: QMouseEvent) -> None:
        if self._anchor is None:
            return
        editor, place = self._editor, self._view.place_at(event.position())
        if place == self._anchor:
            editor.go_to(editor.state.at(place))
        else:
            editor.go_to(editor.subterms.snapped(editor.state.selecting(self._anchor, place)))

    def release(self) -> None:
        self._anchor = None

    def forget(self) -> None:
        """The formula has changed, so places in it mean nothing."""
        self._anchor, self._last_press = None, (QPointF(), 0.0)
