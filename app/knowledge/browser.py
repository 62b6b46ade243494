"""The browser: a search field, back and forward, and the page or the results."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from scarab.app import theme
from scarab.app.controls import button, label, styled
from scarab.app.knowledge.page_view import PageView
from scarab.app.knowledge.results import Results
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.index import Hit
from scarab.engine.knowledge.pages.blocks import HOME, Address, Page, Prose
from scarab.engine.knowledge.pages.library import page_at
from scarab.engine.knowledge.search import batches, warm
from scarab.engine.worksheet.step import StepId, Target

_SHELVES = {
    "Start": HOME,
    "Functions": Address("function"),
    "Types": Address("type"),
    "Commands": Address("command"),
    "Your own": Address("own"),
}
_TRAVEL_KEYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_TRAVEL_BUTTONS = {Qt.MouseButton.BackButton: -1, Qt.MouseButton.ForwardButton: 1}
_LIST_KEYS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_SLICE_SECONDS = 0.008  # half a frame
_LAYOUT_PASSES = 3  # a formula learns its height only once it has its width


@dataclass
class _Visit:
    address: Address
    scroll: int = 0


class Browser(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench, self._theme = bench, theme.current()
        self._visits, self._place = [_Visit(HOME)], 0
        self.field = styled(QLineEdit(clearButtonEnabled=True), "field")
        self.field.setPlaceholderText("A name, words, a formula or a question")
        self.field.setAccessibleName("Search the knowledge base")
        self.field.setTextMargins(6, 4, 2, 4)
        self.field.textEdited.connect(self._on_typed)
        self.field.installEventFilter(self)
        self.back, self.forward = self._arrow("←", -1), self._arrow("→", 1)
        self.message = label("", "muted", wrap=True)
        self.message.setContentsMargins(20, 8, 12, 4)
        self.view, self.results = PageView(bench, self.open), Results()
        self.results.chosen.connect(lambda hit: self.open(hit.address))
        self._lay_out()
        self.setFocusProxy(self.field)
        bench.sheet_changed.connect(self._follow_sheet)
        self._warming = warm()
        self._searching: Iterator[list[Hit]] | None = None
        self._idle = QTimer(self, interval=0)
        self._idle.timeout.connect(self._work)
        self._idle.start()
        self._show()

    @property
    def address(self) -> Address:
        return self._visits[self._place].address

    def open(self, address: Address) -> None:
        if address.kind == "dlmf":
            QDesktopServices.openUrl(QUrl(f"https://dlmf.nist.gov/{address.name}"))
        elif address.kind == "step":
            if (step := self._bench.sheet.find(StepId(int(address.name)))) and step.outcome:
                self._bench.select(Target(step.id))
        elif address != self.address:
            self._visits[self._place].scroll = self.view.verticalScrollBar().value()
            self._place += 1
            self._visits[self._place :] = [_Visit(address)]
            self._show()

    def travel(self, direction: int) -> None:
        if 0 <= self._place + direction < len(self._visits):
            self._visits[self._place].scroll = self.view.verticalScrollBar().value()
            self._place += direction
            self._show()

    def _arrow(self, sign: str, direction: int) -> QPushButton:
        made = button(sign, partial(self.travel, direction), "link")
        words = "Back" if direction < 0 else "Forward"
        made.setAccessibleName(words)
        made.setToolTip(f"{words} (Alt+{sign})")
        return made

    def _lay_out(self) -> None:
        top, shelves = QHBoxLayout(), QHBoxLayout()
        for row in (top, shelves):
            row.setContentsMargins(12, 0, 12, 0)
            row.setSpacing(2)
        for widget in (self.back, self.forward, self.field):
            top.addWidget(widget)
        for title, address in _SHELVES.items():
            shelves.addWidget(shelf := button(title, partial(self.open, address), "quiet"))
            shelf.setMinimumWidth(20)
            shelf.setStyleSheet("padding: 2px 3px;")  # all five fit the panel at its usual width
        shelves.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 10, 0, 0)
        column.setSpacing(4)
        column.addLayout(top)
        column.addLayout(shelves)
        column.addWidget(self.message)
        column.addWidget(self.results, 1)
        column.addWidget(self.view, 1)
        self._style_arrows()

    def _style_arrows(self) -> None:
        faint = f"QPushButton:disabled {{ color: {self._theme.hairline}; }}"
        for arrow in (self.back, self.forward):
            arrow.setStyleSheet(f"QPushButton {{ font-size: 16px; }} {faint}")

    def _work(self) -> None:
        if self._searching is not None:
            self._search_a_little(self._searching)
        elif next(self._warming, False) is False:
            self._idle.stop()

    def _search_a_little(self, searching: Iterator[list[Hit]]) -> None:
        deadline, found, problem = time.perf_counter() + _SLICE_SECONDS, list[Hit](), ""
        try:
            for batch in searching:
                found += batch
                if time.perf_counter() > deadline:
                    self._idle.start()
                    break
            else:
                self._searching = None
                problem = "" if found or self.results.hits else "Nothing was found."
        except ScarabError as error:
            self._searching, problem = None, error.message
        if found:
            self.results.add_hits(found)
        self._say(problem)

    def _say(self, problem: str) -> None:
        self.message.setText(problem)
        self.message.setVisible(bool(problem))

    def _on_typed(self, query: str) -> None:
        """A run of keys is one visit, and emptying the field takes it back."""
        if self.address.kind != "search":
            if query.strip():
                self.open(Address("search", query))
        elif query.strip():
            self._visits[self._place :] = [_Visit(Address("search", query))]
            self._show()
        else:
            del self._visits[self._place :]
            self._place -= 1
            self._show()

    def _show(self) -> None:
        visit = self._visits[self._place]
        is_search = visit.address.kind == "search"
        query = visit.address.name if is_search else ""
        if self.field.text() != query:
            self.field.setText(query)
        if (focused := QApplication.focusWidget()) and self.view.isAncestorOf(focused):
            (self.field if is_search else self.view).setFocus()
        self.results.show_hits(())
        self.results.setVisible(is_search)
        self.view.setVisible(not is_search)
        self.back.setEnabled(self._place > 0)
        self.forward.setEnabled(self._place + 1 < len(self._visits))
        self._searching = batches(query, self._bench.sheet.scope_at()) if is_search else None
        if self._searching is not None:
            self._search_a_little(self._searching)
        else:
            self._show_page(visit)

    def _show_page(self, visit: _Visit) -> None:
        try:
            page = page_at(visit.address, self._bench.sheet)
        except ScarabError as error:
            page = Page("No such page", (Prose(error.message),))
        sought = visit.address.name if visit.address.kind == "formula" else ""
        self._say("")
        self.view.show_page(page, sought)
        self._scroll(visit, sought, _LAYOUT_PASSES)

    def _scroll(self, visit: _Visit, sought: str, passes: int) -> None:
        if visit is self._visits[self._place]:
            item = None if visit.scroll else self.view.items.get(sought)
            wanted = item.y() - self.view.height() // 3 if item else visit.scroll
            self.view.verticalScrollBar().setValue(wanted)
            if passes and (sought or visit.scroll):
                QTimer.singleShot(15, self, partial(self._scroll, visit, sought, passes - 1))

    def _redraw(self) -> None:
        self._visits[self._place].scroll = self.view.verticalScrollBar().value()
        self._show()

    def _follow_sheet(self) -> None:
        is_own = self.address.kind == "own"
        if is_own and page_at(self.address, self._bench.sheet) != self.view.page:
            self._redraw()

    def _follow_theme(self) -> None:
        if self._theme is not theme.current():
            self._theme = theme.current()
            self._style_arrows()
            self._redraw()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            QTimer.singleShot(0, self, self._follow_theme)
        return self._travels(event) or super().event(event)

    def _travels(self, event: QEvent) -> bool:
        """Alt and an arrow move a term on the page, but here they go back and forward."""
        is_alt = (
            isinstance(event, QKeyEvent) and event.modifiers() & Qt.KeyboardModifier.AltModifier
        )
        if not (isinstance(event, QKeyEvent) and is_alt and event.key() in _TRAVEL_KEYS):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.travel(_TRAVEL_KEYS[Qt.Key(event.key())])
        event.accept()
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return self._travels(event)
        key, is_search = Qt.Key(event.key()), self.address.kind == "search"
        if key in _LIST_KEYS and is_search:
            self.results.step(_LIST_KEYS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and is_search:
            self.results.choose()
        elif key in (*_LIST_KEYS, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self.view.keyPressEvent(event)
        else:
            return self._travels(event)
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in _TRAVEL_BUTTONS:
            self.travel(_TRAVEL_BUTTONS[event.button()])
