"""Pages as plain values, and painting one. The worker makes them; a file or printer takes them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias, TypeGuard

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QFontMetricsF,
    QGlyphRun,
    QGuiApplication,
    QImage,
    QPainter,
    QRawFont,
)

from scarab.display import Layout, Rect, typeset
from scarab.display.boxes import GlyphMark, Mark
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


def lacking_shapes(pages: list[Page]) -> list[str]:
    """The characters that no font on this computer has."""
    texts = [item.text for page in pages for item in page if isinstance(item, Words)]
    metrics = QFontMetricsF(_font())
    shown = [c for c in sorted(set("".join(texts))) if c.isprintable() and not c.isspace()]
    return [c for c in shown if not metrics.inFontUcs4(ord(c))]


@cache
def _raw_font() -> QRawFont:
    """Qt embeds only a font from its database, which may hold another edition with other glyphs."""
    found, ours = QRawFont.fromFont(_font()), QRawFont(str(font_path()), _FONT_PIXELS)
    return found if found.fontTable("head") == ours.fontTable("head") else ours


def _is_letter(mark: Mark) -> TypeGuard[GlyphMark]:
    return isinstance(mark, GlyphMark) and not mark.muted and len(set(mark.scales)) == 1


class _WithoutLetters(Layout):
    def marks(self, clip: Rect | None = None) -> Iterator[tuple[Mark, float, float]]:
        return (placed for placed in super().marks() if not _is_letter(placed[0]))


def _paint_formula(painter: QPainter, layout: Layout, colour: QColor) -> None:
    """Letters go in as type, which takes far less room in a PDF than their outlines would."""
    rest = _WithoutLetters(layout.row, layout.box, layout.size)
    paint(painter, rest, 0, 0, colour, outlines=True)
    letters: dict[float, list[tuple[int, QPointF]]] = defaultdict(list)
    for mark, x, y in layout.marks():
        if _is_letter(mark):
            place = QPointF(x + mark.x, y + mark.y) * layout.size
            letters[mark.scales[0]].append((mark.glyph.index, place))
    painter.setPen(colour)
    for scale, placed in letters.items():
        run = QGlyphRun()
        run.setRawFont(_raw_font())
        run.setGlyphIndexes([index for index, _ in placed])
        run.setPositions([place / scale for _, place in placed])
        painter.save()
        painter.scale(scale, scale)
        painter.drawGlyphRun(QPointF(), run)
        painter.restore()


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
                room = width and width * _FONT_PIXELS / size
                layout = typeset(row, _FONT_PIXELS, width=room, display=display)
                painter.translate(x, y)
                painter.scale(size / _FONT_PIXELS, size / _FONT_PIXELS)
                painter.translate(0, -layout.baseline)
                _paint_formula(painter, layout, QColor(colour))
            case Image(x, y, width, height, png):
                painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
                painter.drawImage(QRectF(x, y, width, height), QImage.fromData(png))
        painter.restore()
