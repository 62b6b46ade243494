"""What an empty page offers: how to begin, and formulas to try."""

import html
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from scarab.app.controls import button, label
from scarab.app.formula.choice import Choice
from scarab.app.formula.rows import term_row
from scarab.app.theme import GUTTER
from scarab.engine.notation.lexer import read_text
from scarab.engine.notation.parser import parse
from scarab.engine.scope import Scope

EXAMPLES = (
    ("Cancel a fraction", "(x^2 - 1)/(x - 1) + log(z w)"),
    ("Factor a polynomial", "x^4 - 5x^2 + 4"),
    ("Add fractions", "1/(s + 1) - 1/(s + 2)"),
    ("Differentiate", "e^(-t/2) sin(omega t)"),
)
_MOST_FILES = 3
_HOW = (
    "Write it as on paper: / starts a fraction, ^ an exponent, and → leaves them. "
    "Press Enter, then click any part to see what can be done with it."
)


class Welcome(QWidget):
    chosen = Signal(object)  # a Row
    tour_wanted = Signal()
    file_wanted = Signal(object)  # a Path

    def __init__(self) -> None:
        super().__init__()
        grid = QGridLayout()
        for index, (title, text) in enumerate(EXAMPLES):
            row = term_row(parse(read_text(text), Scope().vocabulary).term)
            choice = Choice(title, row)
            choice.setFixedHeight(88)
            choice.clicked.connect(lambda _checked=False, row=row: self.chosen.emit(row))
            grid.addWidget(choice, *divmod(index, 2))
        column = QVBoxLayout(self)
        column.setContentsMargins(GUTTER - 7, 0, GUTTER, 0)
        for words in (label(_HOW, "muted", wrap=True), label("Or try one of these", "heading")):
            words.setContentsMargins(12, 0, 0, 0)
            column.addSpacing(18)
            column.addWidget(words)
        column.addLayout(grid)
        column.addSpacing(10)
        self._foot = QVBoxLayout()
        self._foot.setContentsMargins(6, 0, 0, 0)
        self._foot.setSpacing(2)
        column.addLayout(self._foot)
        tour = button("Take the two-minute tour", self.tour_wanted.emit)
        self._foot.addWidget(tour, alignment=Qt.AlignmentFlag.AlignLeft)

    def offer_files(self, paths: list[Path]) -> None:
        """The worksheets that were open last."""
        if paths:
            heading = label("Or go on with", "heading")
            heading.setContentsMargins(7, 18, 0, 4)
            self._foot.addWidget(heading)
        for path in paths[:_MOST_FILES]:
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, 320)
            link = button(name.replace("&", "&&"), partial(self.file_wanted.emit, path), "link")
            link.setToolTip(html.escape(str(path)))
            self._foot.addWidget(link, alignment=Qt.AlignmentFlag.AlignLeft)
