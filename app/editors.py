"""Which editor the palette and the Insert menu write in."""

from collections.abc import Callable

from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QTextEdit

from scarab.editor import MathEdit


class Editors:
    """`fallback` gives the entry line, focused, for when no editor has the keyboard."""

    def __init__(self) -> None:
        self.fallback: Callable[[], MathEdit] | None = None

    def field(self) -> MathEdit | QLineEdit | QPlainTextEdit | QTextEdit:
        """What Cut and Paste act on, which may be plain text."""
        widget = QApplication.focusWidget()
        return (
            widget if isinstance(widget, QLineEdit | QPlainTextEdit | QTextEdit) else self.current()
        )

    def current(self) -> MathEdit:
        widget = QApplication.focusWidget()
        while widget is not None and not isinstance(widget, MathEdit):
            widget = widget.parentWidget()
        if widget is not None:
            return widget
        assert self.fallback is not None
        return self.fallback()
