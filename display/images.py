"""A layout as the bytes of a PNG or PDF file. Neither needs a screen."""

import math
from functools import cache

from PySide6.QtCore import QBuffer, QCoreApplication, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from scarab.display.boxes import ForeignMark
from scarab.display.layout import Layout
from scarab.display.painter import paint
from scarab.engine.errors import LimitError

_PIXELS_PER_INCH = 96
_POINTS_PER_PIXEL = 72 / _PIXELS_PER_INCH
_PDF_DOTS_PER_INCH = 1200
_LONGEST_PNG_SIDE = 32_767  # Qt's raster engine draws nothing beyond it
_MOST_PNG_PIXELS = 200_000_000


def to_png(layout: Layout, margin: float = 0.0, ratio: float = 1.0) -> bytes:
    """Black on white, with `ratio` pixels to a logical one."""
    width = max(1, math.ceil((layout.width + 2 * margin) * ratio))
    height = math.ceil((layout.height + 2 * margin) * ratio)
    if max(width, height) > _LONGEST_PNG_SIDE or width * height > _MOST_PNG_PIXELS:
        raise LimitError(f"At {width:,} by {height:,} pixels this is too large for PNG. Use SVG.")
    _prepare_fonts(layout)
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        painter.scale(ratio, ratio)
        paint(painter, layout, margin, margin, QColor("black"), outlines=True)
    dots_per_metre = round(_PIXELS_PER_INCH * ratio / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    buffer = _open_buffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def to_pdf(layout: Layout, margin: float = 0.0) -> bytes:
    """One page of the formula's own size."""
    _prepare_fonts(layout)
    buffer = _open_buffer()
    writer = QPdfWriter(buffer)
    writer.setCreator("Scarab")
    writer.setResolution(_PDF_DOTS_PER_INCH)
    sides = (layout.width, layout.height)
    width, height = (max(1, math.ceil((side + 2 * margin) * _POINTS_PER_PIXEL)) for side in sides)
    exactly = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(width, height), QPageSize.Unit.Point, "", exactly))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        ratio = _PDF_DOTS_PER_INCH / _PIXELS_PER_INCH
        painter.scale(ratio, ratio)
        paint(painter, layout, margin, margin, QColor("black"), outlines=True)
    return bytes(buffer.data().data())


def _open_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    return buffer


def _prepare_fonts(layout: Layout) -> None:
    """The system's fonts need an application, so start one if they are needed."""
    if any(isinstance(mark, ForeignMark) for mark, _, _ in layout.marks()):
        _application()


@cache
def _application() -> QCoreApplication:
    return QGuiApplication.instance() or QGuiApplication(["scarab", "-platform", "offscreen"])
