"""A launcher and the worksheet file type, for the user's own Linux desktop."""

import os
import re
import shutil
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

from scarab.engine.errors import ScarabError

_MIME_TYPE = "application/x-scarab"
_ENTRY = f"""\
[Desktop Entry]
Type=Application
Name=Scarab
Comment=Derive formulas, with every step checked
Exec={{command}} %f
Icon=scarab
Categories=Science;Math;
MimeType={_MIME_TYPE};
StartupWMClass=Scarab
"""
_MIME = f"""\
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_MIME_TYPE}">
    <comment>Scarab worksheet</comment>
    <sub-class-of type="application/json"/>
    <icon name="scarab"/>
    <glob pattern="*.scarab"/>
  </mime-type>
</mime-info>
"""


def install_desktop() -> list[Path]:
    """Gives the files that it wrote. Deleting them undoes it."""
    if not sys.platform.startswith("linux"):
        raise ScarabError("--install-desktop works on Linux only.")
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    icon = (files("scarab.resources") / "icons" / "scarab.svg").read_text("utf-8")
    command = f"{_quoted(sys.executable)} -P -m scarab.app"
    contents = {
        data / "applications" / "scarab.desktop": _ENTRY.format(command=command),
        data / "mime" / "packages" / "scarab.xml": _MIME,
        data / "icons" / "hicolor" / "scalable" / "apps" / "scarab.svg": icon,
    }
    for path, text in contents.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        except OSError as problem:
            raise ScarabError(f"Cannot write {path}: {problem.strerror}") from problem
    indexers = {"update-mime-database": "mime", "update-desktop-database": "applications"}
    for indexer, folder in indexers.items():
        if shutil.which(indexer):
            subprocess.run([indexer, data / folder], capture_output=True, check=False)
    return list(contents)


def _quoted(path: str) -> str:
    """An Exec argument is escaped twice: as an argument, then as a string value."""
    argument = re.sub(r'(["`$\\])', r"\\\1", path)
    return '"' + argument.replace("\\", "\\\\").replace("%", "%%") + '"'
