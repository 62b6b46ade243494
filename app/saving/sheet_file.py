"""The file behind a window: where it is, whether it is saved, and whether it changed on disk."""

from __future__ import annotations

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from scarab.app.page.notices import Notices
from scarab.app.publishing.examples import example_title
from scarab.app.workbench import Workbench
from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.worksheet.document import Worksheet

if TYPE_CHECKING:
    from scarab.engine.worksheet.files import Opened
    from scarab.engine.worksheet.stored_sheet import SheetWriter

UNTITLED = "Untitled"
_WATCH_MS = 1500  # polled, since a watcher loses a file that is replaced, or on a network
_MOST_PROBLEMS = 4


def digest_of(path: Path) -> str:
    """Empty for a file that is not there."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _stamp_of(path: Path) -> tuple[int, ...]:
    try:
        status = path.stat()
    except OSError:
        return ()
    return status.st_mtime_ns, status.st_size, status.st_ino


class SheetFile(QObject):
    """`path` is where Save writes. A script or a damaged file is only the `origin`."""

    changed = Signal()  # its name, or whether it is saved
    save_as_wanted = Signal()

    def __init__(self, parent: QObject, bench: Workbench, notices: Notices) -> None:
        super().__init__(parent)
        self._bench, self._notices = bench, notices
        self.name = UNTITLED
        self.path: Path | None = None
        self.origin: Path | None = None
        self.digest = ""  # of the file as it was last read or written
        self._saved: Worksheet | None = bench.sheet
        self._stamp: tuple[int, ...] | None = None
        self._writer: SheetWriter | None = None
        watch = QTimer(self, interval=_WATCH_MS)
        watch.timeout.connect(self.check_disk)
        watch.start()
        bench.sheet_changed.connect(self.changed)
        bench.plot_moved.connect(self.changed)

    @property
    @deep_recursion()
    def is_modified(self) -> bool:
        """Running a script or an example makes nothing that would be missed."""
        sheet, saved = self._bench.sheet, self._saved
        if saved is None:
            return True
        if self.path is None:
            return [step.recipe for step in sheet.steps] != [step.recipe for step in saved.steps]
        return (sheet.steps, sheet.folded, sheet.views) != (saved.steps, saved.folded, saved.views)

    @property
    def differs_on_disk(self) -> bool:
        return self.path is not None and digest_of(self.path) not in (self.digest, "")

    def adopt(self, path: Path, opened: Opened, *, as_copy: bool = False) -> None:
        """Show what was read from this path."""
        self._notices.drop("disk", "damage", "failure", "recovery")
        self.name, self.origin = (example_title(path), None) if as_copy else (path.stem, path)
        self.path = None if opened.is_script or opened.problems else self.origin
        self._stamp, self.digest, self._saved = _stamp_of(path), digest_of(path), opened.sheet
        self._bench.load(opened.sheet)
        if problems := opened.problems:
            more = len(problems) - _MOST_PROBLEMS
            words = " ".join([*problems[:_MOST_PROBLEMS], *[f"And {more} more."] * (more > 0)])
            text = f"{path.name} opened only in part. {words} The file itself is left as it is."
            self._notices.say("damage", text, ("Save as…", self.save_as_wanted.emit), is_error=True)

    def recover(self, sheet: Worksheet, name: str, path: Path | None, digest: str) -> None:
        self.name, self.path, self.origin, self.digest = name, path, path, digest
        self._saved = self._stamp = None
        self._bench.load(sheet)
        text = "This is unsaved work from a Scarab that did not close properly."
        self._notices.say("recovery", text)
        self.check_disk()

    def save(self, path: Path) -> bool:
        """A failure is told on the page, and leaves both the file and the work as they were."""
        from scarab.engine.worksheet.files import write_worksheet
        from scarab.engine.worksheet.stored_sheet import SheetWriter

        path, sheet = path.resolve(), self._bench.sheet
        self._writer = self._writer or SheetWriter()
        try:
            if path == self.origin and self.path is None:
                raise ScarabError(f"{path.name} holds more than Scarab read. Choose another name.")
            write_worksheet(sheet, path, self._writer)
        except ScarabError as error:
            text = f"{error.message} Your work is still here, and no file has been changed."
            remedy = ("Save as…", self.save_as_wanted.emit)
            self._notices.say("failure", text, remedy, is_error=True)
            return False
        self.name, self.path, self.origin, self._saved = path.stem, path, path, sheet
        self._stamp, self.digest = _stamp_of(path), digest_of(path)
        self._notices.drop("disk", "damage", "failure", "recovery")
        self._bench.announced.emit(f"Saved {path.name}")
        self.changed.emit()
        return True

    def reload(self) -> None:
        """Undo brings back what was in the window."""
        from scarab.engine.worksheet.files import read_worksheet

        if self.origin is None:
            return
        try:
            opened = read_worksheet(self.origin)
        except ScarabError as error:
            self._notices.say("failure", error.message, is_error=True)
            return
        next_id = max(opened.sheet.next_id, self._bench.sheet.next_id)
        self.adopt(self.origin, replace(opened, sheet=replace(opened.sheet, next_id=next_id)))

    def check_disk(self) -> None:
        if self.origin is None or (stamp := _stamp_of(self.origin)) == self._stamp:
            return
        self._stamp = stamp
        if (digest := digest_of(self.origin)) == self.digest:
            self._notices.drop("disk")
        elif digest:
            text = f"{self.origin.name} has been changed by another program."
            self._notices.say("disk", text, ("Reload", self.reload), ("Keep mine", self.keep_mine))
        else:
            self._saved = None
            self._notices.say("disk", f"{self.origin.name} is no longer on the disk.")
            self.changed.emit()

    def keep_mine(self) -> None:
        if self.origin is not None:
            self.digest, self._saved = digest_of(self.origin), None
            self._notices.drop("disk")
            self.changed.emit()
