"""The status bar: the conventions in force, what is selected, and what the kernel is doing."""

from functools import partial

from PySide6.QtCore import QPoint, QTimer
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QStatusBar

from scarab.app.controls import button, label
from scarab.app.formula.rows import term_row
from scarab.app.workbench import Workbench
from scarab.engine.scope import DEFAULT_DIGITS
from scarab.engine.terms import (
    Apply,
    Constant,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    heads,
    matrix_shape,
)

_MESSAGE_MS = 6000
# Each setting's values in words, the default first.
SETTINGS: dict[str, dict[Term, str]] = {
    "domain": {Name("complex"): "Complex numbers", Name("real"): "Real numbers"},
    "branches": {Name("principal"): "Principal branch", Name("all"): "All branches"},
    "digits": {Integer(count): f"{count} digits" for count in (DEFAULT_DIGITS, 6, 10, 30, 50, 100)},
}
_NOUNS = {
    heads.ADD: "sum",
    heads.NEGATE: "negation",
    heads.MULTIPLY: "product",
    heads.DIVIDE: "fraction",
    heads.POWER: "power",
    heads.EQUAL: "equation",
    heads.LIST: "list",
    heads.DEFINE: "definition",
    "log": "logarithm",
    "sqrt": "square root",
    **dict.fromkeys((*heads.INEQUALITIES, heads.UNEQUAL), "inequality"),
}


def describe(term: Term) -> str:
    if isinstance(term, Name | Constant):
        return f"{'variable' if isinstance(term, Name) else 'constant'} {term.name}"
    if not isinstance(term, Apply):
        return "number"
    if shape := matrix_shape(term):
        return f"{shape[0]} × {shape[1]} matrix"
    noun = _NOUNS.get(term.head, term.head if heads.is_function(term.head) else "formula")
    if term.head in (heads.ADD, heads.MULTIPLY):
        return f"{noun} of {term.count:,} {'terms' if term.head == heads.ADD else 'factors'}"
    if heads.is_function(term.head) and len(term.args) == 1 and term.args[0].head in _NOUNS:
        inner = _NOUNS[term.args[0].head]
        return f"{noun} of {'an' if inner[0] in 'aeiou' else 'a'} {inner}"
    return noun


class StatusBar(QStatusBar):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self.summary, self.activity = label("", "caption"), label("", "caption")
        self.summary.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        for words in (self.summary, self.activity):
            words.setContentsMargins(16, 3, 16, 3)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 0, 0)
        self.settings = {name: self._setting_button(name) for name in SETTINGS}
        self.addPermanentWidget(self.summary, 1)
        self.addPermanentWidget(self.activity)
        self._message_timer = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._message_timer.timeout.connect(self._refresh)
        bench.sheet_changed.connect(self._refresh)
        bench.selection_changed.connect(self._refresh)
        bench.announced.connect(self._announce)
        self._refresh()

    def _setting_button(self, name: str) -> QPushButton:
        made = button("", partial(self._offer_values, name), "quiet")
        made.setStyleSheet("font-size: 12px;")
        made.setToolTip(f"Change it here, or type: set {name} = …")
        self.addPermanentWidget(made)
        return made

    def _value(self, name: str) -> Term:
        return self._bench.sheet.scope_at().setting(name) or next(iter(SETTINGS[name]))

    def _offer_values(self, name: str) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        values = list(SETTINGS[name])
        if name == "digits":
            values.sort(key=lambda value: as_integer(value) or 0)
        for value in values:
            action = menu.addAction(SETTINGS[name][value], partial(self._choose, name, value))
            action.setCheckable(True)
            action.setChecked(value is self._value(name))
        menu.popup(self.settings[name].mapToGlobal(QPoint(0, -menu.sizeHint().height())))

    def _choose(self, name: str, value: Term) -> None:
        # A setting is a step like any other, so it is saved, replayed and undone with the rest.
        if value is not self._value(name):
            self._bench.enter(term_row(call(heads.SETTING, Name(name), value)))

    def _announce(self, message: str) -> None:
        self.summary.setText(message)
        self._message_timer.start()

    def _refresh(self) -> None:
        sheet = self._bench.sheet
        for name, shown in self.settings.items():
            value = self._value(name)
            shown.setText(SETTINGS[name].get(value, f"{value} {name}"))
        selection = self._bench.selection
        self.summary.setText("" if selection is None else describe(sheet.part(selection)))
        self.activity.setText("Working…" if self._bench.is_working else "Ready")
