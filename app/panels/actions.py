"""The actions panel: what can be done with the selection, each with its result."""

from PySide6.QtWidgets import QFrame, QVBoxLayout

from scarab.app import theme
from scarab.app.controls import empty, hairline
from scarab.app.formula.choice import Choice
from scarab.app.formula.rows import term_row
from scarab.app.formula.view import FormulaView
from scarab.app.panels.column import Column
from scarab.app.workbench import Workbench
from scarab.engine.kernel.jobs import Offer
from scarab.engine.terms import Selection, selected

_HINT = "Click a part of a formula to see what can be done with it. Click again to select more."
_HINT += "\n\nDrag what is selected to move it. Ctrl+click adds terms that stand apart."


def offer_choice(bench: Workbench, offer: Offer) -> Choice:
    """A button that outlines the part it would change, and makes the step when pressed."""
    assert bench.offers.target is not None
    source = bench.sheet.source_of(bench.offers.target)
    choice = Choice.of_offer(offer, source.conditions, bench.vocabulary)
    choice.highlighted.connect(lambda is_on: bench.point_at(offer.selection if is_on else None))
    choice.clicked.connect(lambda: bench.accept(offer))
    return choice


def feed_status(bench: Workbench) -> str:
    """What to say under the offers, if anything."""
    feed = bench.offers
    if feed.is_searching:
        return "Looking…"
    return feed.problem or ("" if feed.offers else "Nothing would change this part.")


class ActionsPanel(Column):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self._bench = bench
        self._subject: Selection | None = None
        self.choices: list[Choice] = []
        bench.offers.restarted.connect(self._restart)
        bench.offers.offered.connect(self._add)
        bench.offers.finished.connect(self._show_status)
        self._show_status()

    def _restart(self) -> None:
        empty(self.items)
        self.choices = []
        if (target := self._bench.offers.target) is not None:
            step = f"Step {self._bench.sheet.number(target.step)}"
            self._show_subject("Selected" if self._bench.selection else step, target.selection)
        self.verticalScrollBar().setValue(0)
        self._show_status()

    def _show_subject(self, heading: str, selection: Selection) -> None:
        assert self._bench.offers.target is not None
        self._subject = selection
        part = selected(self._bench.sheet.source_of(self._bench.offers.target).term, selection)
        self.items.addWidget(self.words(heading, "caption"))
        row = term_row(part, self._bench.vocabulary)
        self.items.addWidget(_Subject(FormulaView(row, theme.SMALL_MATH, tallest=90)))

    def _add(self, offer: Offer) -> None:
        if offer.selection != self._subject:
            self._show_subject("For the part round it", offer.selection)
        self.choices.append(offer_choice(self._bench, offer))
        self.items.addWidget(self.choices[-1])

    def _show_status(self) -> None:
        is_telling = self._bench.selection or self._bench.offers.is_searching
        self.footer.setText(feed_status(self._bench) if is_telling else _HINT)


class _Subject(QFrame):
    """The formula that the actions under it are for, over a hairline."""

    def __init__(self, formula: FormulaView) -> None:
        super().__init__()
        column = QVBoxLayout(self)
        column.setContentsMargins(7, 0, 7, 6)
        column.addWidget(formula)
        column.addWidget(hairline())
