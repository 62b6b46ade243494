"""Labels and buttons in the roles that the theme styles."""

from collections.abc import Callable
from typing import Literal, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QLayout, QPushButton, QWidget

LabelRole = Literal["plain", "muted", "caption", "heading", "action", "error"]
ButtonRole = Literal["plain", "primary", "link", "quiet"]
W = TypeVar("W", bound=QWidget)


def styled(widget: W, name: str) -> W:
    """Give the widget the look that the theme has under this name."""
    widget.setObjectName(name)
    return widget


def label(
    text: str = "", role: LabelRole = "plain", parent: QWidget | None = None, *, wrap: bool = False
) -> QLabel:
    made = QLabel(parent)
    made.setTextFormat(Qt.TextFormat.PlainText)  # messages quote what the user typed
    made.setText(text)
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    return made


def button(
    text: str,
    pressed: Callable[[], object],
    role: ButtonRole = "plain",
    parent: QWidget | None = None,
) -> QPushButton:
    made = QPushButton(text, parent)
    made.setProperty("role", role)
    made.setCursor(Qt.CursorShape.PointingHandCursor)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the caret where it is
    made.setAutoDefault(True)  # so that Enter presses it
    made.clicked.connect(lambda: pressed())
    return made


def hairline() -> QFrame:
    line = styled(QFrame(), "hairline")
    line.setFixedHeight(1)
    return line


def discard(widget: QWidget) -> None:
    widget.hide()
    widget.deleteLater()


def empty(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            discard(widget)
