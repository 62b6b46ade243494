"""Ctrl+K: find any menu item by its title, its name in the language or in another system."""

from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QLineEdit, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import label


@dataclass(frozen=True)
class Item:
    action: QAction
    menu: str

    @property
    def title(self) -> str:
        return self.action.text().replace("&", "")

    def rank(self, query: str) -> int | None:
        """Lower is better, and None is no match. An action's data holds its other names."""
        names = [name.casefold() for name in (self.title, *(self.action.data() or ()))]
        words = query.casefold().split()
        for rank, found in enumerate(self._matches(names, words)):
            if found:
                return rank
        return None

    def _matches(self, names: list[str], words: list[str]) -> Iterator[bool]:
        yield " ".join(words) in names
        yield any(name.startswith(" ".join(words)) for name in names)
        yield all(word in " ".join(names) for word in words)
        everything = " ".join([*names, self.menu, self.action.whatsThis()]).casefold()
        yield all(word in everything for word in words)


class CommandSearch(QFrame):
    def __init__(self, items: list[Item], parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setObjectName("search")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._items = [item for item in items if item.action.isEnabled()]
        self.matches: list[Item] = []
        self.field = QLineEdit(placeholderText="Search commands")
        self._list = QTreeWidget(columnCount=2)
        self._list.setRootIsDecorated(False)
        self._list.setHeaderHidden(True)
        self._list.setColumnWidth(0, 330)
        self._list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._help = label("", "caption", wrap=True)
        self._help.setContentsMargins(8, 2, 8, 4)
        column = QVBoxLayout(self)
        for widget in (self.field, self._list, self._help):
            column.addWidget(widget)
        self.field.textChanged.connect(self._search)
        self._list.itemClicked.connect(self._run)
        self._list.currentItemChanged.connect(self._show_help)
        self._search("")
        self.resize(540, 400)
        self.move(parent.mapToGlobal(parent.rect().center()).x() - 270, parent.geometry().y() + 90)
        self.field.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._run()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _search(self, query: str) -> None:
        ranked = [(rank, item) for item in self._items if (rank := item.rank(query)) is not None]
        self._list.clear()
        self.matches = [item for _, item in sorted(ranked, key=lambda pair: pair[0])]
        for item in self.matches:
            keys = item.action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            line = QTreeWidgetItem(self._list, [item.title, keys or item.menu])
            line.setForeground(1, QColor(theme.current().muted))
            line.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        if (first := self._list.topLevelItem(0)) is not None:
            self._list.setCurrentItem(first)
        self._show_help()

    def _current(self) -> Item | None:
        place = self._list.currentIndex().row()
        return self.matches[place] if 0 <= place < len(self.matches) else None

    def _show_help(self) -> None:
        item = self._current()
        self._help.setText(item.action.whatsThis() if item else "No command matches.")

    def _run(self) -> None:
        if (item := self._current()) is not None:
            self.close()
            item.action.trigger()
