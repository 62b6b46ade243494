"""Pages as plain values, and painting one. The worker makes them; a file or printer takes them."""

from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPainter,
)

from scarab.display import typeset
from scarab.display.font import font_path
from scarab.display.painter import paint
from scarab.engine.notation.nodes import Row

_FONT_PIXELS = 200  # a QFont's size is whole pixels, so all sizes are scaled from this one


@dataclass(frozen=True)
class Words:
    """Lengths are in points from the page's top left corner, and `y` is a baseline."""

    x: float
    y: float
    text: str
    size: float
    colour: str


@dataclass(frozen=True)
class Formula:
    x: float
    y: float
    row: Row
    size: float
    colour: str
    width: float | None = None
    display: bool = True


@dataclass(frozen=True)
class Image:
    x: float
    y: float  # its top
    width: float
    height: float
    png: bytes


Item: TypeAlias = Words | Formula | Image
Page: TypeAlias = list[Item]


@cache
def _application() -> object:
    return QGuiApplication.instance() or QGuiApplication(["scarab", "-platform", "offscreen"])


@cache
def _font() -> QFont:
    _application()
    handle = QFontDatabase.addApplicationFont(str(font_path()))
    font = QFont([*QFontDatabase.applicationFontFamilies(handle), "serif"])
    font.setPixelSize(_FONT_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def text_width(text: str, size: float) -> float:
    return QFontMetricsF(_font()).horizontalAdvance(text) * size / _FONT_PIXELS


def paint_page(painter: QPainter, page: Page, dots_per_point: float) -> None:
    for item in page:
        painter.save()
        painter.scale(dots_per_point, dots_per_point)
        match item:
            case Words(x, y, text, size, colour):
                painter.translate(x, y)
                painter.scale(size / _FONT_PIXELS, size / _FONT_PIXELS)
                painter.setFont(_font())
                painter.setPen(QColor(colour))
                painter.drawText(QPointF(), text)
            case Formula(x, y, row, size, colour, width, display):
                layout = typeset(row, size, width=width, display=display)
                paint(painter, layout, x, y - layout.baseline, QColor(colour), outlines=True)
            case Image(x, y, width, height, png):
                painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
                painter.drawImage(QRectF(x, y, width, height), QImage.fromData(png))
        painter.restore()
