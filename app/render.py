"""`scarab render`: a formula typeset into an image file."""

from pathlib import Path

from scarab.display import Layout, typeset
from scarab.display.svg import to_svg
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row

_SIZE = 32.0  # pixels to the em
_MARGIN = 6.0


def render_to_file(row: Row, path: Path, width: float | None) -> None:
    """Write SVG, PNG or PDF, as the suffix says. `width` is the room there is, in pixels."""
    suffix = path.suffix.lower()
    if suffix not in (".svg", ".png", ".pdf"):
        raise ScarabError(f"Cannot tell the format of {path}: end it in .svg, .png or .pdf.")
    room = None if width is None else max(_SIZE, width - 2 * _MARGIN)
    content = _encoded(typeset(row, _SIZE, width=room), suffix)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise ScarabError(f"Cannot write {path}: {error.strerror}.") from error


def _encoded(layout: Layout, suffix: str) -> bytes:
    if suffix == ".svg":
        return to_svg(layout, _MARGIN).encode()
    from scarab.display import images  # SVG is spared the time that Qt takes to load

    return images.to_png(layout, _MARGIN) if suffix == ".png" else images.to_pdf(layout, _MARGIN)
