"""`MathEdit`: the editor on screen."""

from __future__ import annotations

import html
import math
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QRect, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from scarab.editor import clipboard, composing
from scarab.editor.accessibility import announce
from scarab.editor.editor import VERTICAL, Editor
from scarab.editor.events import command_for, typed_by
from scarab.editor.importing import row_from_text
from scarab.editor.pasting import read_pasted, row_from_latex
from scarab.editor.pointer import Pointer
from scarab.editor.popup import CompletionPopup, edit_menu
from scarab.editor.speech import spoken, spoken_place
from scarab.editor.state import EditState
from scarab.editor.templates import Template
from scarab.editor.view import View
from scarab.engine.errors import ScarabError
from scarab.engine.notation.latex_writer import to_latex
from scarab.engine.notation.nodes import Font, Kind, Row, Token
from scarab.engine.notation.places import Span
from scarab.engine.notation.plain import to_text
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.scope import Scope

if TYPE_CHECKING:
    from scarab.editor.linear_field import LinearField

_USUAL_WIDTH = 320
_LONG_ROW = 80  # nodes; a longer one is put into words only when typing pauses


class MathEdit(QWidget):
    """A field in which a formula is typed as it looks on paper.

    It takes its colours from its palette, draws no frame, and is as tall as its formula.
    """

    changed = Signal()
    submitted = Signal()
    refused = Signal(str)  # why an edit was not made; if nothing is connected, a tooltip says it
    left_edge = Signal(int)  # -1 or +1, when up or down has nowhere to go

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        view = self._view = View()
        self._editor = Editor(Scope().vocabulary, lambda c: view.caret_rect(c).x(), view.next_line)
        self._pointer = Pointer(self._editor, view)
        self._row: Row = ()  # as `changed` last told of it
        self._shown = EditState()  # with any unfinished input put in
        self._placeholder = self._preedit = ""
        self._error: Span | None = None
        self._popup: CompletionPopup | None = None
        self._field: LinearField | None = None
        self._caret_lit = True
        self._blink = QTimer(self)
        self._blink.timeout.connect(self._toggle_caret)
        self._pause = QTimer(self, singleShot=True, interval=300)  # in typing
        self._pause.timeout.connect(self._describe)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._composer = composing.Composer() if composing.is_left_to_us() else None
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled, not self._composer)
        self.setCursor(Qt.CursorShape.IBeamCursor)
        self.setAccessibleName("Formula")

    def text(self) -> str:
        """The formula as plain text, in Scarab's language."""
        return to_text(self.row(), self._editor.vocabulary)

    def set_text(self, text: str) -> None:
        """Replace the formula, and forget the undo history."""
        self.set_row(self._read(text))

    def latex(self) -> str:
        return to_latex(self.row())

    def set_latex(self, latex: str) -> None:
        """As `set_text`. LaTeX that cannot be read raises ValueError, and changes nothing."""
        try:
            self.set_row(row_from_latex(latex))
        except ScarabError as error:
            raise ValueError(error.message) from None

    def set_read_only(self, read_only: bool) -> None:
        """A read-only formula can still be selected and copied."""
        self._editor.read_only, self._editor.search = read_only, None
        self.setAttribute(
            Qt.WidgetAttribute.WA_InputMethodEnabled, not (read_only or self._composer)
        )
        if self._field is not None:
            self._field.setReadOnly(read_only)
        self._refresh()

    def is_linear(self) -> bool:
        return self._field is not None

    def set_linear(self, linear: bool) -> None:
        """Edit the formula as text, with its 2D form beneath."""
        if linear == self.is_linear():
            return
        had_focus = self.hasFocus()
        self._editor.end_search()
        if (field := self._field) is None:
            from scarab.editor.linear_field import LinearField  # Pygments loads on first use

            field = self._field = LinearField(self, self._view.size)
            field.setReadOnly(self._editor.read_only)
            field.show_text(self.text())
            field.textChanged.connect(self._follow_field)
            field.commanded.connect(self.run)
            field.refused.connect(self._refuse)
            field.show()
            self.setFocusProxy(field)
        else:
            self._field = None
            self.setFocusProxy(None)  # type: ignore[arg-type]
        if had_focus:
            self.setFocus()
        if not linear:
            field.hide()
            field.deleteLater()
        self._refresh()

    def row(self) -> Row:
        return self._editor.state.row

    def set_row(self, row: Row) -> None:
        self._editor.load(row)
        if self._field is not None:
            self._field.show_text(self.text())
        self._refresh()

    def clear(self) -> None:
        self.set_row(())

    def selected_row(self) -> Row:
        """Empty when nothing is selected."""
        return self._editor.state.selected_row

    def selected_spans(self) -> list[Span]:
        return self._editor.state.selections

    def insert_row(self, row: Row) -> None:
        """Insert at the caret, which goes to the row's first empty slot if it has one."""
        if self._field is not None:
            self._field.insertPlainText(to_text(row, self._editor.vocabulary))
        else:
            self._editor.insert(row)
            self._refresh()

    def insert_template(self, template: Template) -> None:
        if self._field is not None and template.typed:
            self._field.insertPlainText(template.typed)
        else:
            self.set_linear(False)
            self._editor.insert_template(template)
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
        self.run("undo")

    def redo(self) -> None:
        self.run("redo")

    def copy(self) -> None:
        if selected := self.selected_row():
            QApplication.clipboard().setMimeData(
                clipboard.packed(selected, self._editor.vocabulary)
            )

    def cut(self) -> None:
        if self.selected_row():
            self.copy()
            self._editor.edit(EditState.inserted)
            self._refresh()

    def paste(self) -> None:
        if (data := QApplication.clipboard().mimeData()) is None:
            return
        try:
            self.insert_row(clipboard.unpacked(data, self._editor.vocabulary))
        except ScarabError as error:
            self._refuse(f"Nothing was pasted. {error.message}")

    def select_all(self) -> None:
        self.run("select_all")

    def run(self, command: str) -> bool:
        """Run a command of the key map by name. False if it had nowhere to go."""
        own = {"copy": self.copy, "cut": self.cut, "paste": self.paste, "submit": self._submit}
        if command in own:
            own[command]()
        elif command == "linear":
            self.set_linear(not self.is_linear())
        else:
            self.set_linear(False)
            done = self._editor.run(command)
            self._refresh()
            return done
        return True

    def sizeHint(self) -> QSize:
        return QSize(_USUAL_WIDTH, math.ceil(self._view.extent().height()))

    def minimumSizeHint(self) -> QSize:
        return QSize(math.ceil(2 * self._view.size), self.sizeHint().height())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and self._field is None:
            command = command_for(event)
            if event.type() == QEvent.Type.ShortcutOverride:
                event.setAccepted(self._claims(command) if command else bool(typed_by(event)))
                return True
            # Qt would move the focus before `keyPressEvent` saw Tab.
            is_tab = command in ("next_hole", "previous_hole") and not self._editor.read_only
            if event.type() == QEvent.Type.KeyPress and is_tab and self.run(command):
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._field is not None:
            event.ignore()  # the field has no use for it
        elif self._composer and (text := self._composer.press(event)) is not None:
            self._take_input(text, self._composer.pending)
        elif command := command_for(event):
            if not self.run(command) and command in VERTICAL:
                self.left_edge.emit(int(VERTICAL[command]))
        elif event.key() == Qt.Key.Key_Escape and self._editor.search is not None:
            self._editor.search = None
            self._refresh()
        elif text := typed_by(event):
            self._editor.type(text)
            self._refresh()
        else:
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        for _ in range(min(event.replacementLength(), -event.replacementStart())):
            self._editor.run("delete_left")
        self._take_input(event.commitString(), event.preeditString())

    def _take_input(self, text: str, unfinished: str) -> None:
        self._editor.type(text)
        self._preedit = "" if self._editor.read_only else unfinished
        self._refresh()

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            return self._caret_rect().toAlignedRect()
        return super().inputMethodQuery(query)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            event.ignore()
        elif self._field is None:
            self._settle_input()
            self._pointer.press(event)
            self._refresh()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._unfinished():
            self._pointer.move(event)
            self._refresh()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pointer.release()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._settle_input()
        editor, is_by_mouse = self._editor, event.reason() == QContextMenuEvent.Reason.Mouse
        if is_by_mouse and not editor.state.selection:
            editor.go_to(editor.state.at(self._view.place_at(event.pos().toPointF())))
            self._refresh()
        edit_menu(self, editor, self.run).popup(event.globalPos())

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._refresh()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._settle_input()
        self._blink.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._view.set_width(self.width())
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        state, palette, view = self._shown, self.palette(), self._view
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setClipRect(event.rect())
            for span in state.selections:
                view.paint_selection(painter, palette, span)
            if state.row:
                view.paint_formula(painter, palette)
            else:
                view.paint_placeholder(painter, palette, self._placeholder, self.width())
            if self._unfinished():
                view.underline(painter, state.around(1, 0), palette.highlight().color(), 1)
            elif self._error is not None:
                view.paint_error(painter, self._error)
            has_no_caret = state.selection or self._editor.read_only or self.is_linear()
            if self.hasFocus() and self._caret_lit and not has_no_caret:
                painter.fillRect(self._caret_rect(), palette.text())

    def _claims(self, command: str) -> bool:
        """Whether the key is ours. The window keeps its shortcut when we have no use for it."""
        if command in ("undo", "redo"):
            return self._editor.can(command)
        return command not in ("copy", "cut") or bool(self.selected_row())

    def _read(self, text: str) -> Row:
        try:
            return read_pasted(text, self._editor.vocabulary)
        except ScarabError:
            return row_from_text(text, self._editor.vocabulary)

    def _follow_field(self) -> None:
        # Highlighting signals a change too, and must not make the formula be read again.
        if self._field is not None and self._field.has_new_text():
            self._editor.replace_all(self._read(self._field.toPlainText()))
            self._refresh()

    def _submit(self) -> None:
        if self._editor.search is not None:
            self._accept_completion()
            return
        self._editor.finish()
        self._refresh()
        self.submitted.emit()

    def _accept_completion(self) -> None:
        self._editor.accept_completion()
        self._refresh()

    def _unfinished(self) -> str:
        """What has been typed and is not yet in the formula."""
        search = self._editor.search
        return (search.lead + search.typed if search else "") + self._preedit

    def _settle_input(self) -> None:
        if self._composer:
            self._composer.reset()
        elif self._preedit:
            QApplication.inputMethod().commit()
        self._preedit = ""
        self._editor.end_search()
        self._refresh()

    def _refuse(self, reason: str) -> None:
        if not self.receivers("2refused(QString)"):
            QToolTip.showText(self._caret_on_screen().bottomLeft(), html.escape(reason), self)
        announce(self, lambda: reason)
        self.refused.emit(reason)

    def _describe(self) -> None:
        self.setAccessibleDescription(spoken(self.row()))

    def _caret_rect(self) -> QRectF:
        return self._view.caret_rect(self._shown.caret)

    def _caret_on_screen(self) -> QRect:
        rect = self._caret_rect().toAlignedRect()
        return QRect(self.mapToGlobal(rect.topLeft()), rect.size())

    def _toggle_caret(self) -> None:
        self._caret_lit = not self._caret_lit
        self.update(self._caret_rect().toAlignedRect().adjusted(-1, -1, 1, 1))

    def _fit(self) -> None:
        self._view.top = self._field.fit(self.width()) + 4 if self._field else 0
        self._view.reveal(self._shown.caret, self.width())
        if self.sizeHint().height() != self.height():
            self.updateGeometry()

    def _show_search(self) -> None:
        if (search := self._editor.search) is None:
            if self._popup is not None:
                self._popup.hide()
            return
        if self._popup is None:
            self._popup = CompletionPopup(self)
            self._popup.picked.connect(self._accept_completion)
            self._popup.browsed.connect(self._show_search)
        self._popup.show_search(search, self._caret_on_screen())
        announce(self, lambda: search.chosen.label if search.chosen else "no match")

    def _refresh(self) -> None:
        """Bring the picture up to date with the editor."""
        state, before, old_caret = self._editor.state, self._shown, self._caret_rect()
        had_marks = self._error or before.selection or not before.row
        self._shown = state
        if unfinished := self._unfinished():
            self._shown = state.at(state.caret).inserted(Token(Kind.TEXT, unfinished, Font.MONO))
        if self._shown.row is not self._view.row:
            self._view.set_row(self._shown.row)
        if has_changed := state.row != self._row:
            self._row, self._error = state.row, None
            self._pointer.forget()
            self._describe() if len(state.row) < _LONG_ROW else self._pause.start()
        if self._shown != before and not unfinished:
            announce(self, lambda: spoken_place(state))
        self._fit()
        self._show_search()
        self._caret_lit = True
        if self.hasFocus() and (period := QApplication.cursorFlashTime()) > 0:
            self._blink.start(period // 2)
            QApplication.inputMethod().update(Qt.InputMethodQuery.ImCursorRectangle)
        damage = self._view.damage()
        if damage is None or had_marks or state.selection or not state.row:
            self.update()
        else:
            area = damage | old_caret | self._caret_rect()
            self.update(area.toAlignedRect().adjusted(-2, -2, 2, 2))
        if has_changed:
            self.changed.emit()
        if refusal := self._editor.refusal:
            self._editor.refusal = ""
            self._refuse(refusal)
