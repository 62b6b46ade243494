"""A formula on a page, with what can be done with it."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, label
from scarab.app.formula.rows import conditions_row, input_row, term_row
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.workbench import Workbench
from scarab.engine.commands.formulas import action_of
from scarab.engine.knowledge.fitting import Use, use_for
from scarab.engine.knowledge.formulas import SECTIONS, Formula
from scarab.engine.scope import Scope
from scarab.engine.terms import Term, call, heads

_SAYS_NO_MORE = ("At ", "Degree ", "Order ")  # than the formula itself does


class Stated(QFrame):
    """A caption with any controls beside it, over a formula and its conditions."""

    def __init__(
        self, term: Term, conditions: Sequence[Term], caption: str, controls: Sequence[QWidget]
    ) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 4, 0, 4)
        column.setSpacing(0)
        formula = FormulaView(term_row(term, Scope().vocabulary), theme.SMALL_MATH)
        words = label(caption, "caption", wrap=True)
        words.setIndent(PADDING)
        column.addLayout(top := QHBoxLayout())
        top.addWidget(words if caption else formula, 1)
        for control in controls:
            top.addWidget(control, 0, Qt.AlignmentFlag.AlignVCenter)
        if caption:
            column.addWidget(formula)
        if conditions:
            row = conditions_row(conditions)
            column.addWidget(FormulaView(row, theme.SMALL_MATH - 3, muted=True))


class FormulaItem(Stated):
    def __init__(self, formula: Formula, bench: Workbench) -> None:
        self.formula, self._bench = formula, bench
        self._use: Use | None = None
        self.apply_button = button("Apply to selection", self._apply, "link")
        self.insert_button = button("Insert", self._insert, "quiet")
        self.insert_button.setToolTip("Write it in the entry line, with its conditions")
        controls = (self.apply_button, self.insert_button)
        is_plain = formula.section == "values" and formula.title.startswith(_SAYS_NO_MORE)
        caption = "" if is_plain or formula.title == SECTIONS[formula.section] else formula.title
        super().__init__(formula.claim, formula.conditions, caption, controls)
        self.setAccessibleName(formula.text)
        self.setToolTip(f"In the language: use_formula(…, {formula.name})")
        self.apply_button.hide()

    @property
    def is_live(self) -> bool:
        return self._use is not None

    def offer_for(self, part: Term | None) -> None:
        self._use = None if part is None else use_for(self.formula, part)
        self.apply_button.setVisible(self.is_live)
        if self.property("live") != self.is_live:
            self.setProperty("live", self.is_live)
            self.style().unpolish(self)
            self.style().polish(self)

    def _apply(self) -> None:
        if self._use is not None and (target := self._bench.selection) is not None:
            self._bench.apply(action_of(self._use), target)

    def _insert(self) -> None:
        claim, conditions = self.formula.claim, self.formula.conditions
        statement = call(heads.WHERE, claim, *conditions) if conditions else claim
        editor = self._bench.editors.current()
        editor.insert_row(input_row(statement, self._bench.vocabulary))
        editor.setFocus()
