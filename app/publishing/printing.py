"""Sending pages to a printer, one in each turn of the event loop so that the window stays alive."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QPainter
from PySide6.QtPrintSupport import QPrinter

from scarab.app.publishing.pages import Page, paint_page
from scarab.engine.errors import ScarabError


class Printing(QObject):
    def __init__(
        self, printer: QPrinter, pages: list[Page], parent: QObject, say: Callable[[str], None]
    ) -> None:
        wanted = printer.pageRanges()
        chosen = [page for n, page in enumerate(pages, 1) if wanted.isEmpty() or wanted.contains(n)]
        if not chosen:
            raise ScarabError(f"Nothing was printed: the last page is number {len(pages)}.")
        if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
            chosen.reverse()
        printer.setFullPage(True)
        self._painter = QPainter()
        if not self._painter.begin(printer):
            raise ScarabError(
                f"Cannot print to {printer.outputFileName() or printer.printerName()}."
            )
        super().__init__(parent)
        self._printer, self._say, self._done = printer, say, 0
        self._pages = chosen * (1 if printer.supportsMultipleCopies() else printer.copyCount())
        QTimer.singleShot(0, self, self._print_next)

    def _print_next(self) -> None:
        if self._done:
            self._printer.newPage()
        paint_page(self._painter, self._pages[self._done], self._printer.resolution() / 72)
        self._done += 1
        if self._done < len(self._pages):
            QTimer.singleShot(0, self, self._print_next)
            return
        is_sent = (
            self._painter.end() and self._printer.printerState() != QPrinter.PrinterState.Error
        )
        count = f"{self._done} page{'s' * (self._done > 1)}"
        self._say(f"Sent {count} to the printer." if is_sent else "The printer reported an error.")
        self.deleteLater()
