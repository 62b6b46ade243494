"""One step on the page. A view shows one `Step` value, and is replaced when the step changes."""

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QWidget

from scarab.app import theme
from scarab.app.controls import LabelRole, button, label
from scarab.app.formula.choice import Choice, title_of
from scarab.app.formula.rows import conditions_row, term_row
from scarab.app.formula.selectable import SelectableFormula
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.page.progress import Progress
from scarab.app.page.verdict import VerdictMark, counterexample_row, grounds
from scarab.app.workbench import Workbench
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Outcome
from scarab.engine.terms import WHOLE, Term
from scarab.engine.worksheet.step import Input, State, Step, Target, Transformation

GUTTER = 44  # holds the step's number
_MARGIN = 11  # above and below
_MARK_ROOM = 104
_CONDITION_GAP = 22
_AXIS = 6  # of the formula, above its baseline


class StepView(QWidget):
    menu_wanted = Signal(QPoint)
    left = Signal(object, int)  # a formula that the keyboard has left, and the direction
    dragged = Signal(QPoint)
    dropped = Signal(object)
    edit_wanted = Signal(object)  # a Row to put in the entry line

    def __init__(self, step: Step, number: int, bench: Workbench) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.step, self.number, self._bench = step, number, bench
        self.formulas: dict[bool, SelectableFormula] = {}  # by whether it is the input
        self.conditions: FormulaView | None = None
        self.cases: list[Choice] = []
        self.mark: VerdictMark | None = None
        self.progress = Progress(step, bench.runner, self) if step.is_pending else None
        self._number = label(str(number), "caption", self)
        self._above: list[QWidget] = []
        self._below: list[QWidget] = []
        self._details: list[QWidget] = []
        if isinstance(step.recipe, Transformation):
            self._above.append(label(self._reason(step.recipe), "caption", self, wrap=True))
        self.main = self._show_outcome(step.outcome) if step.outcome else self._show_recipe()
        for note in step.notes:
            self._say(note, "muted")
        if step.failure and step.failure.cases and isinstance(step.recipe, Transformation):
            self._ask_which(step.failure.cases)
        elif step.failure is not None:
            self._show_failure(step.failure.message)

    def show_selection(self, target: Target | None) -> None:
        for in_input, formula in self.formulas.items():
            is_here = target and (target.step, target.in_input) == (self.step.id, in_input)
            formula.set_selection(target.selection if target and is_here else None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.arrange()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the number selects the whole step."""
        if event.position().x() < GUTTER and (result := self.formulas.get(False)):
            result.setFocus()
            self._bench.select(Target(self.step.id))
        else:
            event.ignore()

    def arrange(self) -> None:
        """Placed by hand, since Qt's layouts cannot line up baselines."""
        room = max(self.width() - GUTTER - _MARK_ROOM, 120)
        top = self._stack(self._above, _MARGIN, room)
        size = self.main.fit(room)
        self.main.setGeometry(GUTTER, top, size.width(), size.height())
        baseline, bottom = top + self.main.baseline, top + size.height()
        if self.conditions is not None:
            bottom = self._place_conditions(self.conditions, baseline, bottom, room)
        self._number.adjustSize()
        self._number.move(GUTTER - 18 - self._number.width(), _centred(self._number, baseline))
        if self.mark is not None:
            self.mark.resize(self.mark.sizeHint())
            self.mark.move(self.width() - _MARK_ROOM + 6, _centred(self.mark, baseline))
        if self.progress is not None:
            x = self.width() - self.progress.width()
            is_free = max(w.geometry().right() for w in (self.main, self.conditions) if w) < x
            self.progress.move(x, _centred(self.progress, baseline) if is_free else bottom)
            bottom = max(bottom, self.progress.geometry().bottom())
        details = self._details if self.mark is not None and self.mark.isChecked() else []
        self.setFixedHeight(self._stack([*self._below, *details], bottom, room) + _MARGIN)

    def _place_conditions(self, view: FormulaView, baseline: int, bottom: int, room: int) -> int:
        """Beside the result if there is room, or else under it. Returns the new bottom."""
        size = view.fit(room)
        indent = self.main.width() + _CONDITION_GAP
        if indent + size.width() > room or baseline < view.baseline:
            return self._stack([view], bottom, room)
        view.setGeometry(GUTTER + indent, baseline - view.baseline, size.width(), size.height())
        return max(bottom, view.geometry().bottom())

    def _stack(self, widgets: list[QWidget], top: int, room: int) -> int:
        for widget in widgets:
            left = GUTTER
            if isinstance(widget, FormulaView):
                size = widget.fit(room)
            elif isinstance(widget, QLabel):
                left += PADDING
                size = QSize(room, widget.heightForWidth(room) + 4)
            else:
                size = widget.sizeHint()
            widget.setGeometry(left, top, size.width(), size.height())
            top += size.height()
        return top

    def _reason(self, recipe: Transformation) -> str:
        sheet, reason = self._bench.sheet, title_of(recipe.action)
        if recipe.using is not None and sheet.find(recipe.using.step):
            reason += f" step {sheet.number(recipe.using.step)}"
        if sheet.find(recipe.target.step) is None:
            return reason
        if (source := sheet.number(recipe.target.step)) != self.number - 1:
            reason += f"  ·  from step {source}"
        if self.step.outcome and self.step.outcome.term is sheet.source_of(recipe.target).term:
            reason += "  ·  nothing changed"
        return reason

    def _selectable(self, term: Term, in_input: bool) -> SelectableFormula:
        size = theme.SMALL_MATH if in_input else theme.PAGE_MATH
        step_id, bench = self.step.id, self._bench
        vocabulary = bench.sheet.scope_at(step_id).vocabulary
        formula = SelectableFormula(term, size, self, muted=in_input, vocabulary=vocabulary)
        formula.picked.connect(lambda part: bench.select(Target(step_id, part, in_input)))
        formula.menu_wanted.connect(self.menu_wanted)
        formula.left.connect(lambda direction: self.left.emit(formula, direction))
        formula.dragged.connect(self.dragged)
        formula.dropped.connect(self.dropped)
        formula.unfolded.connect(self.arrange)
        self.formulas[in_input] = formula
        return formula

    def _show_outcome(self, outcome: Outcome) -> FormulaView:
        reading = self.step.reading
        if reading is not None and reading.statement is not outcome.term:
            self._above.append(self._selectable(reading.statement, in_input=True))
        result = self._selectable(outcome.term, in_input=False)
        result.changed = outcome.changed if outcome.changed != WHOLE else None
        if outcome.conditions:
            self.conditions = FormulaView(
                conditions_row(outcome.conditions), theme.SMALL_MATH, self
            )
        judgement = outcome.judgement
        if self.step.state is State.DONE and judgement != AS_WRITTEN:
            self.mark = VerdictMark(judgement.verdict, self)
            self._details.append(label(grounds(judgement), "muted", self, wrap=True))
            if row := counterexample_row(judgement):
                self._details.append(FormulaView(row, theme.SMALL_MATH, self))
            self.mark.toggled.connect(self._show_details)
            for detail in self._details:
                detail.hide()
        return result

    def _show_recipe(self) -> FormulaView:
        """With no result, a step shows what it was given."""
        recipe = self.step.recipe
        try:
            row = recipe.row if isinstance(recipe, Input) else term_row(self._subject(recipe))
        except ScarabError:
            row = ()
        view = FormulaView(row, parent=self, muted=True)
        view.error_span = self.step.failure.span if self.step.failure else None
        return view

    def _subject(self, recipe: Transformation) -> Term:
        command, sheet = commands().get(recipe.action.command), self._bench.sheet
        is_whole = command is not None and command.whole
        return sheet.source_of(recipe.target).term if is_whole else sheet.part(recipe.target)

    def _show_failure(self, message: str) -> None:
        self._say(message, "muted" if self.step.state is State.STOPPED else "error")
        if isinstance(recipe := self.step.recipe, Input):
            edit = button("Edit and try again", lambda: self.edit_wanted.emit(recipe.row), "link")
            edit.setParent(self)
            self._below.append(edit)

    def _ask_which(self, cases: tuple[Term, ...]) -> None:
        self._say("The result depends on a sign. Which case do you want?", "muted")
        line = QHBoxLayout(holder := QWidget(self))
        line.setContentsMargins(0, 0, 0, 0)
        for case in cases:
            choice = Choice("Assume", term_row(case))
            choice.fit(min(choice.formula.sizeHint().width() + 50, 280))
            choice.clicked.connect(lambda _=False, case=case: self._bench.decide(self.step, case))
            line.addWidget(choice)
            self.cases.append(choice)
        self._below.append(holder)

    def _say(self, text: str, role: LabelRole) -> None:
        words = label(text, role, self, wrap=True)
        words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._below.append(words)

    def _show_details(self, is_shown: bool) -> None:
        for detail in self._details:
            detail.setVisible(is_shown)
        self.arrange()


def _centred(widget: QWidget, baseline: int) -> int:
    return baseline - _AXIS - widget.height() // 2
