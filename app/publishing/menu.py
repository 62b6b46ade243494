"""Export, Print and the examples in the window's menus. A worker of its own does the work."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from scarab.app.bridge import Bridge
from scarab.app.publishing import export
from scarab.app.publishing.examples import examples
from scarab.engine.errors import ScarabError
from scarab.engine.kernel.jobs import Job

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

    from scarab.app.publishing.pages import Page
    from scarab.app.window import Window


def add_examples(window: Window) -> None:
    def show(path: Path) -> None:
        window.open(path, as_copy=True).bench.resume()  # it is our own, so its plots are drawn

    for title, path in examples().items():
        window.menus.add("Help/Examples", title.replace("&", "&&"), partial(show, path))


class Publisher(QObject):
    """Adds its items to the File menu. `close` it with the window."""

    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        self._workers: dict[str, Bridge] = {}  # by the topic of their notice
        self._folder: Path | None = None
        for suffix, title in export.FORMATS.items():
            action = window.menus.add("File/Export", f"{title}…", partial(self._ask_file, suffix))
            action.setData(["export", suffix[1:]])
        window.menus.add("File", "Print…", self._ask_printer, "Ctrl+P")

    def export_to(self, path: Path) -> None:
        window = self._window
        if path.resolve() == window.file.origin:
            message = f"{path.name} is the worksheet itself. Give the export another name."
            window.notices.say("export", message, is_error=True)
            return
        self._folder, paper = path.parent, export.PAPERS[export.local_paper()]
        job = export.Export(window.bench.sheet, window.file.name, path.name, paper)
        self._start("export", f"Exporting {path.name}…", job, partial(self._write, path))

    def print_on(self, printer: QPrinter) -> None:
        paper = printer.pageLayout().fullRectPoints()
        job = export.Paginate(
            self._window.bench.sheet, self._window.file.name, (paper.width(), paper.height())
        )
        self._start("print", "Setting the pages…", job, partial(self._print, printer))

    def close(self) -> None:
        for topic in list(self._workers):
            self._end(topic)

    def _ask_file(self, suffix: str) -> None:
        window, title = self._window, export.FORMATS[suffix]
        folder = self._folder or window.desk.folder(window.file.origin)
        dialog = QFileDialog(window, f"Export as {title}", str(folder), f"{title} (*{suffix})")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix[1:])
        dialog.selectFile(window.file.name + suffix)
        dialog.fileSelected.connect(lambda name: self.export_to(Path(name)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _ask_printer(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(self._window.file.name)
        dialog = QPrintDialog(printer, self._window)
        if dialog.exec():
            self.print_on(printer)
        dialog.deleteLater()

    def _start(self, topic: str, doing: str, job: Job[Any], then: Callable[[Any], None]) -> None:
        notices = self._window.notices
        if topic in self._workers:
            self._window.bench.announced.emit(f"Wait for the last {topic} to end, or stop it.")
            return

        def finish(answer: Any) -> None:
            self._end(topic)
            try:
                if isinstance(answer, ScarabError):
                    raise answer
                then(answer)
            except ScarabError as error:
                notices.say(topic, error.message, is_error=True)

        notices.say(topic, doing, ("Stop", partial(self._end, topic)))
        self._workers[topic] = Bridge(self, seconds=export.SECONDS)
        self._workers[topic].submit(job, finish)

    def _end(self, topic: str) -> None:
        self._window.notices.drop(topic)
        if (worker := self._workers.pop(topic, None)) is not None:
            worker.close()

    def _write(self, path: Path, exported: export.Exported) -> None:
        exported.write(path.parent)
        beside = ", with its plots beside it" * (len(exported.files) > 1)
        message = " ".join([f"Exported {path.name}{beside}.", *exported.warnings])
        is_for_reading = path.suffix.lower() in (".pdf", ".html")  # to open a script might run it
        shown = QUrl.fromLocalFile(str(path if is_for_reading else path.parent))
        remedy = "Open" if is_for_reading else "Show folder"
        self._window.notices.say(
            "export", message, (remedy, partial(QDesktopServices.openUrl, shown))
        )

    def _print(self, printer: QPrinter, pages: list[Page]) -> None:
        from scarab.app.publishing.printing import Printing

        Printing(printer, pages, self, partial(self._window.notices.say, "print"))
