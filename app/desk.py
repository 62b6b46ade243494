"""What all windows share, and what is remembered from one launch to the next."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QStandardPaths

if TYPE_CHECKING:
    from scarab.app.window import Window

T = TypeVar("T")
_MOST_RECENT = 10


def usual_home() -> Path:
    location = QStandardPaths.StandardLocation.AppLocalDataLocation
    return Path(os.environ.get("SCARAB_HOME") or QStandardPaths.writableLocation(location))


class Desk:
    """With no `home`, nothing is kept on disk."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = home
        self.windows: list[Window] = []
        self._memory: dict[str, Any] = {}
        self._load()

    def recall(self, key: str, default: T) -> T:
        value = self._memory.get(key)
        return value if isinstance(value, type(default)) else default

    def remember(self, **values: Any) -> None:
        from scarab.engine.worksheet.files import write_atomically

        self._load()  # another Scarab may be running
        self._memory |= values
        if self.home is not None:
            with suppress(OSError):  # no work is at stake
                self.home.mkdir(parents=True, exist_ok=True)
                write_atomically(self.home / "settings.json", json.dumps(self._memory).encode())

    def recent(self) -> list[Path]:
        self._load()
        return [Path(name) for name in self.recall("recent", list[Any]()) if isinstance(name, str)]

    def folder(self, near: Path | None = None) -> Path:
        """Where a file dialog starts. The folder that Scarab runs from is no place for work."""
        documents = QStandardPaths.StandardLocation.DocumentsLocation
        known = [path.parent for path in (near, *self.recent()) if path]
        if not Path(__file__).resolve().is_relative_to(Path.cwd()):
            known.append(Path.cwd())
        known.append(Path(QStandardPaths.writableLocation(documents)))
        return next(filter(Path.is_dir, known), Path.home())

    def note_recent(self, path: Path) -> None:
        paths = list(dict.fromkeys([path, *self.recent()]))[:_MOST_RECENT]
        self.remember(recent=list(map(str, paths)))

    def _load(self) -> None:
        if self.home is not None:
            with suppress(OSError, ValueError, TypeError, RecursionError):
                self._memory |= json.loads((self.home / "settings.json").read_bytes())
