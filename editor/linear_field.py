"""The text field of the linear mode."""

import math

from pygments.token import Comment, Keyword, Name, Number
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QKeyEvent,
    QSyntaxHighlighter,
    QTextCursor,
)
from PySide6.QtWidgets import QFrame, QTextEdit, QWidget

from scarab.editor.bounded_text import BoundedText
from scarab.editor.events import command_for
from scarab.editor.highlighting import ScarabLexer
from scarab.editor.state import MAX_LENGTH

# On a light page, and on a dark one.
_COLOURS = {
    Keyword: ("#8a3fa0", "#d9a0ea"),
    Name.Builtin: ("#0b746f", "#5ccfc3"),
    Name.Constant: ("#1f5fb0", "#8ab8f5"),
    Name.Variable: ("#1f5fb0", "#8ab8f5"),
    Number: ("#a2540f", "#eab070"),
    Comment.Single: ("#6a6d74", "#999da5"),
}


class _Highlighter(QSyntaxHighlighter):
    def __init__(self, field: QTextEdit) -> None:
        super().__init__(field.document())
        self._field, self._lexer = field, ScarabLexer()

    def highlightBlock(self, text: str) -> None:
        is_dark = self._field.palette().text().color().lightness() > 128
        start = 0
        for _, kind, piece in self._lexer.get_tokens_unprocessed(text):
            length = len(piece.encode("utf-16-le", "replace")) // 2  # as Qt counts
            if kind in _COLOURS:
                self.setFormat(start, length, QColor(_COLOURS[kind][is_dark]))
            start += length


class LinearField(BoundedText):
    commanded = Signal(str)  # `submit` or `linear`

    def __init__(self, parent: QWidget, pixels: float) -> None:
        super().__init__(MAX_LENGTH, parent)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPixelSize(max(round(0.64 * pixels), 12))
        self.setFont(font)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setStyleSheet("QTextEdit { background: palette(alternate-base); border-radius: 5px; }")
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(6)
        self.setAccessibleName("Formula as text")
        self._known_text = ""
        self._highlighter = _Highlighter(self)

    def show_text(self, text: str) -> None:
        """Without a signal, since the formula is what it came from."""
        self.blockSignals(True)
        self.setPlainText(text)
        self._known_text = self.toPlainText()
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.blockSignals(False)

    def has_new_text(self) -> bool:
        """Whether the text has changed since this was last asked."""
        known, self._known_text = self._known_text, self.toPlainText()
        return known != self._known_text

    def fit(self, width: int) -> int:
        """Take this width, and the height that the text then needs."""
        self.document().setTextWidth(width)
        self.resize(width, math.ceil(self.document().size().height()))
        return self.height()

    def event(self, event: QEvent) -> bool:
        is_override = event.type() == QEvent.Type.ShortcutOverride
        if is_override and isinstance(event, QKeyEvent) and command_for(event) == "linear":
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (command := command_for(event)) in ("submit", "linear"):
            self.commanded.emit(command)
        else:
            super().keyPressEvent(event)
