"""A copy of unsaved work, which the next launch finds if this one is killed.

Each window has up to three files in the recovery folder: `.scarab` with the worksheet, `.json` with
where it belongs and what was being typed, and a `.lock` that is held while the window lives.
"""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.stored import row_from_data, row_to_data
from scarab.engine.worksheet.document import Worksheet

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

    from scarab.engine.worksheet.stored_sheet import SheetWriter

_DELAY_MS = 1500


@dataclass(frozen=True)
class Draft:
    sheet: Worksheet
    typed: Row = ()
    name: str = "Recovered"
    path: Path | None = None
    digest: str = ""


class Slot:
    """One window's files."""

    def __init__(self, stem: Path) -> None:
        self._sheet, self._facts = stem.with_suffix(".scarab"), stem.with_suffix(".json")
        self._lock = QLockFile(str(stem.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # it is stale only when its process has ended
        self._writer: SheetWriter | None = None

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, draft: Draft) -> None:
        from scarab.engine.worksheet.files import write_atomically, write_worksheet
        from scarab.engine.worksheet.stored_sheet import SheetWriter

        self._sheet.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.claim()
        self._writer = self._writer or SheetWriter()
        write_worksheet(draft.sheet, self._sheet, self._writer)
        facts = {"name": draft.name, "path": str(draft.path or ""), "digest": draft.digest}
        data = json.dumps({**facts, "typed": row_to_data(draft.typed)}).encode()
        write_atomically(self._facts, data)

    def read(self) -> Draft:
        from scarab.engine.worksheet.files import read_worksheet

        opened = read_worksheet(self._sheet)
        with suppress(OSError, ValueError, LookupError, TypeError, ScarabError):
            facts = json.loads(self._facts.read_bytes())
            path = Path(facts["path"]) if facts["path"] and not opened.problems else None
            typed = row_from_data(facts["typed"])
            return Draft(opened.sheet, typed, str(facts["name"]), path, str(facts["digest"]))
        return Draft(opened.sheet)

    def clear(self) -> None:
        for path in (self._sheet, self._facts):
            with suppress(OSError):
                path.unlink()


def left_behind(home: Path) -> Iterator[tuple[Slot, Draft]]:
    """The drafts of windows that are gone, each claimed. One that cannot be read stays put."""
    for path in sorted((home / "recovery").glob("*.scarab")):
        if (slot := Slot(path)).claim():
            try:
                yield slot, slot.read()
            except ScarabError:
                slot.release()


class Autosave(QObject):
    """`draft` gives the unsaved work, or None. It is written on a thread, so typing never waits."""

    failed = Signal(str)

    def __init__(
        self, parent: QObject, home: Path | None, draft: Callable[[], Draft | None]
    ) -> None:
        super().__init__(parent)
        self.slot = None if home is None else Slot(home / "recovery" / os.urandom(8).hex())
        self._draft = draft
        self._thread: ThreadPoolExecutor | None = None
        self._has_failed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)

    def touch(self) -> None:
        """The timer is not restarted, or steady typing would never be saved."""
        if self.slot is not None and not self._timer.isActive():
            self._timer.start()

    def write(self) -> None:
        from concurrent.futures import ThreadPoolExecutor

        if self.slot is not None:
            self._thread = self._thread or ThreadPoolExecutor(1, "scarab autosave")
            self._thread.submit(self._write, self.slot, self._draft())

    def close(self, *, keep: bool) -> None:
        self._timer.stop()
        slot, self.slot = self.slot, None
        if self._thread is not None:
            self._thread.shutdown(cancel_futures=True)
        if slot is not None:
            self._write(slot, self._draft() if keep else None)
            slot.release()

    def _write(self, slot: Slot, draft: Draft | None) -> None:
        try:
            slot.clear() if draft is None else slot.write(draft)
            self._has_failed = False
        except (OSError, ScarabError, RecursionError) as error:
            if not self._has_failed:
                self.failed.emit(f"Autosave is not working, so save often. {error}")
            self._has_failed = True
