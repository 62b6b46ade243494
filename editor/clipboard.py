"""Rows to and from the system's clipboard."""

from contextlib import suppress

from PySide6.QtCore import QMimeData

from scarab.editor.pasting import read_pasted, within_limits
from scarab.engine.errors import ScarabError
from scarab.engine.notation.nodes import Row
from scarab.engine.notation.plain import to_text
from scarab.engine.notation.stored import row_from_json, row_to_json
from scarab.engine.notation.vocabulary import Vocabulary

NOTATION_TYPE = "application/x-scarab-notation+json"
_MATHML_TYPES = ("application/mathml-presentation+xml", "application/mathml+xml")


def packed(row: Row, vocabulary: Vocabulary) -> QMimeData:
    """Plain text for other programs, and the notation itself for ours."""
    data = QMimeData()
    data.setText(to_text(row, vocabulary))
    data.setData(NOTATION_TYPE, row_to_json(row).encode())
    return data


def unpacked(data: QMimeData, vocabulary: Vocabulary) -> Row:
    """From the richest form that can be read."""
    with suppress(ScarabError):
        if data.hasFormat(NOTATION_TYPE):
            return within_limits(row_from_json(_text(data, NOTATION_TYPE)))
    for kind in filter(data.hasFormat, _MATHML_TYPES):
        try:
            return read_pasted(_text(data, kind), vocabulary)
        except ScarabError:
            if not data.hasText():
                raise
    return read_pasted(data.text(), vocabulary)


def _text(data: QMimeData, kind: str) -> str:
    raw = bytes(data.data(kind).data())
    is_wide = raw[:2] in (b"\xff\xfe", b"\xfe\xff", b"<\x00")
    return raw.decode("utf-16" if is_wide else "utf-8-sig", "replace").rstrip("\0")
