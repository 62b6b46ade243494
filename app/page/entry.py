"""The line at the foot of the page, where the next step is typed."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QWidget

from scarab.app import theme
from scarab.app.controls import label
from scarab.app.formula.navigation import toggled
from scarab.app.theme import GUTTER
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.parser import parse
from scarab.engine.terms import WHOLE, Selection
from scarab.engine.worksheet.step import Failure, Input, State, Step

_REFUSAL_MS = 8000


class Entry(QWidget):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.editor = MathEdit()
        self._follow_zoom()
        self.editor.set_placeholder("Type a formula")
        self.message = label("", "error", wrap=True)
        self.message.setIndent(5)
        self._number = label("", "caption")
        self._number.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._number.setFixedWidth(GUTTER)
        self._number.setContentsMargins(0, 0, 18, 0)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 11, 0, 11)
        grid.setSpacing(0)
        grid.addWidget(self._number, 0, 0)
        grid.addWidget(self.editor, 0, 1)
        grid.addWidget(self.message, 1, 1)
        self.editor.submitted.connect(self.submit)
        self.editor.changed.connect(self._clear_failure)
        self.editor.refused.connect(self._show_refusal)
        self._refusal_timer = QTimer(self, singleShot=True, interval=_REFUSAL_MS)
        self._refusal_timer.timeout.connect(self.message.clear)
        bench.look_changed.connect(self._follow_zoom)
        bench.sheet_changed.connect(self._follow_sheet)
        bench.runner.settled.connect(self._take_back)
        self._follow_sheet()

    def submit(self) -> bool:
        """Make a step of what is typed, unless it cannot be read."""
        if not (row := self.editor.row()):
            return False
        try:
            parse(row, self._bench.vocabulary)
        except ScarabError as error:
            self._show_failure(Failure(error.message, error.span))
            return False
        self.editor.clear()
        self._bench.enter(row)
        return True

    def selection(self) -> Selection:
        """What is selected in the editor, as a part of the statement that it reads as."""
        try:
            written = parse(self.editor.row(), self._bench.vocabulary)
        except ScarabError:
            return WHOLE
        first, *others = [*map(written.selection_at, self.editor.selected_spans())] or [WHOLE]
        for other in others:
            first = toggled(written, first, other)
        return first

    def put(self, row: Row) -> None:
        """Offer a row for editing. What is typed already stays."""
        if self.editor.row():
            self.editor.insert_row(row)
        else:
            self.editor.set_row(row)
        self.editor.setFocus()

    def _take_back(self, step: Step) -> None:
        """An input that fails returns to be mended, unless the next one is being typed."""
        if step.state is not State.FAILED or not isinstance(step.recipe, Input):
            return
        if step.failure and not self.editor.row() and self._bench.withdraw(step.id):
            self.editor.set_row(step.recipe.row)
            self._show_failure(step.failure)

    def _follow_zoom(self) -> None:
        self.editor.set_font_size(theme.PAGE_MATH * self._bench.zoom)

    def _show_refusal(self, message: str) -> None:
        """A refused edit leaves nothing to mend, so its message passes."""
        self.message.setText(message)
        self._refusal_timer.start()

    def _show_failure(self, failure: Failure) -> None:
        self._refusal_timer.stop()
        self.message.setText(failure.message)
        self.editor.set_error_span(failure.span)

    def _clear_failure(self) -> None:
        if self.message.text():
            self._show_failure(Failure(""))

    def _follow_sheet(self) -> None:
        sheet = self._bench.sheet
        self._number.setText(str(len(sheet.numbered) + 1))
        if self._refusal_timer.isActive():
            self._clear_failure()
        self.editor.set_vocabulary(sheet.scope_at().vocabulary)
