"""Reading any worksheet or script, and writing one so that no failure can cost the old file."""

import errno
import glob
import os
import secrets
import stat
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from scarab.engine.decoding import decode_text
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_FILE_BYTES
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.recognition import is_stored_sheet
from scarab.engine.worksheet.script import sheet_from_script
from scarab.engine.worksheet.stored_sheet import SheetWriter, sheet_from_text

SUFFIX = ".scarab"
_ABANDONED_SECONDS = 60


@dataclass(frozen=True)
class Opened:
    sheet: Worksheet
    is_script: bool = False  # none of its steps has been run
    problems: tuple[str, ...] = ()  # what could not be read, if the file is damaged


def read_worksheet(path: Path) -> Opened:
    """Runs nothing. Raises ScarabError if the file is unreadable, or of a newer format."""
    try:
        with path.open("rb") as file:
            is_small = os.fstat(file.fileno()).st_size <= MAX_FILE_BYTES
            data = file.read(MAX_FILE_BYTES) if is_small else None
    except OSError as error:
        raise ScarabError(f"Cannot open {path}: {error.strerror}.") from error
    if data is None:
        raise LimitError(f"{path.name} is over the limit of {MAX_FILE_BYTES >> 20} MB.")
    return read_bytes(data, path.name)


def read_bytes(data: bytes, name: str) -> Opened:
    try:
        text = decode_text(data)
    except ScarabError:
        text = data.decode(errors="replace")
        if not is_stored_sheet(text):
            raise
    if not is_stored_sheet(text):
        return Opened(sheet_from_script(text), is_script=True)
    sheet, problems = sheet_from_text(text, name)
    if not problems and not data.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0" not in data[:4]:
        try:
            data.decode()
        except UnicodeDecodeError:
            problems.append("It is not in UTF-8, so some signs and accents may be wrong.")
    return Opened(sheet, problems=tuple(problems))


def write_worksheet(sheet: Worksheet, path: Path, writer: SheetWriter | None = None) -> None:
    """Raises ScarabError, with the old file as it was."""
    data = (writer or SheetWriter()).text(sheet).encode(errors="replace")
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(
            f"Cannot save {path.name}: it would be over the limit of {MAX_FILE_BYTES >> 20} MB."
            " Delete its largest results."
        )
    try:
        write_atomically(path, data)
    except OSError as error:
        raise ScarabError(f"Cannot save {path}: {error.strerror}.") from error


def write_atomically(path: Path, data: bytes) -> None:
    """At every moment the path holds all of the old content or all of the new."""
    path = Path(os.path.realpath(path))  # a link stays a link
    mode = stat.S_IMODE(path.stat().st_mode) if path.exists() else None
    if mode is not None and not (mode & 0o222 and os.access(path, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only")
    prefix = f".{path.name[:40]}."
    draft = path.with_name(f"{prefix}{secrets.token_hex(4)}.saving")
    try:
        with draft.open("xb") as file:
            if mode is not None:
                with suppress(OSError):  # some file systems have no modes
                    draft.chmod(mode)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        with suppress(OSError):
            draft.unlink()
    with suppress(OSError):
        _sync_folder(path.parent)
        for left in path.parent.glob(f"{glob.escape(prefix)}????????.saving"):  # by a kill
            if time.time() - left.stat().st_mtime > _ABANDONED_SECONDS:
                left.unlink()


def _sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
