"""One step on the page. A view shows one `Step` value, and is replaced when the step changes."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPoint, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QWidget

from scarab.app import theme
from scarab.app.controls import LabelRole, button, label
from scarab.app.formula.choice import Choice
from scarab.app.formula.rows import conditions_row, term_row
from scarab.app.formula.selectable import SelectableFormula
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.page.progress import Progress
from scarab.app.page.prose_view import ProseView
from scarab.app.page.verdict import VerdictMark, counterexample_row, grounds
from scarab.app.theme import GUTTER
from scarab.app.wording import described, readable, title_of
from scarab.app.workbench import Workbench
from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.notation.abridging import abridged_row
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import AS_WRITTEN, Outcome, Verdict
from scarab.engine.plotting.description import Plot, plot_of
from scarab.engine.terms import WHOLE, Term, free_names, heads
from scarab.engine.worksheet.step import Heading, Input, Prose, State, Step, Target, Transformation

if TYPE_CHECKING:
    from scarab.app.plots.panel import PlotPanel

_MARGIN = 11  # above and below
_MARK_ROOM = 116
_CONDITION_GAP = 22
_AXIS = 6  # of the formula, above its baseline
_FOLDED_HEIGHT = 34
_VERTICAL: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class StepView(QWidget):
    menu_wanted = Signal(QPoint)  # for the selection
    step_menu_wanted = Signal(QPoint)
    left = Signal(object, int)  # one of its `stops` that the keyboard has left, and the direction
    dragged = Signal(QPoint)
    dropped = Signal(object)
    edit_wanted = Signal()

    def __init__(self, step: Step, bench: Workbench) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.step, self._bench = step, bench
        self.is_folded = step.id in bench.sheet.folded
        self.formulas: dict[bool, SelectableFormula] = {}  # by whether it is the input
        self.conditions: FormulaView | None = None
        self.cases: list[Choice] = []
        self.mark: VerdictMark | None = None
        self.plot: PlotPanel | None = None
        self.progress = Progress(step, bench.runner, self) if step.is_pending else None
        self._is_current = False
        self._number = label("", "caption", self)
        self._more = button("⋯", self._ask_for_step_menu, "quiet", self)
        self._more.setAccessibleName("Step menu")
        self._more.setToolTip("Edit, insert, move, fold or delete")
        self._more.hide()
        self._reason: QLabel | None = None
        self._unfold: QPushButton | None = None
        self._tag: QWidget | None = None  # where the verdict's mark stands
        self._above: list[QWidget] = []
        self._below: list[QWidget] = []
        self._details: list[QWidget] = []
        self.main = self._show_step()
        self.follow_sheet()
        self.show_selection(bench.selection)

    @property
    def stops(self) -> list[QWidget]:
        """Where ↑ and ↓ come to rest."""
        return [*self.formulas.values()] or [self]

    def follow_sheet(self) -> bool:
        """Bring what it says of other steps up to date. False if it needs to be replaced."""
        sheet, step = self._bench.sheet, self.step
        if sheet.find(step.id) is not step or (step.id in sheet.folded) != self.is_folded:
            return False
        texts: list[tuple[QLabel | QPushButton, str]] = []
        texts.append((self._number, str(sheet.numbers.get(step.id, ""))))
        if self._reason is not None and isinstance(step.recipe, Transformation):
            texts.append((self._reason, self._reason_for(step.recipe)))
        if self._unfold is not None and isinstance(step.recipe, Heading):
            count = len(sheet.section(step.id)) - 1
            texts.append((self._unfold, f"Show {count} folded step{'s' * (count != 1)}"))
        changed = [(words, text) for words, text in texts if words.text() != text]
        for words, text in changed:
            words.setText(text)
        if changed and self.isVisible():
            self.arrange()
        if self.plot and self.plot.picture.dormant and not self._bench.runner.is_paused:
            self.plot.picture.look(self.plot.picture.view)
        return True

    def show_selection(self, target: Target | None) -> None:
        for in_input, formula in self.formulas.items():
            is_here = target and (target.step, target.in_input) == (self.step.id, in_input)
            formula.set_selection(target.selection if target and is_here else None)
        if self._is_current != (self._bench.current == self.step.id):
            self._is_current = not self._is_current
            self._more.setVisible(self._is_current or self.underMouse())
            self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave):
            self._more.setVisible(self._is_current or event.type() == QEvent.Type.Enter)
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._is_current:
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(theme.current().accent))
                top = min(widget.y() for widget in (*self._above, self.main))
                bar = QRectF(GUTTER - 11, top, 2, self.height() - top - _MARGIN)
                painter.drawRoundedRect(bar, 1, 1)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.arrange()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click on the number selects the whole result, and one on bare paper the step."""
        if event.position().x() < GUTTER and (result := self.formulas.get(False)):
            result.setFocus()
            self._bench.select(Target(self.step.id))
        else:
            self._bench.choose(self.step.id)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.edit_wanted.emit()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._bench.choose(self.step.id)
        self.step_menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _VERTICAL and self.hasFocus():
            self.left.emit(self, _VERTICAL[event.key()])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.hasFocus():
            self.edit_wanted.emit()
        else:
            event.ignore()

    def arrange(self) -> None:
        """Placed by hand, since Qt's layouts cannot line up baselines."""
        room = max(self.width() - GUTTER - (32 if self.step.is_prose else _MARK_ROOM), 120)
        is_heading = isinstance(self.step.recipe, Heading)
        top = self._stack(self._above, _MARGIN * (2 if is_heading else 1), room)
        size = self.main.fit(room)
        self.main.setGeometry(GUTTER, top, size.width(), size.height())
        baseline, bottom = top + self.main.baseline, top + size.height()
        if self.is_folded:
            baseline = min(baseline, bottom - _AXIS)
        if self.conditions is not None:
            bottom = self._place_conditions(self.conditions, baseline, bottom, room)
        self._number.adjustSize()
        self._number.move(GUTTER - 18 - self._number.width(), _centred(self._number, baseline))
        self._more.resize(self._more.sizeHint())
        self._more.move(self.width() - self._more.width(), _centred(self._more, baseline))
        if self._tag is not None:
            self._tag.resize(self._tag.sizeHint())
            self._tag.move(self.width() - _MARK_ROOM + 2, _centred(self._tag, baseline))
        if self.progress is not None:
            x = self.width() - self.progress.width()
            is_free = max(w.geometry().right() for w in (self.main, self.conditions) if w) < x
            self.progress.move(x, _centred(self.progress, baseline) if is_free else bottom)
            self.progress.lower()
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
            elif self.plot is not None and widget is self.plot:
                size = self.plot.fit(room)
            elif isinstance(widget, QLabel):
                left += PADDING
                size = QSize(room, widget.heightForWidth(room) + 4)
            else:
                size = widget.sizeHint()
            widget.setGeometry(left, top, size.width(), size.height())
            top += size.height()
        return top

    def _show_step(self) -> FormulaView | ProseView:
        step, recipe = self.step, self.step.recipe
        if self.is_folded:
            self._unfold = self._offer("Unfold", lambda: self._bench.toggle_fold(step.id))
        if isinstance(recipe, Prose):
            one_line = self.is_folded and not isinstance(recipe, Heading)
            return ProseView(recipe, self._bench.zoom, self, one_line=one_line)
        if step.state is State.STALE:
            self._tag = label("stale", "error", self)
            self._tag.setContentsMargins(25, 0, 0, 0)
        if self._unfold is not None:
            return self._show_folded(self._unfold)
        if isinstance(recipe, Transformation):
            self._reason = label("", "caption", self, wrap=True)
            self._above.append(self._reason)
        main = None
        if step.outcome is not None and not step.is_edited:
            main = self._show_outcome(step.outcome)
        for note in step.notes if step.is_valid else ():
            is_on_typing = step.reading is not None and note in step.reading.notes
            self._say(note if is_on_typing else readable(note), "muted")
        if step.failure and step.failure.cases and isinstance(recipe, Transformation):
            self._ask_which(step.failure.cases)
        elif step.failure is not None:
            self._show_failure(step.failure.message)
        if step.is_valid and step.outcome is not None and self.plot is None:
            self._offer_failure_plot(step.outcome)
        return main or self._show_recipe()

    def _show_folded(self, unfold: QPushButton) -> FormulaView:
        """A glimpse of it, which cannot be taken for the whole since it lacks the conditions."""
        if self._tag is None:
            self._tag = unfold
            self._below.remove(unfold)
        outcome, size = self.step.outcome, theme.SMALL_MATH * self._bench.zoom
        row = term_row(outcome.term) if outcome else self._recipe_row()
        tallest = round(_FOLDED_HEIGHT * self._bench.zoom)
        return FormulaView(row, size * 0.8, self, muted=True, tallest=tallest)

    def _reason_for(self, recipe: Transformation) -> str:
        sheet, reason = self._bench.sheet, described(recipe.action)
        with suppress(ScarabError):  # a step that it builds on is gone, as its failure says
            if recipe.using is not None:
                reason += f" step {sheet.number(recipe.using.step)}"
            if (source := sheet.number(recipe.target.step)) != sheet.number(self.step.id) - 1:
                reason += f"  ·  from step {source}"
            outcome = self.step.outcome if self.step.is_valid else None
            is_same = outcome and outcome.term is sheet.source_of(recipe.target).term
            if is_same and recipe.action.command != "check":
                reason += "  ·  nothing changed"
        return reason

    def _formula(self, term: Term, in_input: bool, *, small: bool) -> FormulaView:
        """One that is out of date is muted, and cannot be selected."""
        step_id, bench = self.step.id, self._bench
        size = (theme.SMALL_MATH if small else theme.PAGE_MATH) * bench.zoom
        vocabulary = bench.sheet.scope_at(step_id).vocabulary
        if not self.step.is_valid:
            return FormulaView(term_row(term, vocabulary), size, self, muted=True)
        formula = SelectableFormula(
            term, size, self, muted=small, vocabulary=vocabulary, folding=bench.foldings.get(term)
        )
        formula.picked.connect(lambda part: bench.select(Target(step_id, part, in_input)))
        formula.menu_wanted.connect(self.menu_wanted)
        formula.left.connect(lambda direction: self.left.emit(formula, direction))
        formula.dragged.connect(self.dragged)
        formula.dropped.connect(self.dropped)
        formula.unfolded.connect(lambda folding: bench.foldings.update({term: folding}))
        formula.unfolded.connect(self.arrange)
        self.formulas[in_input] = formula
        return formula

    def _show_outcome(self, outcome: Outcome) -> FormulaView:
        reading, small = self.step.reading, theme.SMALL_MATH * self._bench.zoom
        given = reading.statement if reading and reading.statement is not outcome.term else None
        if self.step.is_valid and (plot := plot_of(outcome.term)) is not None:
            self._show_plot(outcome.term, plot)
            return self._formula(given or outcome.term, given is not None, small=True)
        if given is not None:
            self._above.append(self._formula(given, in_input=True, small=True))
        result = self._formula(outcome.term, in_input=False, small=False)
        if isinstance(result, SelectableFormula) and outcome.changed != WHOLE:
            result.changed = outcome.changed
        if outcome.conditions:
            row = conditions_row(outcome.conditions)
            self.conditions = FormulaView(row, small, self, muted=not self.step.is_valid)
        judgement = outcome.judgement
        if self.step.state is State.DONE and judgement != AS_WRITTEN:
            self._tag = self.mark = VerdictMark(judgement.verdict, self)
            words = readable(grounds(judgement, self.step.notes))
            self._details.append(label(words, "muted", self, wrap=True))
            if row := counterexample_row(judgement):
                self._details.append(FormulaView(row, small, self))
            self.mark.toggled.connect(self._show_details)
            for detail in self._details:
                detail.hide()
        return result

    def _show_plot(self, term: Term, plot: Plot) -> None:
        from scarab.app.plots.panel import PlotPanel

        bench, view = self._bench, self._bench.sheet.view_of(self.step)
        self.plot = PlotPanel(term, plot, bench.plot_kernel, self, view, bench.runner.is_paused)
        self.plot.picture.moved.connect(partial(bench.keep_view, self.step))
        self._below.append(self.plot)

    def _offer_failure_plot(self, outcome: Outcome) -> None:
        if outcome.judgement.verdict is not Verdict.REFUTED or outcome.term.head != heads.EQUAL:
            return
        if len(names := free_names(outcome.term)) == 1:
            action = Action("plot_failure", tuple(names))
            self._offer(title_of(action), lambda: self._bench.apply(action, Target(self.step.id)))

    def _offer(self, title: str, run: Callable[[], object]) -> QPushButton:
        self._below.append(link := button(title, run, "link", self))
        return link

    def _show_recipe(self) -> FormulaView:
        """With no result, a step shows what it was given."""
        row, recipe, failure = self._recipe_row(), self.step.recipe, self.step.failure
        view = FormulaView(row, theme.PAGE_MATH * self._bench.zoom, self, muted=True)
        is_abridged = isinstance(recipe, Input) and row is not recipe.row
        view.error_span = failure.span if failure and not is_abridged else None
        return view

    def _recipe_row(self) -> Row:
        recipe = self.step.recipe
        with suppress(ScarabError):
            if isinstance(recipe, Transformation):
                return term_row(self._subject(recipe))
        return abridged_row(recipe.row) if isinstance(recipe, Input) else ()

    def _ask_for_step_menu(self) -> None:
        self._bench.choose(self.step.id)
        self.setFocus()
        self.step_menu_wanted.emit(self._more.mapToGlobal(self._more.rect().bottomLeft()))

    def _subject(self, recipe: Transformation) -> Term:
        command, sheet = commands().get(recipe.action.command), self._bench.sheet
        is_whole = command is not None and command.whole
        return sheet.source_of(recipe.target).term if is_whole else sheet.part(recipe.target)

    def _show_failure(self, message: str) -> None:
        self._say(message, "muted" if self.step.state is State.STOPPED else "error")
        if isinstance(self.step.recipe, Input):
            self._offer("Edit and try again", self.edit_wanted.emit)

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
