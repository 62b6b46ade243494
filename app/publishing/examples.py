"""The example worksheets: whatever is in resources/examples/.

`python -m scarab.app.publishing.examples [WORD…]` brings their stored results up to date.
"""

import re
import sys
from contextlib import closing
from pathlib import Path

from scarab import resources
from scarab.engine.errors import ScarabError

FOLDER = Path(resources.__file__).parent / "examples"


def examples(folder: Path = FOLDER) -> dict[str, Path]:
    """By title, in the order of their files."""
    return {example_title(path): path for path in sorted(folder.glob("*.scarab"))}


def example_title(path: Path) -> str:
    """`20-contour-integral.scarab` is "Contour integral"."""
    words = re.sub(r"^\d+-", "", path.stem).replace("-", " ").replace("_", "-")
    return words[:1].upper() + words[1:]


def refresh(path: Path) -> bool:
    """Build the worksheet from its outline or, with none, replay it. Says whether it changed."""
    from scarab.app.publishing.outline import sheet_from_outline
    from scarab.engine.kernel.client import Kernel
    from scarab.engine.worksheet.files import read_worksheet, write_worksheet
    from scarab.engine.worksheet.replay import replay

    outline, before = path.with_suffix(".outline"), path.read_bytes() if path.exists() else b""
    with closing(Kernel()) as kernel:
        if outline.exists():
            sheet = sheet_from_outline(outline.read_text("utf-8"), kernel)
        else:
            sheet = replay(read_worksheet(path).sheet, kernel)
    for number, step in enumerate(sheet.numbered, 1):
        if step.failure is not None:
            raise ScarabError(f"Step {number}: {step.failure.message}")
    write_worksheet(sheet, path)
    return path.read_bytes() != before


def main(words: list[str], folder: Path = FOLDER) -> int:
    sources = [*folder.glob("*.scarab"), *folder.glob("*.outline")]
    status = 0
    for path in sorted({source.with_suffix(".scarab") for source in sources}):
        if words and not any(word in path.name for word in words):
            continue
        try:
            print(f"{path.name}: {'rewritten' if refresh(path) else 'up to date'}")
        except ScarabError as error:
            print(f"{path.name}: {error.message}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
