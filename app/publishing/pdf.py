"""Pages as a PDF file."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QSizeF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from scarab.app.publishing.pages import Page, paint_page

_DOTS_PER_INCH = 1200


def to_pdf(pages: list[Page], paper: tuple[float, float], title: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("Scarab")
    writer.setTitle(title)
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QSizeF(*paper), QPageSize.Unit.Point))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for place, page in enumerate(pages):
            if place:
                writer.newPage()
            paint_page(painter, page, _DOTS_PER_INCH / 72)
    return bytes(buffer.data().data())
