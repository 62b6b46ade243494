"""A step's verdict: a small mark with a word, and the grounds behind it."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QWidget

from scarab.app import theme
from scarab.app.formula.rows import listed
from scarab.engine.notation.nodes import Row
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.terms import call, heads

_TICK = [[(-3, 0.2), (-0.9, 2.3), (3, -2.2)]]
_STROKES: dict[Verdict, list[list[tuple[float, float]]]] = {
    Verdict.PROVED: _TICK,
    Verdict.CHECKED: _TICK,
    Verdict.UNCHECKED: [[(-2.5, 0), (2.5, 0)]],
    Verdict.REFUTED: [[(-2.3, -2.3), (2.3, 2.3)], [(-2.3, 2.3), (2.3, -2.3)]],
}
_MEANINGS = {
    Verdict.PROVED: "It follows by exact reasoning.",
    Verdict.CHECKED: "An independent evaluation agreed at every point tried.",
    Verdict.UNCHECKED: "Nothing has verified this result.",
    Verdict.REFUTED: "It is false at the point shown.",
}


def grounds(judgement: Judgement, notes: tuple[str, ...] = ()) -> str:
    """A reason that stands among the notes already is not said again."""
    is_said = any(judgement.reason in note for note in notes)
    text = judgement.reason if judgement.reason and not is_said else _MEANINGS[judgement.verdict]
    if (
        judgement.verdict is Verdict.CHECKED
        and judgement.points > 1
        and str(judgement.points) not in text
    ):
        text += f" Points tried: {judgement.points}, of which {judgement.points_on_cuts} on cuts."
    return text


def counterexample_row(judgement: Judgement) -> Row:
    return listed([call(heads.EQUAL, name, value) for name, value in judgement.counterexample])


class VerdictMark(QAbstractButton):
    def __init__(self, verdict: Verdict, parent: QWidget) -> None:
        super().__init__(parent)
        self.verdict = verdict
        self.setText(verdict.value)
        self.setToolTip("Show how this is known")
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        font = self.font()
        font.setPixelSize(12)
        self.setFont(font)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(self.text()) + 34, 24)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.current()
        special = {Verdict.UNCHECKED: colours.muted, Verdict.REFUTED: colours.error}
        colour = QColor(special.get(self.verdict, colours.accent))
        is_solid = self.verdict in (Verdict.PROVED, Verdict.REFUTED)
        centre = QPointF(13, self.height() / 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.underMouse() or self.hasFocus() or self.isChecked():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colours.hover))
                painter.drawRoundedRect(QRectF(self.rect()), 12, 12)
            painter.setPen(QPen(colour, 1.1))
            painter.setBrush(colour if is_solid else QColor(Qt.GlobalColor.transparent))
            painter.drawEllipse(centre, 6, 6)
            words = self.rect().adjusted(25, 0, 0, 0)
            painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, self.text())
            pen = QPen(QColor(colours.page) if is_solid else colour, 1.4)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            painter.setPen(pen)
            for stroke in _STROKES[self.verdict]:
                painter.drawPolyline([centre + QPointF(x, y) for x, y in stroke])
