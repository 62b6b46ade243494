"""The browser: a search field, back and forward, and the page or the results."""

from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, label, styled
from scarab.app.knowledge.page_view import PageView
from scarab.app.knowledge.results import Results
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.pages.blocks import HOME, Address
from scarab.engine.knowledge.pages.library import page_at
from scarab.engine.knowledge.search import search, warm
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
        self._idle = QTimer(self, interval=0)
        self._idle.timeout.connect(self._warm)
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

    def _warm(self) -> None:
        if next(self._warming, False) is False:
            self._idle.stop()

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
        visit, sheet = self._visits[self._place], self._bench.sheet
        is_search = visit.address.kind == "search"
        query, problem = visit.address.name if is_search else "", ""
        if self.field.text() != query:
            self.field.setText(query)
        is_inside = self.view.isAncestorOf(self.focusWidget() or self) and self._has_keyboard()
        try:
            if is_search:
                self.results.show_hits(search(query, sheet.scope_at()))
                problem = "" if self.results.hits else "Nothing was found."
            else:
                sought = visit.address.name if visit.address.kind == "formula" else ""
                if is_inside:
                    self.view.setFocus()
                self.view.show_page(page_at(visit.address, sheet), sought)
                self._scroll(visit, sought, _LAYOUT_PASSES)
        except ScarabError as error:
            self.results.show_hits(())
            problem = error.message
        if is_search and is_inside:
            self.field.setFocus()
        self.message.setText(problem)
        self.message.setVisible(bool(problem))
        self.results.setVisible(is_search or bool(problem))
        self.view.setVisible(not (is_search or problem))
        self.back.setEnabled(self._place > 0)
        self.forward.setEnabled(self._place + 1 < len(self._visits))

    def _has_keyboard(self) -> bool:
        return (widget := self.focusWidget()) is not None and widget.hasFocus()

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
