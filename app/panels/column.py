"""A scrolling column of widgets, as most panels are."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QLabel, QScrollArea, QVBoxLayout, QWidget

from scarab.app.controls import LabelRole, label, styled


class Column(QScrollArea):
    """Put widgets in `items`. ↑ and ↓ move among the buttons in it."""

    def __init__(self) -> None:
        super().__init__()
        self.items = QVBoxLayout()
        self.items.setSpacing(2)
        self.footer = self.words("", "muted")
        outer = QVBoxLayout(content := styled(QWidget(), "side"))
        outer.setContentsMargins(8, 4, 8, 12)
        outer.addLayout(self.items)
        outer.addWidget(self.footer)
        outer.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    @staticmethod
    def words(text: str, role: LabelRole) -> QLabel:
        made = label(text, role, wrap=True)
        made.setContentsMargins(12, 6, 8, 2)
        return made

    def buttons(self) -> list[QAbstractButton]:
        return [button for button in self.findChildren(QAbstractButton) if button.isVisible()]

    def focusInEvent(self, event: QFocusEvent) -> None:
        for first in self.buttons()[:1]:
            first.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        buttons = self.buttons()
        if event.key() not in (Qt.Key.Key_Up, Qt.Key.Key_Down) or not buttons:
            event.ignore()
            return
        place = next((index for index, button in enumerate(buttons) if button.hasFocus()), -1)
        onward = buttons[(place + (1 if event.key() == Qt.Key.Key_Down else -1)) % len(buttons)]
        onward.setFocus()
        self.ensureWidgetVisible(onward)
