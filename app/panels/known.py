"""The Known panel: the definitions, assumptions and settings in force."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, empty
from scarab.app.formula.rows import term_row
from scarab.app.formula.view import FormulaView
from scarab.app.panels.column import Column
from scarab.app.workbench import Workbench
from scarab.engine.scope import Declaration
from scarab.engine.terms import Name, call, heads, sorted_names

_HINT = "Definitions and assumptions are listed here. Try\n\na := 2\nassume x > 0"


def _names_to_forget(declaration: Declaration) -> list[Name]:
    if declaration.defined_name is not None:
        return [Name(declaration.defined_name)]
    statement = declaration.statement
    return [] if statement.head == heads.SETTING else sorted_names(statement.args[0])[:1]


class KnownPanel(Column):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.declarations: tuple[Declaration, ...] = ()
        self.footer.setText(_HINT)
        bench.sheet_changed.connect(self._refresh)

    def _refresh(self) -> None:
        declarations = self._bench.sheet.scope_at().declarations
        if declarations != self.declarations:
            self.declarations = declarations
            empty(self.items)
            for declaration in declarations:
                self.items.addWidget(self._line(declaration))
            self.footer.setVisible(not declarations)

    def _line(self, declaration: Declaration) -> QWidget:
        statement = declaration.statement
        shown = statement.args[0] if statement.head == heads.ASSUME else statement
        line = QHBoxLayout(holder := QWidget())
        line.setContentsMargins(7, 0, 0, 0)
        line.setSpacing(0)
        line.addWidget(
            FormulaView(term_row(shown, self._bench.vocabulary), theme.SMALL_MATH - 2, tallest=90),
            1,
        )
        if names := _names_to_forget(declaration):
            # Forgetting is a step like any other, so the page has no hidden state.
            row = term_row(call(heads.FORGET, *names))
            remove = button("✕", lambda: self._bench.enter(row), "quiet")
            remove.setToolTip(f"Forget all that is known of {names[0].name}")
            remove.setAccessibleName(remove.toolTip())
            line.addWidget(remove)
        return holder
