"""A heading or a paragraph, with its formulas set in the line."""

import math
from functools import cache

from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QPainter,
    QPaintEvent,
    QTextCharFormat,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QWidget

from scarab.app import theme
from scarab.app.formula.view import PADDING
from scarab.display import Layout, typeset
from scarab.display.font import font_path
from scarab.display.painter import paint
from scarab.engine.limits import MAX_SHOWN_PROSE
from scarab.engine.worksheet.prose import pieces
from scarab.engine.worksheet.step import Heading, Prose

_STAND_IN = "x"  # unseen, and spaced out to a formula's width, so that Qt can break the lines
_LINE_BREAK = "\u2028"
_ABOVE, _BELOW, _CLEARANCE = 1.0, 0.42, 0.12  # ems


@cache
def _family() -> str:
    families = QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(font_path()))
    )
    return families[0] if families else "serif"


def prose_size(prose: Prose, zoom: float) -> int:
    size = theme.HEADINGS[prose.level - 1] if isinstance(prose, Heading) else theme.PAGE_TEXT
    return round(size * zoom)


class ProseView(QWidget):
    def __init__(self, prose: Prose, zoom: float, parent: QWidget, *, one_line: bool) -> None:
        super().__init__(parent)
        text = prose.text[:MAX_SHOWN_PROSE] + " …" * (len(prose.text) > MAX_SHOWN_PROSE)
        self.setAccessibleName(text)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.baseline = 0
        self._size, self._one_line = prose_size(prose, zoom), one_line
        self._pieces = pieces(text)
        self._font = QFont(_family())
        self._font.setPixelSize(self._size)
        self._font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        self._text = QTextLayout()
        self._placed: list[tuple[Layout, QPointF]] = []

    def fit(self, room: int) -> QSize:
        """Break the lines for this width, and return the size that they then need."""
        formulas = self._lay_words(room - 2 * PADDING)
        self._placed, top = [], 0.0
        self._text.beginLayout()
        while (line := self._text.createLine()).isValid():
            line.setLineWidth(room - 2 * PADDING)
            span = range(line.textStart(), line.textStart() + line.textLength())
            here = {at: boxes for at, boxes in formulas.items() if at in span}
            gap = _CLEARANCE * self._size
            above = max([_ABOVE * self._size, *[each.baseline + gap for each in here.values()]])
            depths = [each.height - each.baseline + gap for each in here.values()]
            baseline = round(top + above)
            line.setPosition(QPointF(PADDING, baseline - line.ascent()))
            for at, boxes in here.items():
                left = min(line.cursorToX(edge)[0] for edge in (at, at + 1))  # type: ignore[index]
                self._placed.append((boxes, QPointF(left, baseline - boxes.baseline)))
            self.baseline = self.baseline if top else baseline
            top = baseline + max([_BELOW * self._size, *depths])
            if self._one_line:
                break
        self._text.endLayout()
        return QSize(room, math.ceil(top))

    def _lay_words(self, room: int) -> dict[int, Layout]:
        """Returns each formula by its place in the text, which Qt counts in UTF-16."""
        text, formulas, ranges = "", {}, []
        for piece in self._pieces:
            if isinstance(piece, str):
                text += piece.replace("\n", _LINE_BREAK)
                continue
            start = len(text.encode("utf-16-le", "surrogatepass")) // 2
            boxes = formulas[start] = typeset(piece, self._size, width=room, display=False)
            look = QTextCharFormat()
            look.setForeground(QColor(Qt.GlobalColor.transparent))
            look.setFontLetterSpacingType(QFont.SpacingType.AbsoluteSpacing)
            usual = QFontMetricsF(self._font).horizontalAdvance(_STAND_IN)
            look.setFontLetterSpacing(boxes.width - usual)
            ranges.append(stretch := QTextLayout.FormatRange())
            stretch.start, stretch.length, stretch.format = start, 1, look
            text += _STAND_IN
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self._text = QTextLayout(text, self._font)
        self._text.setTextOption(option)
        self._text.setFormats(ranges)
        self._text.setCacheEnabled(True)
        return formulas

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = QColor(theme.current().ink)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(ink)
            self._text.draw(painter, QPointF())
            for boxes, corner in self._placed:
                paint(painter, boxes, corner.x(), corner.y(), ink)
