"""The status bar: the conventions in force, what is selected, and what the kernel is doing."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from scarab.app.controls import label
from scarab.app.workbench import Workbench
from scarab.engine.terms import Apply, Constant, Name, Term, heads, matrix_shape

_MESSAGE_MS = 6000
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
        self.addPermanentWidget(self.summary, 1)
        self.addPermanentWidget(self.activity)
        self._message_timer = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._message_timer.timeout.connect(self._refresh)
        bench.sheet_changed.connect(self._refresh)
        bench.selection_changed.connect(self._refresh)
        bench.announced.connect(self._announce)
        self._refresh()

    def _announce(self, message: str) -> None:
        self.summary.setText(message)
        self._message_timer.start()

    def _refresh(self) -> None:
        sheet = self._bench.sheet
        scope = sheet.scope_at()
        parts = [
            "Real numbers" if scope.setting("domain") is Name("real") else "Complex numbers",
            "All branches" if scope.setting("branches") is Name("all") else "Principal branch",
        ]
        if self._bench.selection is not None:
            parts.append(describe(sheet.part(self._bench.selection)))
        self.summary.setText("  ·  ".join(parts))
        self.activity.setText("Working…" if sheet.first_pending() else "Ready")
