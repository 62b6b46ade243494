"""A button with a title and a formula: an action with its result, or an example to try."""

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QVBoxLayout, QWidget

from scarab.app import theme
from scarab.app.controls import label
from scarab.app.formula.rows import conditions_row, listed, term_row
from scarab.app.formula.view import PADDING, FormulaView
from scarab.app.wording import title_of
from scarab.engine.kernel.jobs import Offer
from scarab.engine.notation.nodes import Kind, Row, Space, Token
from scarab.engine.notation.vocabulary import Vocabulary
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.plotting.description import plot_of
from scarab.engine.terms import Term, call, heads

_TALLEST_FORMULA = 110
_SIDE_MARGIN = 7
_ANSWERS = {
    Verdict.PROVED: "Yes, proved",
    Verdict.CHECKED: "Yes, at all points tried",
    Verdict.REFUTED: "No: it fails",
}


class Choice(QAbstractButton):
    highlighted = Signal(bool)

    def __init__(self, title: str, row: Row, aside: Row = (), parent: QWidget | None = None):
        super().__init__(parent)
        self.setText(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        heading = label(title, "action")
        heading.setIndent(PADDING)
        self.formula = FormulaView(row, theme.SMALL_MATH, tallest=_TALLEST_FORMULA)
        parts: list[QWidget] = [heading, self.formula] if row else [heading]
        if aside:
            parts.append(FormulaView(aside, theme.SMALL_MATH - 3, muted=True, tallest=60))
        column = QVBoxLayout(self)
        column.setContentsMargins(_SIDE_MARGIN, 8, _SIDE_MARGIN, 5)
        column.setSpacing(0)
        for part in parts:
            part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            column.addWidget(part)
        column.addStretch()

    @classmethod
    def of_offer(
        cls, offer: Offer, inherited: tuple[Term, ...], vocabulary: Vocabulary
    ) -> "Choice":
        """Conditions that the formula has already are left out."""
        if plot_of(offer.preview.term) is not None:
            return cls(title_of(offer.action), ())
        if offer.action.command == "check":
            return cls._of_verdict(offer.preview.judgement)
        new = [condition for condition in offer.preview.conditions if condition not in inherited]
        return cls(
            title_of(offer.action), term_row(offer.preview.term, vocabulary), conditions_row(new)
        )

    @classmethod
    def _of_verdict(cls, judgement: Judgement) -> "Choice":
        title = "Check: is it always true?"
        if judgement.verdict is Verdict.UNCHECKED:  # the step has more time than a preview
            return cls(title, ())
        values = [call(heads.EQUAL, *pair) for pair in judgement.counterexample]
        answer = Token(Kind.TEXT, _ANSWERS[judgement.verdict] + " at" * bool(values))
        return cls(title, (answer, Space(5), *listed(values)))

    def fit(self, width: int) -> None:
        """Take this width now, for a menu, which asks for sizes before it shows anything."""
        for formula in self.findChildren(FormulaView):
            formula.fit(width - 2 * _SIDE_MARGIN)
        self.setMinimumWidth(width)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self.highlighted.emit(True)
            self.update()
        elif event.type() in (QEvent.Type.Leave, QEvent.Type.FocusOut):
            self.highlighted.emit(False)
            self.update()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.click()
        else:
            event.ignore()  # the menu or panel round it moves the focus

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.underMouse() or self.hasFocus():
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                colours = theme.current()
                painter.setPen(QColor(colours.accent if self.hasFocus() else colours.hover))
                painter.setBrush(QColor(colours.hover))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)
