"""A plain text field that refuses a paste which would freeze it."""

from PySide6.QtCore import QMimeData, Signal
from PySide6.QtWidgets import QTextEdit, QWidget


class BoundedText(QTextEdit):
    refused = Signal(str)

    def __init__(self, longest: int, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._longest = longest
        self.setAcceptRichText(False)
        self.setTabChangesFocus(True)

    def insertFromMimeData(self, source: QMimeData) -> None:
        kept = len(self.toPlainText()) - len(self.textCursor().selectedText())
        if kept + len(source.text()) > self._longest:
            self.refused.emit(f"Nothing was pasted. The limit is {self._longest:,} characters.")
        else:
            super().insertFromMimeData(source)
