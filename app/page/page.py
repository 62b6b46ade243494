"""The scrolling page: the steps, then the entry line."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QScrollArea, QVBoxLayout, QWidget

from scarab.app.controls import discard, styled
from scarab.app.formula.selectable import SelectableFormula
from scarab.app.page.dragging import Drag
from scarab.app.page.entry import Entry
from scarab.app.page.question import Question, needs_asking
from scarab.app.page.step_view import StepView
from scarab.app.page.welcome import Welcome
from scarab.app.workbench import Workbench
from scarab.editor import MathEdit
from scarab.engine.commands.declaration import Action, Command
from scarab.engine.terms import WHOLE, Selection
from scarab.engine.worksheet.step import Step, StepId, Target

_WIDEST_COLUMN = 860
_LEAST_MARGIN = 20


class Page(QScrollArea):
    menu_wanted = Signal(QPoint)

    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.views: dict[StepId, StepView] = {}
        self.entry = Entry(bench)
        self.welcome = Welcome()
        self.question: Question | None = None
        self.drag: Drag | None = None
        self._awaited: tuple[StepId, Command, Selection] | None = None
        self._follows_entry = True
        self._steps = QVBoxLayout()
        self._column = QVBoxLayout(paper := styled(QWidget(), "page"))
        self._column.setSpacing(0)
        self._column.addLayout(self._steps)
        self._column.addWidget(self.entry)
        self._column.addWidget(self.welcome)
        self._column.addStretch()
        self.setObjectName("page")
        self.setWidget(paper)
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumWidth(420)

        bench.editors.fallback = self._focused_editor
        self.welcome.chosen.connect(bench.enter)
        self.entry.editor.installEventFilter(self)
        self.entry.editor.left_edge.connect(self._enter_steps)
        self.entry.editor.changed.connect(self._reveal_entry)
        self.verticalScrollBar().rangeChanged.connect(self._keep_entry_in_view)
        self.verticalScrollBar().actionTriggered.connect(self._let_scroll)
        bench.sheet_changed.connect(self._show_sheet)
        bench.selection_changed.connect(self._show_selection)
        bench.step_added.connect(self.focus_entry)
        bench.pointed.connect(self._outline)
        bench.runner.settled.connect(self._run_awaited)

    def formulas(self) -> list[SelectableFormula]:
        return [formula for view in self.views.values() for formula in view.formulas.values()]

    def focus_entry(self) -> None:
        self._bench.select(None)
        self.entry.editor.setFocus()
        self._reveal_entry()

    def run_command(self, command: Command) -> None:
        """Run it on the selection; failing that, on what is being typed, or the last result."""
        if self._bench.selection is None and self.entry.editor.row():
            self._awaited = (StepId(self._bench.sheet.next_id), command, self.entry.selection())
            self.entry.submit()
        elif (target := self._bench.target()) is None:
            self._bench.announced.emit(f"Type a formula first, then choose {command.title}.")
        else:
            self._run_on(command, target)

    def resizeEvent(self, event: QResizeEvent) -> None:
        margin = max((self.width() - _WIDEST_COLUMN) // 2, _LEAST_MARGIN)
        self._column.setContentsMargins(margin, 36, margin, 72)
        super().resizeEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on bare paper drops the selection."""
        self._bench.select(None)
        self.entry.editor.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Gets the keys that a step left unused. Typing goes on in the entry line."""
        if event.key() == Qt.Key.Key_Escape:
            self.focus_entry()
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
        if not needs_asking(command):
            self._bench.apply(Action(command.name), target)
            return
        self._bench.select(target)
        self.question = Question(command, target, self._bench)
        self.question.closed.connect(self._cancel_question)
        self._column.insertWidget(1, self.question)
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
            self._follows_entry = False
            point = self.entry.mapToParent(self.entry.mapFromGlobal(pointer))
            self.ensureVisible(point.x(), point.y(), 0, 24)
            self.drag.move(pointer)

    def _drop(self, pointer: QPoint | None) -> None:
        drag, self.drag = self.drag, None
        if drag is not None:
            drag.end() if pointer is None else drag.drop(pointer)

    def _close_question(self) -> None:
        if self.question is not None:
            self._column.removeWidget(self.question)
            discard(self.question)
            self.question = None

    def _cancel_question(self) -> None:
        self.entry.editor.setFocus()
        self._close_question()

    def _show_sheet(self) -> None:
        self._drop(None)  # the formulas that it knows may be about to go
        steps = self._bench.sheet.steps
        old, self.views = self.views, {}
        for step_id in old.keys() - {step.id for step in steps}:
            self._remove(old.pop(step_id))
        for index, step in enumerate(steps):
            view = old.get(step.id)
            if view is not None and view.step is step and view.number == index + 1:
                del old[step.id]
            else:
                view = self._view_of(step, index + 1)
                if step.id in old:
                    self._steps.removeWidget(old[step.id])
                self._steps.insertWidget(index, view)
                view.show()
            self.views[step.id] = view
        for outdated in old.values():
            self._remove(outdated)
        self.welcome.setVisible(not steps)
        if steps and (cases := self.views[steps[-1].id].cases) and not self.entry.editor.row():
            cases[0].setFocus()
        self._show_selection()

    def _view_of(self, step: Step, number: int) -> StepView:
        view = StepView(step, number, self._bench)
        view.resize(self.entry.width(), 1)
        view.menu_wanted.connect(self.menu_wanted)
        view.left.connect(self._move_from)
        view.dragged.connect(self._drag_to)
        view.dropped.connect(self._drop)
        view.edit_wanted.connect(self.entry.put)
        return view

    def _remove(self, view: StepView) -> None:
        if (focused := QApplication.focusWidget()) is not None and view.isAncestorOf(focused):
            heir = self.views.get(view.step.id)
            (heir.main if heir and heir.formulas else self.entry.editor).setFocus()
        self._steps.removeWidget(view)
        discard(view)

    def _show_selection(self) -> None:
        for view in self.views.values():
            view.show_selection(self._bench.selection)
        if self.question is not None and self.question.target != self._bench.selection:
            self._close_question()

    def _outline(self, selection: Selection | None) -> None:
        target = self._bench.selection
        if target is not None and (view := self.views.get(target.step)):
            formula = view.formulas[target.in_input]
            formula.outline(None if selection == target.selection else selection)

    def _enter_steps(self, direction: int) -> None:
        if direction < 0 and (formulas := self.formulas()):
            self._visit(formulas[-1])

    def _move_from(self, formula: SelectableFormula, direction: int) -> None:
        formulas = self.formulas()
        index = formulas.index(formula) + direction
        if index == len(formulas):
            self.focus_entry()
        elif index >= 0:
            self._visit(formulas[index])

    def _visit(self, formula: SelectableFormula) -> None:
        self._follows_entry = False
        formula.setFocus()
        formula.picked.emit(WHOLE)
        self.ensureWidgetVisible(formula)

    def _reveal_entry(self) -> None:
        self._follows_entry = True
        self._keep_entry_in_view()

    def _keep_entry_in_view(self) -> None:
        """The page grows after a change, once it is laid out."""
        if self._follows_entry and self.views:
            self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())

    def _let_scroll(self) -> None:
        self._follows_entry = False
