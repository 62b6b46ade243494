"""The scrolling page: the steps, then the entry line."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollArea, QVBoxLayout, QWidget

from scarab.app.controls import discard
from scarab.app.page.dragging import Drag
from scarab.app.page.entry import Entry
from scarab.app.page.paper import Paper
from scarab.app.page.question import Question, needs_asking
from scarab.app.page.step_editor import StepEditor, editable
from scarab.app.page.welcome import Welcome
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.engine.commands.declaration import Action, Command
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.terms import WHOLE, Selection
from scarab.engine.worksheet import editing
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import (
    Heading,
    Input,
    Prose,
    Step,
    StepId,
    Target,
    Transformation,
)

if TYPE_CHECKING:
    from scarab.app.page.step_view import StepView

ZOOM_STEP = 1.1
# In a result the integral is done and the names are gone, so these look at what was typed.
_ON_INPUTS = ("change_variable", "by_parts", "hold", "unfold", "simplify_staged")


class Page(QScrollArea):
    menu_wanted = Signal(QPoint)
    step_menu_wanted = Signal(QPoint)
    typed = Signal()  # in the entry line or in a step's editor

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.paper = Paper(self, bench, self._view_of)
        self.entry = Entry(bench)
        self.welcome = Welcome()
        self.question: Question | None = None
        self.drag: Drag | None = None
        self._awaited: tuple[StepId, Command, Selection] | None = None
        self._foot = QVBoxLayout(self.paper.foot)
        self._foot.setContentsMargins(0, 0, 0, 0)
        self._foot.setSpacing(0)
        self._foot.addWidget(self.entry)
        self._foot.addWidget(self.welcome)
        self.setObjectName("page")
        self.setWidget(self.paper)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A bar that came and went would change the width, and so the height that calls for it.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(400)

        bench.editors.fallback = self._focused_editor
        self.welcome.chosen.connect(bench.enter)
        self.entry.editor.installEventFilter(self)
        self.entry.editor.left_edge.connect(self._enter_steps)
        self.entry.editor.changed.connect(self._reveal_entry)
        self.entry.editor.changed.connect(self.typed)
        self.verticalScrollBar().actionTriggered.connect(self._let_scroll)
        self.verticalScrollBar().valueChanged.connect(lambda: self.paper.arrange())
        self.verticalScrollBar().setEnabled(False)
        self.verticalScrollBar().rangeChanged.connect(self._show_scroll_handle)
        bench.sheet_changed.connect(self._show_sheet)
        bench.look_changed.connect(partial(self._show_sheet, afresh=True))
        bench.selection_changed.connect(self._show_selection)
        bench.step_added.connect(self.focus_entry)
        bench.pointed.connect(self._outline)
        bench.runner.settled.connect(self._run_awaited)

    @property
    def views(self) -> dict[StepId, StepView]:
        """Those that exist, in the order of the page."""
        views = self.paper.views
        return {step_id: views[step_id] for step_id in self.paper.shown if step_id in views}

    @property
    def editor(self) -> StepEditor | None:
        return self.paper.editor if isinstance(self.paper.editor, StepEditor) else None

    def focus_entry(self) -> None:
        self._bench.select(None)
        self.entry.editor.setFocus()
        self._reveal_entry()

    def focus_current(self) -> None:
        """Give the keyboard to the current step or, with none, to the entry line."""
        current, target = self._bench.current, self._bench.selection
        if current is None or current not in self.paper.shown:
            self.entry.editor.setFocus()
        else:
            view = self.paper.view(current)
            (view.formulas.get(target.in_input, view) if target else view).setFocus()

    def reveal(self, step_id: StepId) -> StepView:
        self._bench.unhide(step_id)
        return self.paper.reveal(step_id)

    def show_top(self) -> None:
        self.paper.follows_foot = False
        self.verticalScrollBar().setValue(0)

    def edit(self, step_id: StepId) -> None:
        if not self.finish_editing() or (step := self._bench.sheet.find(step_id)) is None:
            return
        recipe = step.recipe
        try:
            if not isinstance(recipe, Transformation):
                self._open_editor(editable(self._bench.sheet, step), step_id, replaces=True)
                return
            command = commands().get(recipe.action.command)
            if command is None or not command.further_parameters or recipe.using is not None:
                raise ScarabError("This step has nothing to edit. Edit the step that it came from.")
            question = Question(command, recipe.target, self._bench, step)
        except ScarabError as error:
            self._bench.announced.emit(error.message)
        else:
            question.closed.connect(partial(self._close_editor, step_id))
            self._show_editor(question, step_id, replaces=True)

    def insert(self, blank: Input | Prose, before: StepId | None) -> None:
        if not self.finish_editing():
            return
        if before is None and isinstance(blank, Input):
            self.focus_entry()
        else:
            self._open_editor(blank, before, replaces=False)

    def insert_below(self, blank: Input | Prose) -> None:
        """Below the current step or, with none, at the end."""
        if self.finish_editing():
            self.insert(blank, self._neighbour(self._bench.current, 1))

    def insert_heading(self, blank: Heading) -> None:
        """Above the current step, since a heading is about what follows it."""
        if self.finish_editing():
            self.insert(blank, self._bench.current)

    def delete(self, step_id: StepId) -> None:
        bench, heir = self._bench, self._neighbour(step_id, 1)
        count = len(bench.sheet.steps)
        bench.change(editing.deleted(bench.sheet, step_id))
        count -= len(bench.sheet.steps)
        if heir is not None:
            bench.choose(heir)
        self.focus_current()
        bench.announced.emit(f"Deleted {count} step{'s' * (count > 1)}. Undo brings it back.")

    def finish_editing(self) -> bool:
        """Accept what is in an open editor. False if it cannot be read, and so stays open."""
        return self.editor is None or self.editor.accept()

    def draft(self) -> Worksheet:
        """The worksheet with what is in an open editor."""
        return self._bench.sheet if self.editor is None else self.editor.draft()

    def keep_typing_as_steps(self) -> None:
        """Before the last save, so that even a half-typed formula is in the file."""
        sheet, row = self.draft(), self.entry.editor.row()
        self._close_editor(None)
        self.entry.editor.clear()
        if row or sheet is not self._bench.sheet:  # not run, or a failure would take it back out
            self._bench.load(sheet.appended(Input(row)) if row else sheet)

    def run_command(self, command: Command) -> None:
        """Run it on the selection; failing that, on what is being typed, or the last result."""
        if not self.finish_editing():
            return
        if self._bench.current is None and self.entry.editor.row():
            self._awaited = (StepId(self._bench.sheet.next_id), command, self.entry.selection())
            self.entry.submit()
        elif (target := self._bench.target()) is None:
            self._bench.announced.emit(f"Type a formula first, then choose {command.title}.")
        else:
            self._run_on(command, target)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.paper.arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._bench.set_zoom(self._bench.zoom * ZOOM_STEP ** (event.angleDelta().y() / 120))
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on bare paper drops the selection."""
        self._bench.select(None)
        self.entry.editor.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Gets the keys that a step left unused. Typing goes on in the entry line."""
        current, target = self._bench.current, self._bench.selection
        if event.key() == Qt.Key.Key_Escape:
            self.focus_entry()
        elif event.key() == Qt.Key.Key_Delete and current is not None:
            if target is None or target.selection == WHOLE:
                self.delete(current)
        elif event.text().isprintable() and event.text() and not self.entry.editor.hasFocus():
            self.focus_entry()
            if self.entry.editor.hasFocus():
                QApplication.sendEvent(self.entry.editor, event)
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress and isinstance(watched, MathEdit):
            self._bench.select(None)
        return super().eventFilter(watched, event)

    def _run_on(self, command: Command, target: Target) -> None:
        self._close_question()
        if command.name in _ON_INPUTS and self._bench.selection is None:
            target = self._bench.input_of(target)
        if not needs_asking(command):
            self._bench.apply(Action(command.name), target)
            return
        self._bench.select(target)
        self.question = Question(command, target, self._bench)
        self.question.closed.connect(self._cancel_question)
        self._foot.insertWidget(0, self.question)
        self.question.show()
        self.question.setFocus()
        self._reveal_entry()

    def _run_awaited(self, step: Step) -> None:
        if self._awaited and self._awaited[0] == step.id and not step.is_pending:
            (_, command, selection), self._awaited = self._awaited, None
            if step.outcome is not None and step.reading is not None:
                in_input = selection != WHOLE and step.reading.statement is not step.outcome.term
                self._run_on(command, Target(step.id, selection, in_input))

    def _focused_editor(self) -> MathEdit:
        self.focus_entry()
        return self.entry.editor

    def _drag_to(self, pointer: QPoint) -> None:
        if self.drag is None and self._bench.selection is not None:
            wholes = {
                formula: Target(step_id, WHOLE, in_input)
                for step_id, view in self.views.items()
                for in_input, formula in view.formulas.items()
            }
            self.drag = Drag(self, self._bench, wholes)
        if self.drag is not None:
            self.paper.follows_foot = False
            point = self.paper.mapFromGlobal(pointer)
            self.ensureVisible(point.x(), point.y(), 0, 24)
            self.drag.move(pointer)

    def _drop(self, pointer: QPoint | None) -> None:
        drag, self.drag = self.drag, None
        if drag is not None:
            drag.end() if pointer is None else drag.drop(pointer)

    def _close_question(self) -> None:
        if self.question is not None:
            self._foot.removeWidget(self.question)
            discard(self.question)
            self.question = None

    def _cancel_question(self) -> None:
        self.entry.editor.setFocus()
        self._close_question()

    def _open_editor(self, recipe: Input | Prose, at: StepId | None, *, replaces: bool) -> None:
        editor = StepEditor(self._bench, recipe, at, replaces=replaces)
        editor.closed.connect(self._close_editor)
        editor.changed.connect(self.typed)
        self._show_editor(editor, at, replaces=replaces)

    def _show_editor(self, editor: QWidget, at: StepId | None, *, replaces: bool) -> None:
        self._bench.select(None)
        if at is not None:
            self.reveal(at)
        self.entry.editor.setFocus()  # or hiding the step would pass the focus on, and scroll
        self.paper.set_editor(editor, at, replaces=replaces)
        self.welcome.hide()
        editor.setFocus()
        self.paper.scroll_to(editor)

    def _close_editor(self, step_id: StepId | None) -> None:
        self.entry.editor.setFocus()
        self.paper.set_editor(None, None, replaces=False)
        self.welcome.setVisible(not self._bench.sheet.steps)
        self.typed.emit()
        if step_id is not None and step_id in self.paper.shown:
            self._bench.choose(step_id)
            self.paper.reveal(step_id).setFocus()
        else:
            self.focus_entry()

    def _neighbour(self, step_id: StepId | None, direction: int) -> StepId | None:
        shown = self.paper.shown
        index = shown.index(step_id) + direction if step_id in shown else -1
        return shown[index] if 0 <= index < len(shown) else None

    def _show_sheet(self, *, afresh: bool = False) -> None:
        self._drop(None)  # the formulas that it knows may be about to go
        steps, focused = self._bench.sheet.steps, QApplication.focusWidget()
        for view in self.paper.follow_sheet(afresh=afresh):
            if focused is not None and (view is focused or view.isAncestorOf(focused)):
                self.focus_current()
            discard(view)
        self.welcome.setVisible(not steps and self.editor is None)
        last = self.paper.views.get(steps[-1].id) if steps else None
        if last and last.cases and self.entry.editor.hasFocus() and not self.entry.editor.row():
            last.cases[0].setFocus()
        self._show_selection()

    def _view_of(self, step: Step) -> StepView:
        from scarab.app.page.step_view import StepView  # an empty page starts sooner without

        view = StepView(step, self._bench)
        view.menu_wanted.connect(self.menu_wanted)
        view.step_menu_wanted.connect(self.step_menu_wanted)
        view.left.connect(partial(self._move_from, step.id))
        view.dragged.connect(self._drag_to)
        view.dropped.connect(self._drop)
        view.edit_wanted.connect(partial(self.edit, step.id))
        return view

    def _show_selection(self) -> None:
        for view in self.paper.views.values():
            view.show_selection(self._bench.selection)
        if self.question is not None and self.question.target != self._bench.selection:
            self._close_question()

    def _outline(self, selection: Selection | None) -> None:
        target = self._bench.offers.target
        view = self.paper.views.get(target.step) if target else None
        if target and view and (formula := view.formulas.get(target.in_input)):
            formula.outline(None if selection == target.selection else selection)

    def _enter_steps(self, direction: int) -> None:
        if direction < 0 and self.paper.shown:
            self._visit(self.paper.shown[-1], -1)

    def _move_from(self, step_id: StepId, stop: QWidget, direction: int) -> None:
        stops = self.paper.view(step_id).stops
        if stop in stops and 0 <= (index := stops.index(stop) + direction) < len(stops):
            self._visit(step_id, index)
        elif (other := self._neighbour(step_id, direction)) is not None:
            self._visit(other, 0 if direction > 0 else -1)
        elif direction > 0:
            self.focus_entry()

    def _visit(self, step_id: StepId, index: int) -> None:
        view = self.paper.reveal(step_id)
        view.stops[index].setFocus()
        if view.formulas:
            self._bench.select(Target(step_id, WHOLE, list(view.formulas)[index]))
        else:
            self._bench.choose(step_id)

    def _reveal_entry(self) -> None:
        self.paper.follows_foot = True
        self.paper.arrange()

    def _show_scroll_handle(self, _least: int, most: int) -> None:
        self.verticalScrollBar().setEnabled(most > 0)

    def _let_scroll(self) -> None:
        self.paper.follows_foot = False
