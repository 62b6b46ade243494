"""Editing a step where it stands, or typing a new one between two others."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QTextCursor
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, label, styled
from scarab.app.formula.rows import input_row
from scarab.app.page.prose_view import prose_size
from scarab.app.theme import GUTTER
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.editor.bounded_text import BoundedText
from scarab.editor.state import MAX_LENGTH, TOO_LONG, is_too_long
from scarab.engine.errors import ScarabError
from scarab.engine.limits import MAX_SHOWN_PROSE
from scarab.engine.notation.nodes import Row, Token
from scarab.engine.notation.parser import parse
from scarab.engine.notation.places import slots_of
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import (
    DEEPEST_HEADING,
    Heading,
    Input,
    Prose,
    Step,
    StepId,
    Transformation,
)

_HINTS = {
    Input: "Enter runs it, and replays what depends on it.",
    Heading: "A formula goes between dollar signs.",
}
_TEXT_HINT = "A formula goes between dollar signs: $x^2$. Shift+Enter starts a line."


def editable(sheet: Worksheet, step: Step) -> Input | Prose:
    """An input from a script is a line of text, and is offered in 2D as the page shows it."""
    recipe = step.recipe
    assert not isinstance(recipe, Transformation)
    if is_too_long(recipe.row) if isinstance(recipe, Input) else len(recipe.text) > MAX_LENGTH:
        raise ScarabError(TOO_LONG)
    if isinstance(recipe, Input) and step.reading and _is_linear(recipe.row):
        with suppress(ScarabError):
            return Input(input_row(step.reading.statement, sheet.scope_at(step.id).vocabulary))
    return recipe


def _is_linear(row: Row) -> bool:
    waiting = list(row)
    while waiting:
        if isinstance(node := waiting.pop(), Token) and node.text in ("^", "/", "sqrt"):
            return True
        waiting += [inner for _, slot in slots_of(node) for inner in slot]
    return False


class ProseField(BoundedText):
    """As tall as its text."""

    submitted = Signal()

    def __init__(self, prose: Prose, zoom: float) -> None:
        super().__init__(MAX_SHOWN_PROSE)
        self._has_lines = not isinstance(prose, Heading)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        size = round(prose_size(prose, zoom) * 0.85)
        self.setStyleSheet(f"border: none; background: transparent; font-size: {size}px;")
        self.setPlaceholderText("Text" if self._has_lines else "Heading")
        self.setAccessibleName(self.placeholderText())
        self.setPlainText(prose.text)
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.setFixedHeight(2 * size)
        self.document().documentLayout().documentSizeChanged.connect(self._fit_text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif is_shifted and self._has_lines:
            self.insertPlainText("\n")
        else:
            self.submitted.emit()

    def _fit_text(self) -> None:
        self.setFixedHeight(round(self.document().size().height()) + 2)


class StepEditor(QWidget):
    """It edits the step `at` or, unless it `replaces` that, makes a new one before it."""

    closed = Signal(object)  # the StepId to go to, or None for the entry line
    changed = Signal()

    def __init__(
        self, bench: Workbench, recipe: Input | Prose, at: StepId | None, *, replaces: bool
    ) -> None:
        super().__init__()
        self._bench, self._recipe, self.at, self.replaces = bench, recipe, at, replaces
        self._given = recipe
        self.message = label("", "error", wrap=True)
        self.message.hide()
        self.field = (
            self._formula_field(recipe) if isinstance(recipe, Input) else self._text(recipe)
        )
        self.field.submitted.connect(self.accept)
        self.changed.connect(self.message.hide)
        inside = QHBoxLayout(frame := styled(QFrame(), "editing"))
        inside.setContentsMargins(4, 4, 4, 4)
        inside.addWidget(self.field)
        line = QHBoxLayout()
        line.addWidget(label(_HINTS.get(type(recipe), _TEXT_HINT), "caption", wrap=True), 1)
        if isinstance(recipe, Heading):
            self._level = button(f"Level {recipe.level}", self._next_level, "link")
            self._level.setToolTip("A heading folds all below it, down to the next of its level")
            line.addWidget(self._level)
        line.addWidget(button("Done", self.accept, "link"))
        line.addWidget(button("Cancel", self.cancel, "quiet"))
        column = QVBoxLayout(self)
        column.setContentsMargins(GUTTER - 5, 8, 0, 6)
        column.setSpacing(4)
        column.addWidget(frame)
        column.addWidget(self.message)
        column.addLayout(line)
        self.setFocusProxy(self.field)

    def recipe(self) -> Input | Prose | None:
        """What is typed, if anything."""
        if isinstance(self.field, MathEdit):
            return Input(self.field.row()) if self.field.row() else None
        assert not isinstance(self._recipe, Input)
        text = self.field.toPlainText().strip()
        return replace(self._recipe, text=text) if text else None

    def draft(self) -> Worksheet:
        """The worksheet as it would be if this were accepted."""
        sheet, recipe = self._bench.sheet, self.recipe()
        step = None if self.at is None else sheet.find(self.at)
        if recipe is None:
            return sheet
        if step is None or not self.replaces:
            return editing.inserted(sheet, recipe, step.id if step else None)
        is_as_before = recipe in (step.recipe, self._given) and step.failure is None
        return sheet if is_as_before else editing.edited(sheet, step.id, recipe)

    def accept(self) -> bool:
        """Says whether it has closed."""
        bench = self._bench
        at = self.at if self.at is not None and bench.sheet.find(self.at) else None
        if isinstance(self.field, MathEdit) and self.field.row():
            try:
                parse(self.field.row(), bench.sheet.scope_at(at).vocabulary)
            except ScarabError as error:
                self._complain(error.message)
                self.field.set_error_span(error.span)
                self.field.setFocus()
                return False
        made, sheet = StepId(bench.sheet.next_id), self.draft()
        if sheet.find(made):
            sheet, at = editing.revealed(sheet, made), at and made
        if sheet is not bench.sheet:
            bench.change(sheet)
        self.closed.emit(at)
        return True

    def cancel(self) -> None:
        self.closed.emit(self.at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()

    def _formula_field(self, recipe: Input) -> MathEdit:
        field = MathEdit()
        field.set_font_size(theme.PAGE_MATH * self._bench.zoom)
        field.set_vocabulary(self._bench.sheet.scope_at(self.at).vocabulary)
        field.set_placeholder("Type a formula")
        field.set_row(recipe.row)
        field.refused.connect(self._complain)
        field.changed.connect(self.changed)
        return field

    def _text(self, prose: Prose) -> ProseField:
        field = ProseField(prose, self._bench.zoom)
        field.refused.connect(self._complain)
        field.textChanged.connect(self.changed)
        return field

    def _next_level(self) -> None:
        assert isinstance(self._recipe, Heading)
        self._recipe = replace(self._recipe, level=self._recipe.level % DEEPEST_HEADING + 1)
        self._level.setText(f"Level {self._recipe.level}")

    def _complain(self, message: str) -> None:
        self.message.setText(message)
        self.message.show()
