"""Drawing a layout with Qt."""

import math
from collections import defaultdict
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QGlyphRun,
    QGuiApplication,
    QPaintEngine,
    QPainter,
    QPainterPath,
    QPixmap,
    QRawFont,
    QTransform,
)

from scarab.display.boxes import MUTED_OPACITY, ForeignMark, GlyphMark, JoinedMark, RuleMark
from scarab.display.font import Glyph, font_path, outline
from scarab.display.geometry import Rect
from scarab.display.layout import Layout

_LARGEST_FONT_PIXELS = 64  # above this, Qt may draw nothing for a run of raw glyphs
_MERGING_SCALE = 8  # merging turns curves into lines, which must be too short to see
_FOREIGN_PIXELS = 64  # a QFont's size is whole pixels, so it is scaled from this one


def paint(
    painter: QPainter,
    layout: Layout,
    x: float,
    y: float,
    colour: QColor,
    muted: QColor | None = None,
    *,
    outlines: bool = False,
) -> None:
    """Draw the layout with its top left corner at (x, y).

    `muted` is for holes, provisional brackets and elisions: by default, a paler `colour`.
    `outlines` fills each glyph as a shape, which is slower but free of any screen's colour fringes.
    """
    if muted is None:
        muted = QColor(colour)
        muted.setAlphaF(colour.alphaF() * MUTED_OPACITY)
    painter.save()
    try:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing)
        painter.translate(x, y)
        _Drawing(painter, layout, (colour, muted), outlines).draw()
    finally:
        painter.restore()


def to_pixmap(layout: Layout, colour: QColor, ratio: float) -> QPixmap:
    """The layout on a clear ground, for a screen with `ratio` pixels to a logical one."""
    pixmap = QPixmap(max(1, math.ceil(layout.width * ratio)), math.ceil(layout.height * ratio))
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        paint(painter, layout, 0, 0, colour, outlines=True)
    return pixmap


class _Drawing:
    """One pass over a layout. On a grid of pixels, baselines and bars are moved onto it."""

    def __init__(
        self, painter: QPainter, layout: Layout, colours: tuple[QColor, QColor], outlines: bool
    ) -> None:
        self._painter = painter
        self._layout = layout
        self._size = layout.size
        self._colours = colours
        self._device = painter.deviceTransform()
        is_raster = painter.paintEngine().type() == QPaintEngine.Type.Raster
        upright = not self._device.isRotating() and self._device.m22() > 0
        self._on_pixels = is_raster and upright
        # Qt's fonts need an application. Outlines do not, and put no font into a document.
        has_fonts = isinstance(QGuiApplication.instance(), QGuiApplication)
        pixels = layout.size * max(self._device.m11(), self._device.m22())
        is_small = self._on_pixels and pixels < _LARGEST_FONT_PIXELS
        self._uses_font = has_fonts and is_small and not outlines

    def draw(self) -> None:
        size = self._size
        lift = (self._snapped(self._layout.baseline) - self._layout.baseline) / size
        runs: dict[tuple[float, bool], list[tuple[int, QPointF]]] = defaultdict(list)
        for mark, x, y in self._layout.marks(self._visible()):
            y += lift
            if isinstance(mark, GlyphMark) and self._uses_font:
                position = QPointF((x + mark.x) * size, self._snapped((y + mark.y) * size))
                runs[mark.scale, mark.muted].append((mark.glyph.index, position))
            elif isinstance(mark, GlyphMark):
                self._fill(JoinedMark([mark], None, mark.muted), x, y)
            elif isinstance(mark, JoinedMark):
                self._fill(mark, x, y)
            elif isinstance(mark, RuleMark):
                bar = self._crisp(mark.rect.moved(x, y).scaled(size))
                self._painter.fillRect(bar, self._colours[mark.muted])
            else:
                self._write(mark, x, y)
        for (scale, muted), glyphs in runs.items():
            run = QGlyphRun()
            run.setRawFont(_raw_font(scale * size))
            run.setGlyphIndexes([index for index, _ in glyphs])
            run.setPositions([position for _, position in glyphs])
            self._painter.setPen(self._colours[muted])
            self._painter.drawGlyphRun(QPointF(), run)

    def _visible(self) -> Rect:
        painter = self._painter
        area = painter.worldTransform().inverted()[0].mapRect(QRectF(painter.window()))
        if painter.hasClipping():
            area = painter.clipBoundingRect()
        return Rect(area.x(), area.y(), area.width(), area.height())

    def _snapped(self, y: float) -> float:
        if not self._on_pixels:
            return y
        ratio, offset = self._device.m22(), self._device.dy()
        return (round(y * ratio + offset) - offset) / ratio

    def _crisp(self, bar: Rect) -> QRectF:
        """The bar on whole pixels, so that all bars are equally dark."""
        thickness = bar.height
        if self._on_pixels:
            ratio = self._device.m22()
            thickness = max(1, math.floor(thickness * ratio + 0.25)) / ratio
        top = self._snapped(bar.centre[1] - thickness / 2)
        return QRectF(bar.x, top, bar.width, thickness)

    def _fill(self, mark: JoinedMark, x: float, y: float) -> None:
        size = self._size
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        if mark.bar is not None:
            bar = mark.bar.moved(x, y).scaled(size)
            crisp = self._crisp(bar)
            y += (crisp.top() - bar.y) / size
            path.addRect(crisp)
        for piece in mark.pieces:
            across, down = piece.scales
            left, baseline = (x + piece.x) * size, (y + piece.y) * size
            placing = QTransform(across * size, 0, 0, down * size, left, baseline)
            path.addPath(placing.map(_path(piece.glyph)))
        if self._on_pixels and len(mark.pieces) > 1:
            # Where pieces overlap, their soft edges would add up to a bulge.
            larger = QTransform.fromScale(_MERGING_SCALE, _MERGING_SCALE)
            path = larger.inverted()[0].map(larger.map(path).simplified())
        self._painter.fillPath(path, self._colours[mark.muted])

    def _write(self, mark: ForeignMark, x: float, y: float) -> None:
        painter = self._painter
        font = QFont("serif")
        font.setPixelSize(_FOREIGN_PIXELS)
        scale = mark.scale * self._size / _FOREIGN_PIXELS
        painter.save()
        painter.translate((x + mark.x) * self._size, (y + mark.y) * self._size)
        painter.scale(scale, scale)
        painter.setFont(font)
        painter.setPen(self._colours[mark.muted])
        painter.drawText(QPointF(), mark.text)
        painter.restore()


@cache
def _loaded_font() -> QRawFont:
    return QRawFont(str(font_path()), 16, QFont.HintingPreference.PreferNoHinting)


@lru_cache(maxsize=64)
def _raw_font(pixels: float) -> QRawFont:
    font = QRawFont(_loaded_font())
    font.setPixelSize(pixels)
    return font


@cache
def _path(glyph: Glyph) -> QPainterPath:
    path = QPainterPath()
    for command, numbers in outline(glyph):
        points = [QPointF(x, y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
        match command:
            case "M":
                path.moveTo(points[0])
            case "L":
                path.lineTo(points[0])
            case "Q":
                path.quadTo(points[0], points[1])
            case "C":
                path.cubicTo(points[0], points[1], points[2])
            case _:
                path.closeSubpath()
    return path
