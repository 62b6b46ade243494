"""Find, in a strip above the page."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit

from scarab.app.controls import button, label, styled
from scarab.app.page.page import Page
from scarab.app.workbench import Workbench
from scarab.engine.worksheet.finding import matches, place_in
from scarab.engine.worksheet.step import Target


class FindBar(QFrame):
    def __init__(self, bench: Workbench, page: Page) -> None:
        super().__init__()
        styled(self, "strip")
        self._bench, self._page = bench, page
        self.field = QLineEdit(placeholderText="Find words or a formula")
        self.field.setAccessibleName("Find")
        self.count = label("", "caption")
        self.count.setMinimumWidth(64)
        line = QHBoxLayout(self)
        line.setContentsMargins(20, 6, 10, 6)
        line.addWidget(self.field, 1)
        line.addWidget(self.count)
        line.addWidget(button("Previous", partial(self.go, -1), "link"))
        line.addWidget(button("Next", partial(self.go, 1), "link"))
        line.addWidget(close := button("✕", self.dismiss, "quiet"))
        close.setAccessibleName("Close")
        self.field.textEdited.connect(lambda: self.go(0))
        self.hide()

    def begin(self) -> None:
        self.show()
        self.field.setFocus()
        self.field.selectAll()

    def go(self, direction: int) -> None:
        """To the next match (1), the previous (-1), or the first from the current step on (0)."""
        bench, query = self._bench, self.field.text()
        if not self.isVisible():
            self.begin()
        if not (found := matches(bench.sheet, query)):
            self.count.setText("Not found" if query.strip() else "")
            return
        here = -1 if bench.current is None else bench.sheet.index(bench.current)
        before = sum(bench.sheet.index(each) < here + (direction > 0) for each in found)
        place = (before - (direction < 0)) % len(found)
        self.count.setText(f"{place + 1} of {len(found)}")
        view = self._page.reveal(found[place])
        bench.choose(found[place])
        for in_input, formula in sorted(view.formulas.items()):
            if (part := place_in(formula.written.term, query)) is not None:
                bench.select(Target(found[place], part, in_input))
                break

    def dismiss(self) -> None:
        self.hide()
        self._page.focus_current()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.go(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)
