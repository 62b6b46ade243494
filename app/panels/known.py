"""The Known panel: the definitions, assumptions and settings in force."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import button, discard
from scarab.app.formula.rows import term_row
from scarab.app.formula.view import FormulaView
from scarab.app.panels.column import Column
from scarab.app.status import SETTINGS
from scarab.app.workbench import Workbench
from scarab.engine.branches.conditions import chained
from scarab.engine.scope import Declaration, conjuncts
from scarab.engine.terms import Term, call, heads, list_of
from scarab.engine.vectors.coordinates import USUAL_NAMES

_HINT = "Definitions and assumptions are listed here. Try\n\na := 2\nassume x > 0"
_HEADINGS = {
    heads.ASSUME: "Assumed",
    heads.DEFINE: "Defined",
    heads.RULE: "Rules",
    heads.OPERATOR: "Notation",
    heads.NONCOMMUTING: "Notation",
    heads.SETTING: "Settings",
}
_DEFAULTS = {name: next(iter(values)) for name, values in SETTINGS.items()} | {"order": list_of([])}
_DEFAULTS["coordinates"] = call("cartesian", *USUAL_NAMES)

# What a line shows, the statement that removes it, and that in words.
_Entry = tuple[Term, Term | None, str]


def _entries(declaration: Declaration) -> list[_Entry]:
    statement = declaration.statement
    if statement.head == heads.ASSUME:
        claims = chained(conjuncts(statement.args[0]))
        return [(claim, call(heads.FORGET, claim), "Forget this assumption") for claim in claims]
    if statement.head == heads.SETTING:
        key, value = statement.args
        if value is (default := _DEFAULTS.get(repr(key))):
            return []
        undoing = default and call(heads.SETTING, key, default)
        return [(call(heads.EQUAL, key, value), undoing, "Go back to the default")]
    if not (names := declaration.forgotten_by):
        return [(statement, None, "")]
    return [(statement, call(heads.FORGET, *names), f"Forget all that is known of {names[0]}")]


class KnownPanel(Column):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.declarations: tuple[Declaration, ...] = ()
        self._lines: dict[str | _Entry, QWidget] = {}
        self.footer.setText(_HINT)
        bench.sheet_changed.connect(self._refresh)

    def _refresh(self) -> None:
        declarations = self._bench.sheet.scope_at().declarations
        if declarations == self.declarations:
            return
        self.declarations = declarations
        groups: dict[str, list[_Entry]] = {heading: [] for heading in _HEADINGS.values()}
        for declaration in declarations:
            heading = _HEADINGS.get(declaration.statement.head, _HEADINGS[heads.DEFINE])
            groups[heading] += _entries(declaration)
        old, self._lines = self._lines, {}
        for line in old.values():
            self.items.removeWidget(line)
        for heading, entries in groups.items():
            if entries:
                self._lines[heading] = old.get(heading) or self.words(heading, "caption")
            for entry in dict.fromkeys(entries):
                self._lines[entry] = old.get(entry) or self._line(*entry)
        for line in self._lines.values():
            self.items.addWidget(line)
        for key in old.keys() - self._lines.keys():
            discard(old[key])
        self.footer.setVisible(not any(groups.values()))

    def _line(self, shown: Term, undoing: Term | None, words: str) -> QWidget:
        vocabulary = self._bench.vocabulary
        line = QHBoxLayout(holder := QWidget())
        line.setContentsMargins(7, 0, 0, 0)
        line.setSpacing(0)
        line.addWidget(
            FormulaView(term_row(shown, vocabulary), theme.SMALL_MATH - 2, tallest=90), 1
        )
        if undoing is not None:
            # Forgetting is a step like any other, so the page has no hidden state.
            remove = button("✕", partial(self._bench.enter, term_row(undoing, vocabulary)), "quiet")
            remove.setToolTip(words)
            remove.setAccessibleName(words)
            line.addWidget(remove)
        return holder
