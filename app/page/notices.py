"""Messages about the worksheet as a whole, in strips above the page. None blocks the window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from scarab.app.controls import button, discard, label, styled

Remedy = tuple[str, Callable[[], object]]


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.texts: dict[str, str] = {}  # by topic
        self._strips: dict[str, QWidget] = {}
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)

    def say(self, topic: str, text: str, *remedies: Remedy, is_error: bool = False) -> None:
        """It takes the place of an earlier notice on the same topic."""
        self.drop(topic)
        line = QHBoxLayout(strip := styled(QFrame(), "notice"))
        line.setContentsMargins(20, 7, 10, 7)
        words = label(text, "error" if is_error else "plain", wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        line.addWidget(words, 1)
        for title, remedy in remedies:
            line.addWidget(button(title, remedy))
        line.addWidget(close := button("✕", partial(self.drop, topic), "quiet"))
        close.setAccessibleName("Dismiss")
        self._column.addWidget(strip)
        self._strips[topic], self.texts[topic] = strip, text

    def drop(self, *topics: str) -> None:
        for topic in topics:
            if topic in self._strips:
                del self.texts[topic]
                discard(self._strips.pop(topic))
